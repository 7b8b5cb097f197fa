#pragma once

#include "panelcheck/source/kernel_messages.hpp"
#include "read/paste/seen_displays.hpp"

namespace panelcheck {

KernelMessages kernel_messages_in(std::string_view text);

// Of a panel in that text, or of a monitor where it has none. Nothing where it is no log and sets
// no workaround either.
std::optional<Symptoms> logged_symptoms(const KernelMessages& messages, const SeenOutput& panel,
                                        const SeenDisplays& displays, bool is_log);

} // namespace panelcheck
