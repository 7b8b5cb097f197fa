#pragma once

#include "panelcheck/panel/panel.hpp"

#include <optional>
#include <string>

namespace panelcheck {

// Whether all the figures that the row has are one and the same.
bool is_fixed(const Range& range);
// Whether the rows share a column, and `larger` exceeds `smaller` by `difference` in all such.
bool differ_by(const Range& larger, const Range& smaller, double difference);
// A column's total: as printed, or else the sum of its parts.
std::optional<double> total_in(const Panel& panel, const AxisRows& axis, Column column);
// The rate that a column's clock and totals come to.
std::optional<double> rate_in(const Panel& panel, Column column);

// "66.9/72/80", with a dash for a figure that is absent.
std::string figures_text(const Range& range);

} // namespace panelcheck
