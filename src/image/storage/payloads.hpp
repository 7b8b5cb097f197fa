#pragma once

#include "panelcheck/image/storage/data/workspace.hpp"

namespace panelcheck::image {

// Whether a root file system starts anywhere in it, as in an image of a flash chip.
bool has_a_root_inside(const Slice& file);

// Whether an archive or a packed disk starts anywhere in it, as in an installer. The initramfs of a
// kernel or of a boot image does not count.
bool has_an_archive_inside(const Slice& file);

// Whether a part of a disk that starts at `offset` holds a file system, a volume or an archive.
bool has_files_in_raw_space(const Slice& space, std::uint64_t offset);

// Whether a kernel has more than Linux's default initramfs built in. This unpacks all of it.
bool has_built_in_initramfs(const Slice& kernel, Workspace& workspace);

} // namespace panelcheck::image
