#pragma once

#include "panelcheck/snapshot/snapshot.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace panelcheck {

// How a timing came to be known.
enum class WireBasis : std::uint8_t {
    rules,     // it is the request, or follows from it
    read_back, // the CRTC's mode is what the driver found in the hardware
    debugfs,
};

// What reaches the panel when a driver is asked for a mode.
struct WireTiming {
    std::optional<Timing> timing; // nothing where it cannot be known
    std::string reason;           // how it was established, or why it cannot be
    bool porches_known = true;    // false where only the clock and the totals are certain
    bool refused = false;         // the driver would fail a modeset that asked for this
    WireBasis basis = WireBasis::rules;
    std::vector<Timing> fixed_modes; // the driver may switch among these unseen
};

// `edid` may be null. docs/drivers.md gives the rules and their sources.
WireTiming wire_timing(const Connector& connector, const Mode& requested, const Edid* edid);

// What a lit connector sends now: as read from the driver, or else by its rules.
WireTiming active_wire_timing(const Connector& connector, const Edid* edid);

} // namespace panelcheck
