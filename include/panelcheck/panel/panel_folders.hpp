#pragma once

#include "panelcheck/base/problem.hpp"
#include "panelcheck/panel/database.hpp"

#include <string>
#include <vector>

namespace panelcheck {

// Hidden files aside.
bool is_empty_folder(const std::string& folder);

// The *.toml files of one folder, in any letter case and in order of name.
std::vector<std::string> panel_files_in(const std::string& folder, std::vector<Problem>& problems);

// In reading order: the shipped panels, those under /etc, Linux's, then each of `extra_folders`.
std::vector<std::string> panel_files(const std::vector<std::string>& extra_folders,
                                     std::vector<Problem>& problems);

// Loads panel_files(), but Linux's and those of the installed index only when they are needed. A
// broken file adds to `problems` and the others still load.
PanelDatabase load_panels(const std::vector<std::string>& extra_folders,
                          std::vector<Problem>& problems);

} // namespace panelcheck
