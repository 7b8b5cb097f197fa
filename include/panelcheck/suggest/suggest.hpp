#pragma once

#include "panelcheck/judge/output_report.hpp"

#include <optional>
#include <string>
#include <vector>

namespace panelcheck {

inline constexpr double suggestion_tolerance_hz = 0.01;

struct Suggestion {
    std::optional<Timing> timing;
    std::vector<Check> checks; // of that timing; none is a `fail`
    std::string obstacle;      // without a timing: the bound in the way
    std::string possible;      // without a timing: the rates that can be had
};

// A timing at this rate that breaks no bound and stays close to the panel's own.
Suggestion suggest_timing(double refresh_hz, const PanelLimits& limits);

// For the report's first timing that fails, one with the verdict `pass`: at the same rate if there
// is one, or else at the nearest rate that the table or the EDID names.
std::optional<Timing> nearest_passing(const OutputReport& report);

} // namespace panelcheck
