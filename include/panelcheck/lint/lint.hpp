#pragma once

#include "panelcheck/base/problem.hpp"
#include "panelcheck/panel/panel_file.hpp"

#include <vector>

namespace panelcheck {

struct LintFinding {
    Problem problem;
    bool is_mistake = true; // otherwise a remark, which fails nothing
};

// Every mistake in the files and between them, in their order and by line. `others` are in use
// but not under scrutiny: a clash with one of them is a remark.
std::vector<LintFinding> lint_panels(const std::vector<ParsedPanel>& files,
                                     const std::vector<const Panel*>& others = {});

} // namespace panelcheck
