#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace panelcheck::image {

// Valid while its tree is alive and unchanged.
struct TreeNode {
    const void* tree = nullptr;
    int offset = 0;

    [[nodiscard]] std::string_view name() const;
    [[nodiscard]] std::string_view name_without_address() const;
    [[nodiscard]] std::optional<std::string_view> property(const char* key) const;
    [[nodiscard]] bool has(const char* key) const { return property(key).has_value(); }
    [[nodiscard]] std::vector<std::string> strings(const char* key) const;
    [[nodiscard]] std::vector<std::uint32_t> cells(const char* key) const;
    [[nodiscard]] std::vector<TreeNode> children() const;
    [[nodiscard]] std::optional<TreeNode> child(std::string_view name) const;
    [[nodiscard]] bool is_enabled() const;
};

// A compiled tree, overlay or FIT image, through libfdt.
class DeviceTree {
public:
    // Throws StorageError where it is damaged.
    explicit DeviceTree(std::string blob);

    [[nodiscard]] TreeNode root() const { return {blob_.data(), 0}; }
    [[nodiscard]] std::string_view bytes() const { return blob_; }
    // Merges an overlay as U-Boot does. Where that fails, it gives the cause and changes nothing.
    std::optional<std::string> merge(DeviceTree overlay);

private:
    std::string blob_;
};

} // namespace panelcheck::image
