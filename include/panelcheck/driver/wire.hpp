#pragma once

#include "panelcheck/snapshot/snapshot.hpp"

#include <optional>
#include <string>

namespace panelcheck {

// What reaches the panel when a driver is asked for a mode.
struct WireTiming {
    std::optional<Timing> timing; // nothing where it cannot be known
    std::string reason;           // how it was established, or why it cannot be
    bool porches_known = true;    // false where only the clock and the totals are certain
    bool refused = false;         // the driver would fail a modeset that asked for this
};

// `edid` may be null. docs/drivers.md gives the rules and their sources.
WireTiming wire_timing(const Connector& connector, const Mode& requested, const Edid* edid);

} // namespace panelcheck
