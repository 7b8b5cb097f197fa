#pragma once

#include <string>

namespace panelcheck {

// The installed data folder, or the checkout for a build that is not installed.
std::string data_folder();

// /etc/panelcheck
std::string settings_folder();

} // namespace panelcheck
