#pragma once

#include "panelcheck/import/draft/worksheet.hpp"

#include <optional>
#include <string>
#include <vector>

namespace panelcheck {

struct TimingTable {
    Worksheet sheet; // its figures as printed, and `table_hz` where its heading tells
    std::string section;
};

// The sheet's timing table. Of several, the fullest; of equals, the one for `native_hz`, or else
// the first.
std::optional<TimingTable> find_timing_table(const std::vector<SheetLine>& lines,
                                             std::optional<Resolution> resolution,
                                             std::optional<double> native_hz);

} // namespace panelcheck
