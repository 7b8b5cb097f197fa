#pragma once

#include "panelcheck/limits/panel_limits.hpp"

#include <algorithm>
#include <array>
#include <optional>

namespace panelcheck {

// Whole numbers, both ends included.
struct Interval {
    int low = 0;
    int high = 0;

    [[nodiscard]] bool empty() const { return low > high; }
    [[nodiscard]] bool holds(int value) const { return value >= low && value <= high; }
    [[nodiscard]] int nearest(int value) const { return std::max(low, std::min(value, high)); }
    [[nodiscard]] Interval within(const Interval& other) const {
        return {std::max(low, other.low), std::min(high, other.high)};
    }
};

// What a suggestion may do with one figure.
struct Freedom {
    int own = 0;      // the panel's own value
    Interval allowed; // breaks no bound
    Interval roomy;   // also keeps a margin from the bounds, and draws no warning
    // Otherwise that end of `allowed` is only where the search stops.
    bool has_published_min = false;
    bool has_published_max = false;
};

struct AxisSpace {
    int active = 0;
    int step = 1; // counts are multiples of it where the panel takes several pixels per clock
    Freedom total;
    std::array<Freedom, 3> parts; // front porch, sync and back porch; `roomy` is unused
    Interval sync_back;           // the last two together, even where the panel can do without
};

// The timings from which a suggestion is chosen.
struct TimingSpace {
    Timing own; // for its polarities
    Freedom clock_khz;
    AxisSpace horizontal;
    AxisSpace vertical;
    Limit refresh_hz;
};

inline double rate_hz(int clock_khz, int htotal, int vtotal) {
    return clock_khz * 1000.0 / htotal / vtotal;
}

// Where a limit is open, the space ends at what the panel's own timings vouch for, except that
// blanking may grow and the clock may fall. Nothing where no source gives a size and a clock.
std::optional<TimingSpace> timing_space(const PanelLimits& limits);

} // namespace panelcheck
