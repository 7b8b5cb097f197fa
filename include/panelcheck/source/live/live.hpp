#pragma once

#include "panelcheck/snapshot/snapshot.hpp"
#include "panelcheck/source/live/running_tree.hpp"

#include <functional>
#include <string>

namespace panelcheck {

// Decides whether an output is checked. It sees only what sysfs tells: the name, the EDID,
// the device tree's names, and the connector's type and driver.
using OutputFilter = std::function<bool(const Output&)>;

struct SystemRoots {
    std::string sys = "/sys";
    std::string dev = "/dev";
    mutable RunningTree tree; // whoever looks more than once keeps the roots, for this

    [[nodiscard]] std::string device_of(std::string_view card) const {
        return dev + "/dri/" + std::string(card);
    }
};

// Whether sysfs shows a selected output as lit by the GPU's own driver. It opens no card.
bool has_lit_output(const OutputFilter& selected, const SystemRoots& roots = {});

// Reads this machine's connected connectors. It opens a card only where that card is awake and
// lights a selected output, and closes it before returning. A card that cannot be read shows in
// its outputs' `activity`; nothing is thrown.
Snapshot read_live_snapshot(const OutputFilter& selected, const SystemRoots& roots = {});

} // namespace panelcheck
