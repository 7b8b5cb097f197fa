#pragma once

#include "panelcheck/judge/checks.hpp"
#include "panelcheck/snapshot/snapshot.hpp"

#include <functional>

namespace panelcheck {

// The mode that was sent while the frames were timed.
struct SentMode {
    std::optional<Timing> timing; // as it was judged; nothing where it is not known
    std::vector<Timing> fixed_modes;
    // Checks another timing against the limits that applied to this one.
    std::function<std::vector<Check>(const Timing&, Precision)> check;
};

// Adds the measured mode to the report; or a note on why there is none, where one would be missed.
void judge_measurement(const Connector& connector, const SentMode& sent, OutputReport& report);

} // namespace panelcheck
