#include "panelcheck/source/live/live.hpp"

#include "panelcheck/source/live/card.hpp"
#include "panelcheck/source/live/sysfs.hpp"

namespace panelcheck {

Snapshot read_live_snapshot(const OutputFilter& selected, const SystemRoots& roots) {
    Snapshot snapshot;
    for (SysfsCard& card : read_sysfs_cards(roots.sys)) {
        const std::size_t first_of_card = snapshot.outputs.size();
        for (Output& output : card.outputs) {
            if (selected(output)) {
                snapshot.outputs.push_back(std::move(output));
            } else {
                snapshot.skipped.push_back(output.name);
            }
        }

        std::vector<Output*> lit;
        for (Output& output : std::span(snapshot.outputs).subspan(first_of_card)) {
            if (output.connector && output.connector->activity == Activity::on) {
                lit.push_back(&output);
            }
        }
        if (!lit.empty()) {
            read_card(roots.dev + "/dri/" + card.name, lit);
        }
    }
    return snapshot;
}

} // namespace panelcheck
