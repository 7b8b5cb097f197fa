#pragma once

#include "panelcheck/panel/panel.hpp"

#include <string>
#include <vector>

// Panels for people to read. All text is escaped for a terminal.

namespace panelcheck {

// One line for each datasheet, under a header. Linux's tables follow, after an empty line.
std::string panel_list_text(const std::vector<const Panel*>& datasheets,
                            const std::vector<const Panel*>& kernel_tables);

// A panel's table, as printed and as DRM counts, with its source, file and matches.
std::string panel_table_text(const Panel& panel);

} // namespace panelcheck
