#pragma once

#include "panelcheck/snapshot/snapshot.hpp"

#include <span>
#include <string>

namespace panelcheck {

// Opens a card, completes the connectors of these outputs from it, and closes it. A failure shows
// in their `activity`. Opening wakes a GPU, and closing can light a blanked console, so pass only
// outputs that are lit.
void read_card(const std::string& device_path, std::span<Output* const> lit_outputs);

} // namespace panelcheck
