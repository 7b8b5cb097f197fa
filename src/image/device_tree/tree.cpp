#include "panelcheck/image/device_tree/tree.hpp"

#include "panelcheck/image/storage/slice.hpp"

#include <fmt/format.h>
extern "C" {
#include <libfdt.h>
}

#include <algorithm>

namespace panelcheck::image {
namespace {

constexpr int max_depth = 64;
constexpr std::size_t max_name_bytes = 256;

[[noreturn]] void refuse(std::string_view why) {
    throw StorageError(fmt::format("not a usable device tree: {}", why));
}

// libfdt before 1.7 can loop on a property's length, and crash on a tree of an early version.
void require_sound(const void* tree, std::size_t size) {
    constexpr std::uint32_t oldest_version = 16;
    if (size < sizeof(fdt_header) || fdt_check_header(tree) != 0 ||
        fdt_version(tree) < oldest_version) {
        refuse("it has no valid header");
    }
    if (fdt_totalsize(tree) > size) {
        refuse("it is cut short");
    }
    for (int offset = 0, next = 0, depth = 0;; offset = next) {
        const std::uint32_t tag = fdt_next_tag(tree, offset, &next);
        if (next <= offset ||
            (tag == FDT_PROP && next - offset < int{sizeof(struct fdt_property)})) {
            refuse("its structure is damaged");
        }
        depth += tag == FDT_BEGIN_NODE ? 1 : tag == FDT_END_NODE ? -1 : 0;
        if (depth > max_depth) {
            refuse(fmt::format("it has more than {} levels", max_depth));
        }
        if (tag == FDT_END) {
            break;
        }
    }
    if (const int error = fdt_check_full(tree, size); error != 0) {
        refuse(fdt_strerror(error));
    }
    // Names are kept in a block of their own, with one zero after each.
    const std::string_view names(static_cast<const char*>(tree) + fdt_off_dt_strings(tree),
                                 fdt_version(tree) > oldest_version ? fdt_size_dt_strings(tree)
                                                                    : 0);
    if (names.starts_with('\0') || names.find({"\0\0\0\0\0", 5}) != std::string_view::npos) {
        refuse("the names of its properties are damaged");
    }
}

// Nor does it check that an overlay's references to itself lie inside their properties.
bool has_sound_fixups(const void* blob, const TreeNode& fixups, const TreeNode& node) {
    for (int at = fdt_first_property_offset(blob, fixups.number); at >= 0;
         at = fdt_next_property_offset(blob, at)) {
        const char* key = "";
        fdt_getprop_by_offset(blob, at, &key, nullptr);
        const std::size_t size = node.property(key).value_or("").size();
        if (std::ranges::any_of(fixups.cells(key), [&](std::uint64_t offset) {
                return offset + sizeof(fdt32_t) > size;
            })) {
            return false;
        }
    }
    return std::ranges::all_of(fixups.children(), [&](const TreeNode& below) {
        const auto own = node.child(below.name());
        return own && has_sound_fixups(blob, below, *own);
    });
}

} // namespace

std::string_view DeviceTree::name_of(int node) const {
    const char* text = fdt_get_name(blob_.data(), node, nullptr);
    return std::string_view(text == nullptr ? "" : text).substr(0, max_name_bytes);
}

std::optional<std::string_view> DeviceTree::property_of(int node, const char* key) const {
    int length = 0;
    const auto* bytes = static_cast<const char*>(fdt_getprop(blob_.data(), node, key, &length));
    if (bytes == nullptr || length < 0) {
        return std::nullopt;
    }
    return std::string_view(bytes, static_cast<std::size_t>(length));
}

std::vector<int> DeviceTree::children_of(int node) const {
    const void* const blob = blob_.data();
    std::vector<int> all;
    for (int at = fdt_first_subnode(blob, node); at >= 0; at = fdt_next_subnode(blob, at)) {
        all.push_back(at);
    }
    return all;
}

DeviceTree::DeviceTree(std::string blob) : blob_(std::move(blob)) {
    require_sound(blob_.data(), blob_.size());
}

std::optional<std::string> DeviceTree::merge(DeviceTree overlay) {
    if (const auto fixups = overlay.root().child("__local_fixups__");
        fixups && !has_sound_fixups(overlay.blob_.data(), *fixups, overlay.root())) {
        return "it is damaged";
    }
    constexpr std::size_t room_for_paths = 1U << 16U;
    std::string merged(blob_.size() + 2 * overlay.blob_.size() + room_for_paths, '\0');
    int error = fdt_open_into(blob_.data(), merged.data(), static_cast<int>(merged.size()));
    error = error != 0 ? error : fdt_overlay_apply(merged.data(), overlay.blob_.data());
    error = error != 0 ? error : fdt_pack(merged.data());
    if (error != 0) {
        return root().child("__symbols__") ? fdt_strerror(error)
                                           : "the tree was compiled without dtc's -@";
    }
    merged.resize(fdt_totalsize(merged.data()));
    *this = DeviceTree(std::move(merged));
    return std::nullopt;
}

} // namespace panelcheck::image
