#include "panelcheck/source/tree/node.hpp"

#include "panelcheck/base/byte_order.hpp"
#include "panelcheck/base/text.hpp"

namespace panelcheck {

TreeNode Tree::root() const {
    return {this, 0};
}

std::string_view TreeNode::name_without_address() const {
    return name().substr(0, name().find('@'));
}

std::vector<std::string> TreeNode::strings(const char* key) const {
    constexpr std::size_t longest_command_line = 4096;
    const auto words =
        split_words(property(key).value_or("").substr(0, longest_command_line), {"\0", 1});
    return {words.begin(), words.end()};
}

std::vector<std::uint32_t> TreeNode::cells(const char* key) const {
    const std::string_view bytes = property(key).value_or("");
    constexpr std::size_t cell_bytes = sizeof(std::uint32_t);
    std::vector<std::uint32_t> all(bytes.size() / cell_bytes);
    for (std::size_t i = 0; i < all.size(); ++i) {
        all[i] =
            static_cast<std::uint32_t>(from_big_endian(bytes.substr(i * cell_bytes, cell_bytes)));
    }
    return all;
}

std::vector<TreeNode> TreeNode::children() const {
    std::vector<TreeNode> all;
    for (const int child : tree->children_of(number)) {
        all.push_back({tree, child});
    }
    return all;
}

std::optional<TreeNode> TreeNode::child(std::string_view name) const {
    for (const TreeNode& below : children()) {
        if (below.name() == name || below.name_without_address() == name) {
            return below;
        }
    }
    return std::nullopt;
}

bool TreeNode::is_enabled() const {
    const std::vector<std::string> status = strings("status");
    return status.empty() || status.front() == "okay" || status.front() == "ok";
}

} // namespace panelcheck
