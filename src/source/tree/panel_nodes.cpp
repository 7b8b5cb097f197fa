#include "panelcheck/source/tree/panel_nodes.hpp"

#include "panelcheck/base/compatible.hpp"
#include "panelcheck/base/text.hpp"
#include "panelcheck/source/tree/backlight.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck {
namespace {

using AxisKeys = std::array<const char*, 4>;
constexpr AxisKeys horizontal_keys{"hactive", "hfront-porch", "hsync-len", "hback-porch"};
constexpr AxisKeys vertical_keys{"vactive", "vfront-porch", "vsync-len", "vback-porch"};

// Where the picture, the front porch, sync and the back porch end.
std::array<int, 4> edges_of(const AxisLengths& lengths, const AxisKeys& keys) {
    std::array<int, 4> edges{};
    std::uint64_t sum = 0;
    for (std::size_t i = 0; i < keys.size(); ++i) {
        sum += lengths.at(i);
        if (sum < 1 || sum > max_timing_count) {
            throw std::invalid_argument(fmt::format("{} is out of range", keys.at(i)));
        }
        edges.at(i) = static_cast<int>(sum);
    }
    return edges;
}

// One cell, or the middle one of min, typ and max.
std::uint32_t typical(const TreeNode& node, const char* key) {
    const std::vector<std::uint32_t> cells = node.cells(key);
    if (cells.size() != 1 && cells.size() != 3) {
        throw std::invalid_argument(fmt::format(
            "{} {}", key, node.has(key) ? "must have one cell or three" : "is missing"));
    }
    return cells[cells.size() / 2];
}

Timing timing_of(const TreeNode& node) {
    const auto lengths = [&](const AxisKeys& keys) {
        AxisLengths axis{};
        std::ranges::transform(keys, axis.begin(),
                               [&](const char* key) { return typical(node, key); });
        return axis;
    };
    const auto polarity = [&](const char* key) {
        return !node.has(key)            ? Polarity::unspecified
               : typical(node, key) != 0 ? Polarity::positive
                                         : Polarity::negative;
    };
    const AxisLengths horizontal = lengths(horizontal_keys);
    const AxisLengths vertical = lengths(vertical_keys);
    Timing timing = timing_from_lengths(typical(node, "clock-frequency"), horizontal, vertical);
    timing.hsync_polarity = polarity("hsync-active");
    timing.vsync_polarity = polarity("vsync-active");
    timing.interlace = node.has("interlaced");
    timing.doublescan = node.has("doublescan");
    return timing;
}

// The bindings give panels no common mark, so this goes by what Linux's own trees call them.
bool is_panel(const TreeNode& node) {
    const std::string_view name = node.name_without_address();
    if (tree_name_has_word(name, "regulator backlight keys leds touchscreen") ||
        node.has("regulator-name")) {
        return false;
    }
    const bool is_end_of_link =
        node.child("port") && !node.has("interrupts") && !node.has("clocks");
    return node.has("backlight") || tree_name_has_word(name, "panel") ||
           (is_end_of_link && is_among(strip(name, "-0123456789"), "lcd display"));
}

// Of a list of timings, `native-mode` points at the one used; by default it is the first.
std::optional<TreeNode> native_timing(const TreeNode& list) {
    const std::vector<TreeNode> timings = list.children();
    const std::vector<std::uint32_t> native = list.cells("native-mode");
    const auto found = std::ranges::find_if(timings, [&](const TreeNode& timing) {
        return native.empty() || timing.cells("phandle") == native ||
               timing.cells("linux,phandle") == native;
    });
    return found != timings.end() ? std::optional(*found) : std::nullopt;
}

PanelNode describe(const std::optional<TreeNode>& timing, std::string path, PanelNode panel) {
    panel.path = std::move(path);
    try {
        if (!timing) {
            throw std::invalid_argument("native-mode points at none of its timings");
        }
        panel.timing = timing_of(*timing);
    } catch (const std::invalid_argument& error) {
        panel.fault = error.what();
    }
    return panel;
}

void collect(const TreeNode& node, const std::string& path, Backlights& backlights,
             std::vector<PanelNode>& panels) {
    constexpr std::size_t max_panels = 64;
    PanelNode own{path};
    if (!path.empty() && is_panel(node)) {
        own.compatibles = node.strings("compatible");
        own.pwm_hz = backlights.pwm_hz(node);
    }
    bool has_timing = false;
    for (const TreeNode& child : node.children()) {
        const std::string_view name = child.name_without_address();
        const std::string own_path = fmt::format("{}/{}", path, child.name());
        // An overlay lists its nodes again in the first of these, and may have the second unused.
        if (is_among(name, "__local_fixups__ __dormant__ __overrides__ __symbols__ aliases") ||
            !child.is_enabled()) {
            continue;
        }
        if (name == "display-timings") {
            const auto timing = native_timing(child);
            panels.push_back(describe(
                timing, timing ? fmt::format("{}/{}", own_path, timing->name()) : own_path, own));
            has_timing = true;
        } else if (name == "panel-timing" || child.has("hactive")) {
            panels.push_back(describe(child, own_path, own));
            has_timing = true;
        } else {
            collect(child, own_path, backlights, panels);
        }
        if (panels.size() > max_panels) {
            throw std::length_error(
                fmt::format("not a usable device tree: it has more than {} panels", max_panels));
        }
    }
    if (!has_timing && !own.compatibles.empty()) {
        panels.push_back(own);
    }
}

} // namespace

std::string PanelNode::model() const {
    const auto found = std::ranges::find_if(compatibles, names_a_product);
    return found != compatibles.end() ? *found : "";
}

Timing timing_from_lengths(std::uint32_t clock_hz, const AxisLengths& horizontal,
                           const AxisLengths& vertical) {
    const auto h = edges_of(horizontal, horizontal_keys);
    const auto v = edges_of(vertical, vertical_keys);
    return {static_cast<int>(clock_hz / 1000), h[0], h[1], h[2], h[3], v[0], v[1], v[2], v[3]};
}

std::vector<PanelNode> panels_in(const Tree& tree) {
    std::vector<PanelNode> panels;
    Backlights backlights(tree);
    collect(tree.root(), "", backlights, panels);
    return panels;
}

} // namespace panelcheck
