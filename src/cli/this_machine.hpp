#pragma once

#include "cli/options/options.hpp"
#include "panelcheck/judge/pipeline.hpp"

namespace panelcheck {

// The outputs of this machine that the pipeline selects, after --wait and --settle, with
// --measure their frames timed, and with --diagnose their symptoms.
Snapshot read_this_machine(const Pipeline& pipeline, const Options& options);

} // namespace panelcheck
