#include "panelcheck/judge/kernel_list.hpp"

#include <algorithm>

namespace panelcheck {

bool kernel_vouches_for(const Timing& timing, Precision precision, const Connector& connector,
                        const Edid& edid) {
    const bool is_listed = std::ranges::any_of(connector.modes, [&](const Mode& mode) {
        return mode.driver && !mode.userdef &&
               (mode.timing == timing ||
                is_form_of(timing, mode.timing, precision.edid_slack_ratio()));
    });
    // A monitor advertises rates in more ways than this reader knows.
    return is_listed &&
           (connector.is_external() ||
            timing.refresh_hz() <= fastest_advertised_hz(edid) * (1 + typical_tolerance_ratio));
}

std::vector<Finding> damage_findings(const Edid& edid, const Connector* connector) {
    std::vector<Finding> findings = edid.damage;
    const auto is_listed = [&](const Timing& own) {
        return std::ranges::any_of(connector->modes, [&](const Mode& mode) {
            return mode.driver && is_form_of(mode.timing, own);
        });
    };
    if (connector == nullptr || edid.timings.empty() ||
        !std::ranges::all_of(edid.timings, is_listed)) {
        return findings;
    }
    for (Finding& finding : findings) {
        if (finding.status == Status::warn) {
            finding.status = Status::note;
            finding.message += "; this kernel lists every timing that is there";
        }
    }
    return findings;
}

} // namespace panelcheck
