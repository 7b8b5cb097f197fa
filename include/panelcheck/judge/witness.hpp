#pragma once

#include "panelcheck/judge/policy.hpp"
#include "panelcheck/judge/verdict.hpp"
#include "panelcheck/snapshot/snapshot.hpp"

namespace panelcheck {

// Reads the output's EDID into the report, and the panel's own if the user gave it (`original` may
// be null). Says how they differ, or why the EDID that was found cannot vouch for the panel.
void take_edids(const Output& output, const OriginalEdid* original, OutputReport& report);

// Once the limits are chosen: what an EDID that is no witness leaves unjudged.
void explain_missing_witness(const Output& output, OutputReport& report);

} // namespace panelcheck
