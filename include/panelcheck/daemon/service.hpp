#pragma once

#include "panelcheck/config/setup.hpp"

#include <functional>

namespace panelcheck {

// Watches this machine until SIGTERM or SIGINT. `load` is called at start and at each SIGHUP.
// Throws where the event loop cannot be set up, or fails.
void run_service(const std::function<Setup()>& load);

} // namespace panelcheck
