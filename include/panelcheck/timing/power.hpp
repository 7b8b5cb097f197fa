#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace panelcheck {

// A delay in switching a panel on or off, or its backlight's PWM frequency.
enum class PowerQuantity : std::uint8_t {
    ready,
    backlight_on,
    backlight_off,
    power_down,
    off,
    pwm
};

struct PowerRow {
    PowerQuantity quantity;
    std::string_view id;      // of the check
    std::string_view section; // in a panel file
    std::string_view key;
    std::string_view label; // in a sentence, with eDP's symbol
    std::string_view unit;
};

inline constexpr std::array<PowerRow, 6> power_rows{{
    {PowerQuantity::ready, "ready", "power", "ready_ms", "wait after power-on (T3)", "ms"},
    {PowerQuantity::backlight_on, "backlight_on", "power", "backlight_on_ms",
     "delay before backlight-on (T8)", "ms"},
    {PowerQuantity::backlight_off, "backlight_off", "power", "backlight_off_ms",
     "delay after backlight-off (T9)", "ms"},
    {PowerQuantity::power_down, "power_down", "power", "power_down_ms",
     "delay before power-off (T10)", "ms"},
    {PowerQuantity::off, "off", "power", "off_ms", "time switched off (T12)", "ms"},
    {PowerQuantity::pwm, "pwm", "backlight", "pwm_hz", "backlight PWM frequency", "Hz"},
}};

constexpr const PowerRow& info(PowerQuantity quantity) {
    return power_rows.at(static_cast<std::size_t>(quantity));
}

enum class PowerBasis : std::uint8_t { vbt, debugfs, device_tree };
inline constexpr std::array<std::string_view, 3> power_basis_names{"vbt", "debugfs", "device-tree"};

constexpr std::string_view name_of(PowerBasis basis) {
    return power_basis_names.at(static_cast<std::size_t>(basis));
}

// A figure as it is configured. Nothing here is measured.
struct PowerFigure {
    PowerQuantity quantity = PowerQuantity::ready;
    double value = 0; // in the row's unit
    PowerBasis basis = PowerBasis::vbt;
    std::string origin; // for people: "panel entry 2 of the VBT"

    bool operator==(const PowerFigure&) const = default;
};

} // namespace panelcheck
