#include "panelcheck/source/image/device_tree/device_tree.hpp"

#include "panelcheck/base/text.hpp"

#include <fmt/format.h>
extern "C" {
#include <libfdt.h>
}

#include <array>
#include <cstdint>
#include <cstring>
#include <stdexcept>

namespace panelcheck::image {
namespace {

constexpr std::size_t max_depth = 64;
constexpr std::size_t max_panels = 64;
constexpr std::size_t max_name_bytes = 256;

[[noreturn]] void refuse(std::string_view why) {
    throw std::invalid_argument(fmt::format("not a usable device tree: {}", why));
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
    for (int offset = 0, next = 0;; offset = next) {
        const std::uint32_t tag = fdt_next_tag(tree, offset, &next);
        if (next <= offset ||
            (tag == FDT_PROP && next - offset < int{sizeof(struct fdt_property)})) {
            refuse("its structure is damaged");
        }
        if (tag == FDT_END) {
            break;
        }
    }
    if (const int error = fdt_check_full(tree, size); error != 0) {
        refuse(fdt_strerror(error));
    }
}

struct Node {
    const void* tree;
    int offset;

    [[nodiscard]] std::string_view name() const {
        const char* text = fdt_get_name(tree, offset, nullptr);
        return std::string_view(text == nullptr ? "" : text).substr(0, max_name_bytes);
    }

    [[nodiscard]] std::optional<std::string_view> property(const char* key) const {
        int length = 0;
        const auto* bytes = static_cast<const char*>(fdt_getprop(tree, offset, key, &length));
        if (bytes == nullptr || length < 0) {
            return std::nullopt;
        }
        return std::string_view(bytes, static_cast<std::size_t>(length));
    }

    [[nodiscard]] std::vector<std::string> strings(const char* key) const {
        const std::string_view list = property(key).value_or("").substr(0, 4 * max_name_bytes);
        const auto words = split_words(list, {"\0", 1});
        return {words.begin(), words.end()};
    }

    [[nodiscard]] bool is_enabled() const {
        const std::vector<std::string> status = strings("status");
        return status.empty() || status.front() == "okay" || status.front() == "ok";
    }

    // One cell, or the middle one of min, typ and max.
    [[nodiscard]] std::uint32_t typical(const char* key) const {
        const auto cells = property(key);
        constexpr std::size_t cell_bytes = sizeof(fdt32_t);
        if (!cells) {
            throw std::invalid_argument(fmt::format("{} is missing", key));
        }
        if (cells->size() != cell_bytes && cells->size() != 3 * cell_bytes) {
            throw std::invalid_argument(fmt::format("{} must have one cell or three", key));
        }
        fdt32_t cell = 0;
        std::memcpy(&cell, cells->data() + (cells->size() - cell_bytes) / 2, cell_bytes);
        return fdt32_to_cpu(cell);
    }

    [[nodiscard]] Polarity polarity(const char* key) const {
        if (!property(key)) {
            return Polarity::unspecified;
        }
        return typical(key) != 0 ? Polarity::positive : Polarity::negative;
    }
};

// Where the picture, the front porch, sync and the back porch end.
std::array<int, 4> edges_of(const Node& node, const std::array<const char*, 4>& keys) {
    std::array<int, 4> edges{};
    std::uint64_t sum = 0;
    for (std::size_t i = 0; i < keys.size(); ++i) {
        sum += node.typical(keys.at(i));
        if (sum < 1 || sum > max_timing_count) {
            throw std::invalid_argument(fmt::format("{} is out of range", keys.at(i)));
        }
        edges.at(i) = static_cast<int>(sum);
    }
    return edges;
}

Timing timing_of(const Node& node) {
    const auto h = edges_of(node, {"hactive", "hfront-porch", "hsync-len", "hback-porch"});
    const auto v = edges_of(node, {"vactive", "vfront-porch", "vsync-len", "vback-porch"});
    Timing timing{static_cast<int>(node.typical("clock-frequency") / 1000),
                  h[0],
                  h[1],
                  h[2],
                  h[3],
                  v[0],
                  v[1],
                  v[2],
                  v[3]};
    timing.hsync_polarity = node.polarity("hsync-active");
    timing.vsync_polarity = node.polarity("vsync-active");
    timing.interlace = node.property("interlaced").has_value();
    timing.doublescan = node.property("doublescan").has_value();
    return timing;
}

// `branch` leads from the root to the node.
PanelTimingNode describe(const std::vector<Node>& branch) {
    PanelTimingNode panel{.compatible = branch.at(branch.size() - 2).strings("compatible")};
    for (std::size_t level = 1; level < branch.size(); ++level) {
        panel.path.append("/").append(branch[level].name());
    }
    try {
        panel.timing = timing_of(branch.back());
    } catch (const std::invalid_argument& error) {
        panel.fault = error.what();
    }
    return panel;
}

} // namespace

DeviceTree read_device_tree(std::string_view blob) {
    std::vector<std::uint64_t> aligned(blob.size() / sizeof(std::uint64_t) + 1);
    blob.copy(reinterpret_cast<char*>(aligned.data()), blob.size());
    const void* tree = aligned.data();
    require_sound(tree, blob.size());

    const std::vector<std::string> boards = Node{tree, 0}.strings("compatible");
    DeviceTree result{.board = boards.empty() ? "" : boards.front()};
    std::vector<Node> branch; // enabled nodes only
    int depth = 0;
    for (int offset = 0; offset >= 0 && depth >= 0; offset = fdt_next_node(tree, offset, &depth)) {
        const auto level = static_cast<std::size_t>(depth);
        if (level > branch.size()) {
            continue;
        }
        if (level >= max_depth || result.panels.size() > max_panels) {
            refuse("it has more than 64 levels or panels");
        }
        const Node node{tree, offset};
        branch.resize(level, node);
        if (!node.is_enabled()) {
            continue;
        }
        branch.push_back(node);
        // Overlays list their own nodes again under __local_fixups__, with offsets for values.
        if (level > 0 && node.name().substr(0, node.name().find('@')) == "panel-timing" &&
            branch[1].name() != "__local_fixups__") {
            result.panels.push_back(describe(branch));
        }
    }
    return result;
}

} // namespace panelcheck::image
