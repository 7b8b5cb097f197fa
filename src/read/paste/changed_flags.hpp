#pragma once

#include "panelcheck/timing/named_values.hpp"

namespace panelcheck {

// A part of a timing for each hunk that changes a timing's flags, where those are not judged with
// one of `found`. The patch still has its marks, and the lines that it removes.
std::vector<NamedTiming> changed_flags_in(std::string_view patch,
                                          const std::vector<NamedTiming>& found);

} // namespace panelcheck
