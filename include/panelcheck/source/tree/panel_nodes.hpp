#pragma once

#include "panelcheck/source/tree/node.hpp"
#include "panelcheck/timing/timing.hpp"

#include <stdexcept>

namespace panelcheck {

// A panel in a tree: a node that is one, or that holds a timing for one.
struct PanelNode {
    std::string path; // the timing's, if it has one: "/panel/panel-timing"
    std::vector<std::string> compatibles;
    std::optional<Timing> timing;
    std::string fault;            // why its timing node gives none
    std::optional<double> pwm_hz; // of its backlight

    // The first compatible that names a product: "auo,b156xtt01"; or empty.
    [[nodiscard]] std::string model() const;
    bool operator==(const PanelNode&) const = default;
};

// Without those below a disabled node. Throws std::length_error past 64 of them.
std::vector<PanelNode> panels_in(const Tree& tree);

// A timing from its clock and from each axis's picture, front porch, sync and back porch.
// Throws std::invalid_argument where one is out of range.
using AxisLengths = std::array<std::uint32_t, 4>;
Timing timing_from_lengths(std::uint32_t clock_hz, const AxisLengths& horizontal,
                           const AxisLengths& vertical);

} // namespace panelcheck
