#pragma once

#include "panelcheck/judge/pipeline.hpp"

namespace panelcheck {

// The outputs of this machine that the pipeline selects. Waits up to `wait_seconds` until one of
// them is lit by the GPU's own driver.
Snapshot read_this_machine(const Pipeline& pipeline, double wait_seconds);

} // namespace panelcheck
