#pragma once

#include "panelcheck/timing/timing.hpp"

#include <array>
#include <cstdint>
#include <string_view>

namespace panelcheck {

// A row of a datasheet's timing table.
enum class Quantity : std::uint8_t {
    clock,
    refresh,
    hactive,
    hblank,
    htotal,
    hfront,
    hsync,
    hback,
    vactive,
    vblank,
    vtotal,
    vfront,
    vsync,
    vback,
};

struct QuantityInfo {
    Quantity quantity;
    std::string_view id;    // of the check
    std::string_view key;   // in a panel file
    std::string_view label; // in a sentence
    std::string_view unit;
    bool per_clock; // multiplied by pixels_per_clock
    bool is_count;  // a whole number
};

inline constexpr std::array<QuantityInfo, 14> quantities{{
    {Quantity::clock, "clock", "clock_mhz", "pixel clock", "MHz", true, false},
    {Quantity::refresh, "refresh", "refresh_hz", "refresh rate", "Hz", false, false},
    {Quantity::hactive, "hactive", "hactive", "active width", "px", true, true},
    {Quantity::hblank, "hblank", "hblank", "horizontal blanking", "px", true, true},
    {Quantity::htotal, "htotal", "htotal", "horizontal total", "px", true, true},
    {Quantity::hfront, "hfront", "hfront", "horizontal front porch", "px", true, true},
    {Quantity::hsync, "hsync", "hsync", "horizontal sync width", "px", true, true},
    {Quantity::hback, "hback", "hback", "horizontal back porch", "px", true, true},
    {Quantity::vactive, "vactive", "vactive", "active height", "lines", false, true},
    {Quantity::vblank, "vblank", "vblank", "vertical blanking", "lines", false, true},
    {Quantity::vtotal, "vtotal", "vtotal", "vertical total", "lines", false, true},
    {Quantity::vfront, "vfront", "vfront", "vertical front porch", "lines", false, true},
    {Quantity::vsync, "vsync", "vsync", "vertical sync width", "lines", false, true},
    {Quantity::vback, "vback", "vback", "vertical back porch", "lines", false, true},
}};

constexpr const QuantityInfo& info(Quantity quantity) {
    return quantities.at(static_cast<std::size_t>(quantity));
}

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

// A timing's figure for that row, in the row's unit.
double measure(const Timing& timing, Quantity quantity);

} // namespace panelcheck
