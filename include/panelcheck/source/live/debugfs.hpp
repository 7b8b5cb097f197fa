#pragma once

#include "panelcheck/source/live/live.hpp"

#include <optional>
#include <string_view>

namespace panelcheck {

// The adjusted mode of the live CRTC that drives a connector such as "eDP-1", from the text of
// Intel's display info. That is no stable interface, so whatever is not understood gives nothing.
std::optional<Timing> adjusted_mode_in(std::string_view display_info, std::string_view connector);

// Fills in `adjusted` and `power` for each lit output whose driver tells them. Only root may read
// that, and it takes every modeset lock, so it is not for a poll.
void read_debugfs(Snapshot& snapshot, const SystemRoots& roots = {});

} // namespace panelcheck
