#pragma once

#include "panelcheck/source/live/live.hpp"

namespace panelcheck {

// Fills in `adjusted`, `link` and `power` for each lit output whose driver tells them. Only root
// may read that, and it takes every modeset lock, so it is not for a poll.
void read_debugfs(Snapshot& snapshot, const SystemRoots& roots = {});

} // namespace panelcheck
