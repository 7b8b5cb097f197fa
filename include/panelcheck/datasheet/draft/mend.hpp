#pragma once

#include "panelcheck/datasheet/draft/worksheet.hpp"

#include <optional>

namespace panelcheck {

// Mends what arithmetic can, and leaves out what it cannot, each with a remark. Afterwards
// cross_check() finds no mistake.
void mend(Worksheet& sheet, std::optional<Resolution> resolution);

} // namespace panelcheck
