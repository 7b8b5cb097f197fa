#pragma once

#include "panelcheck/timing/computed_timing.hpp"

#include <string_view>

namespace panelcheck {

// <x>x<y>[M][R][-<bpp>][@<Hz>][i][m][e|D|d]
struct VideoMode {
    ModeRequest request;
    std::optional<int> refresh_hz;
    bool cvt = false;
    bool reduced = false;
    bool switches_off = false;
    bool is_mistyped = false;
    bool is_ignored = true; // by the kernel, which then keeps none of it
    std::size_t length = 0; // of what stands before any mistake
};

// As drm_modes.c takes it, without the connector's name and the named options.
VideoMode parse_video_mode(std::string_view whole);

} // namespace panelcheck
