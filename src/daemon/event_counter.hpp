#pragma once

#include "panelcheck/judge/summary.hpp"
#include "panelcheck/snapshot/snapshot.hpp"

#include <map>
#include <string>

namespace panelcheck {

// Counts the faults that are over before a gauge could be scraped.
class EventCounter {
public:
    void observe(const Snapshot& machine);
    // Of every output that was ever checked, since the service started.
    [[nodiscard]] const std::map<std::string, EventCounts>& counts() const { return counts_; }

private:
    struct Seen {
        bool is_connected = false;
        bool is_link_bad = false;
        bool had_edid = false;
        bool lacks_edid = false;
    };

    std::map<std::string, Seen> seen_;
    std::map<std::string, EventCounts> counts_;
};

} // namespace panelcheck
