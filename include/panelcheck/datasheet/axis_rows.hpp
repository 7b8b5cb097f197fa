#pragma once

#include "panelcheck/datasheet/table_header.hpp"
#include "panelcheck/match/panel.hpp"

#include <array>
#include <optional>
#include <string>

namespace panelcheck {

// The rows of one axis.
struct AxisRows {
    Quantity active;
    Quantity blank;
    Quantity total;
    Quantity front;
    Quantity sync;
    Quantity back;
};

inline constexpr AxisRows horizontal_rows{Quantity::hactive, Quantity::hblank, Quantity::htotal,
                                          Quantity::hfront,  Quantity::hsync,  Quantity::hback};
inline constexpr AxisRows vertical_rows{Quantity::vactive, Quantity::vblank, Quantity::vtotal,
                                        Quantity::vfront,  Quantity::vsync,  Quantity::vback};
inline constexpr std::array<AxisRows, 2> both_axes{horizontal_rows, vertical_rows};

// The typical figure, or else any; 0 for an empty row.
double some_figure(const Range& range);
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
