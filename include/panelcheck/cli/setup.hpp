#pragma once

#include "panelcheck/cli/options.hpp"
#include "panelcheck/config/settings.hpp"
#include "panelcheck/judge/policy.hpp"
#include "panelcheck/panel/database.hpp"

#include <vector>

namespace panelcheck {

// The panel, settings and waiver files, with the command line laid over them.
struct Setup {
    Settings settings; // `poll_seconds` and `textfile` already reflect the options
    PanelDatabase panels;
    Policy policy;
    std::vector<Problem> problems; // broken files; all the rest is loaded
};

// Commands that look at this machine read the settings file. Only the daemon takes waivers from
// it: a factory gate must not pass on waivers that nobody asked for.
Setup load_setup(const Options& options);
// The same, with each problem printed.
Setup load_setup_aloud(const Options& options);

// "panelcheck: file:line: cause" on standard error, escaped.
void print_problem(const Problem& problem);

} // namespace panelcheck
