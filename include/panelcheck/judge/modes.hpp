#pragma once

#include "panelcheck/judge/verdict.hpp"
#include "panelcheck/snapshot/snapshot.hpp"

namespace panelcheck {

// Judges an output's active, given and advertised timings against `report.panel`, or else
// its witness. Adds the modes and the findings, and sets `why_unknown` where the timing that
// matters could not be judged. Verdicts are left to the caller, who may first apply waivers.
void judge_modes(const Output& output, OutputReport& report);

} // namespace panelcheck
