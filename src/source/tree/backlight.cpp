#include "panelcheck/source/tree/backlight.hpp"

#include <algorithm>
#include <utility>

namespace panelcheck {

std::optional<double> Backlights::pwm_hz(const TreeNode& panel) {
    const std::vector<std::uint32_t> link = panel.cells("backlight");
    const auto backlight = link.empty() ? std::nullopt : enabled_node(link[0]);
    if (!backlight || std::ranges::count(backlight->strings("compatible"), "pwm-backlight") == 0) {
        return std::nullopt;
    }
    // The PWM's phandle, and then as many cells as it asks for. In an overlay it is not to be seen.
    std::vector<std::uint32_t> cells = backlight->cells("pwms");
    constexpr std::uint32_t unresolved = 0xFFFFFFFF;
    if (!cells.empty() && cells[0] != unresolved) {
        const auto provider = enabled_node(cells[0]);
        if (!provider) {
            return std::nullopt;
        }
        if (const auto count = provider->cells("#pwm-cells"); !count.empty()) {
            cells.resize(std::min(cells.size(), std::size_t{count[0]} + 1));
        }
    }
    // A channel comes before the period, but a PWM with only one may leave it out.
    constexpr std::uint32_t most_channels = 1000;
    const std::size_t at = cells.size() > 1 && cells[1] >= most_channels ? 1 : 2;
    const std::uint32_t period_ns = at < cells.size() ? cells[at] : 0;
    return period_ns > 0 ? std::optional(1e9 / period_ns) : std::nullopt;
}

std::optional<TreeNode> Backlights::enabled_node(std::uint32_t phandle) {
    if (!std::exchange(is_indexed_, true)) {
        index(tree_.root());
    }
    const auto found = by_phandle_.find(phandle);
    return found != by_phandle_.end() ? std::optional(found->second) : std::nullopt;
}

void Backlights::index(const TreeNode& node) {
    for (const TreeNode& child : node.children()) {
        if (child.is_enabled()) {
            if (const auto own = child.cells(child.has("phandle") ? "phandle" : "linux,phandle");
                !own.empty()) {
                by_phandle_.emplace(own[0], child);
            }
            index(child);
        }
    }
}

} // namespace panelcheck
