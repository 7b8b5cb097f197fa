#include "daemon/event_counter.hpp"

#include <algorithm>
#include <utility>

namespace panelcheck {
namespace {

// 1 where the state has just become true.
int onset(bool& was, bool is) {
    return !std::exchange(was, is) && is ? 1 : 0;
}

} // namespace

void EventCounter::observe(const Snapshot& machine) {
    for (auto& [name, seen] : seen_) {
        if (std::ranges::count(machine.outputs, name, &Output::name) == 0 &&
            std::ranges::count(machine.skipped, name) == 0) {
            counts_[name].disconnected += std::exchange(seen.is_connected, false) ? 1 : 0;
        }
    }
    for (const Output& output : machine.outputs) {
        if (!output.connector) {
            continue;
        }
        Seen& seen = seen_[output.name];
        EventCounts& counts = counts_[output.name];
        seen.is_connected = true;
        counts.link_failed += onset(seen.is_link_bad, output.connector->is_link_bad);
        // Many panels never have an EDID, and no connector has one before its first probe.
        const bool has_edid = output.edid.parsed() != nullptr;
        const bool had_one_before =
            !output.connector->modes.empty() &&
            std::ranges::any_of(output.history, [](const Offer& old) { return !old.edid.empty(); });
        seen.had_edid |= !output.edid.empty() || had_one_before;
        counts.edid_unreadable += onset(seen.lacks_edid, seen.had_edid && !has_edid);
    }
}

} // namespace panelcheck
