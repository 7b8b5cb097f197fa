#pragma once

#include "panelcheck/judge/verdict.hpp"
#include "panelcheck/snapshot/snapshot.hpp"

namespace panelcheck {

// Fills in `report.power`. Firmware in which nothing could be judged is given up on.
void judge_power(const Output& output, OutputReport& report);

// The worst of those that were judged; `unknown` for none.
Verdict verdict_of(const std::vector<PowerCheck>& checks);

} // namespace panelcheck
