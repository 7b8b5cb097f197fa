#pragma once

#include "panelcheck/judge/verdict.hpp"
#include "panelcheck/snapshot/snapshot.hpp"

namespace panelcheck {

// Says why a connector has no mode to judge, and what to try.
void explain_missing_mode(const Connector& connector, OutputReport& report);

} // namespace panelcheck
