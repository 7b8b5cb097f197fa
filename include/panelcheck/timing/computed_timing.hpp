#pragma once

#include "panelcheck/timing/timing.hpp"

#include <optional>

namespace panelcheck {

struct ModeRequest {
    int width = 0;
    int height = 0;
    int refresh_millihz = 60'000;
    bool interlace = false;
    bool margins = false;
};

// VESA's formulas with the kernel's integer rounding, which differs a little from that of the
// cvt and gtf programs. They give nothing where the request is outside the formula's range.
std::optional<Timing> cvt_timing(const ModeRequest& request, bool reduced_blanking);
std::optional<Timing> gtf_timing(const ModeRequest& request);

} // namespace panelcheck
