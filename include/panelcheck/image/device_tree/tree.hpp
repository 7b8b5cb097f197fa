#pragma once

#include "panelcheck/source/tree/node.hpp"

namespace panelcheck::image {

// A compiled tree, overlay or FIT image, through libfdt.
class DeviceTree : public Tree {
public:
    // Throws StorageError where it is damaged.
    explicit DeviceTree(std::string blob);

    [[nodiscard]] std::string_view name_of(int node) const override;
    [[nodiscard]] std::optional<std::string_view> property_of(int node,
                                                              const char* key) const override;
    [[nodiscard]] std::vector<int> children_of(int node) const override;

    [[nodiscard]] std::string_view bytes() const { return blob_; }
    // Merges an overlay as U-Boot does. Where that fails, it gives the cause and changes nothing.
    std::optional<std::string> merge(DeviceTree overlay);

private:
    std::string blob_;
};

} // namespace panelcheck::image
