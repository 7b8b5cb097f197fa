#include "image/storage/archives/fit_parts.hpp"

#include "image/storage/archives/magic.hpp"
#include "panelcheck/base/text.hpp"
#include "panelcheck/read/account/quoting.hpp"

namespace panelcheck::image {
namespace {

// It is in a property, or else after the tree. By the Flat Image Tree specification, "data-offset"
// counts from the tree's end, rounded up to 4 bytes. "data-position" counts from the file's start.
Slice data_of(const TreeNode& part, const DeviceTree& fit, const Slice& file) {
    if (const auto data = part.property("data")) {
        return file.part(static_cast<std::uint64_t>(data->data() - fit.bytes().data()),
                         data->size());
    }
    const auto size = part.cells("data-size");
    const auto position = part.cells(part.has("data-position") ? "data-position" : "data-offset");
    if (size.empty() || position.empty()) {
        throw StorageError("the FIT image is damaged: " + excerpt(part.name()) + " has no data");
    }
    const std::uint64_t tree_end = (fit.bytes().size() + 3) / 4 * 4;
    return file.part(position.front() + (part.has("data-position") ? 0 : tree_end), size.front());
}

} // namespace

DeviceTree leading_tree(const Slice& file) {
    constexpr std::uint64_t max_fit_bytes = std::uint64_t{512} << 20U;
    constexpr std::uint64_t totalsize_offset = 4; // in libfdt's struct fdt_header
    const std::uint64_t size = file.big_endian(totalsize_offset, 4);
    if (size > max_fit_bytes) {
        throw StorageError("too large: the limit for a FIT image is 512 MiB");
    }
    return DeviceTree(file.read(0, static_cast<std::size_t>(size)));
}

std::vector<FitPart> fit_parts(const DeviceTree& fit, const Slice& file) {
    std::vector<FitPart> parts;
    if (const auto images = fit.root().child("images")) {
        for (const TreeNode& part : images->children()) {
            parts.push_back({std::string(part.name()), join(part.strings("type"), " "),
                             data_of(part, fit, file)});
        }
    }
    return parts;
}

bool is_uimage_of(const Slice& file, std::string_view type) {
    return file.has_at(0, uimage_magic) && file.has_at(uimage::ih_type, type);
}

// As U-Boot's image.h has it: the sizes, a 0, and then the files, each padded to 4 bytes.
std::vector<FitPart> multi_image_parts(const Slice& file) {
    if (!is_uimage_of(file, uimage::multi_type)) {
        return {};
    }
    constexpr std::uint64_t word_bytes = 4;
    constexpr std::size_t most_parts = 256;
    const Slice data = file.part(uimage_header_bytes, file.big_endian(uimage::ih_size, 4));
    std::vector<std::uint64_t> sizes;
    while (const std::uint64_t size = data.big_endian(sizes.size() * word_bytes, word_bytes)) {
        if (sizes.size() == most_parts) {
            throw StorageError("U-Boot's image is damaged: its list of files has no end");
        }
        sizes.push_back(size);
    }
    std::vector<FitPart> parts;
    std::uint64_t start = (sizes.size() + 1) * word_bytes;
    for (const std::uint64_t size : sizes) {
        const Slice bytes = data.part(start, size);
        const char* const type = bytes.has_at(0, device_tree_magic) ? "flat_dt"
                                 : parts.empty()                    ? "kernel"
                                                                    : "ramdisk";
        parts.push_back({"part-" + std::to_string(parts.size()), type, bytes});
        start += (size + word_bytes - 1) / word_bytes * word_bytes;
    }
    return parts;
}

} // namespace panelcheck::image
