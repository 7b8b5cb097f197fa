#pragma once

#include "panelcheck/suggest/timing_space.hpp"

#include <string>
#include <vector>

namespace panelcheck {

// Why the space has no timing at this rate.
std::string obstacle_to(double refresh_hz, const TimingSpace& space);

// The rates that can be had instead; empty for none.
std::string possible_rates(const TimingSpace& space, const std::vector<Timing>& own_timings);

} // namespace panelcheck
