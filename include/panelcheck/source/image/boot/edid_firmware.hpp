#pragma once

#include "panelcheck/source/image/boot/command_line.hpp"
#include "panelcheck/source/image/storage/files.hpp"
#include "panelcheck/source/image/target.hpp"

#include <optional>

namespace panelcheck::image {

// Adds the timings of the files that drm.edid_firmware gives the panel, looked up as each kernel
// in the image would. Gives the EDID that then takes the place of the panel's own, if any.
std::optional<Edid> apply_edid_firmware(const KernelOptions& options, const Target& target,
                                        Files& files, Evidence& evidence);

} // namespace panelcheck::image
