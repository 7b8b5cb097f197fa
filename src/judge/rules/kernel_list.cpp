#include "judge/rules/kernel_list.hpp"

#include "panelcheck/edid/mso.hpp"
#include "panelcheck/limits/sources.hpp"

#include <algorithm>

namespace panelcheck {

bool kernel_vouches_for(const Timing& timing, Exactness exactness, const Connector& connector,
                        const Edid& edid) {
    const bool is_listed = std::ranges::any_of(connector.modes, [&](const Mode& mode) {
        return mode.driver && !mode.userdef &&
               (mode.timing == timing ||
                is_variant_of(timing, mode.timing, edid_clock_ratio(exactness)));
    });
    // A monitor advertises rates in more ways than this reader knows.
    return is_listed &&
           (connector.is_external() ||
            timing.refresh_hz() <= fastest_advertised_hz(edid) * (1 + typical_tolerance_ratio));
}

bool is_among_listed(const Timing& own, const std::vector<SizeAndRate>& listed, const Edid* edid) {
    constexpr double rate_ratio = 0.015;
    Timing repaired = own;
    repaired.htotal = std::max(own.htotal, own.hsync_end);
    repaired.vtotal = std::max(own.vtotal, own.vsync_end);
    return std::ranges::any_of(listed, [&](const SizeAndRate& mode) {
        const auto layout =
            edid != nullptr ? mso_layout(*edid, mode.hactive, mode.vactive) : std::nullopt;
        const double slack_hz = std::max(own.refresh_hz() * rate_ratio, mode.step_hz);
        return (mode.has_size_of(own) || (layout && mode.has_size_of(layout->whole(own)))) &&
               mode.refresh_hz >= repaired.refresh_hz() - slack_hz &&
               mode.refresh_hz <= own.refresh_hz() + slack_hz;
    });
}

KernelList::KernelList(const Output& output, const Edid* edid) : edid_(edid) {
    if (!output.connector) {
        return;
    }
    const Connector& connector = *output.connector;
    modes_ = connector.shown_list;
    for (const Mode& mode : connector.modes) {
        modes_.push_back(size_and_rate_of(mode.timing));
    }
    is_whole_ = output.lists_every_mode || !connector.shown_list.empty();
    if (connector.requested && !connector.requested->userdef) {
        in_use_ = {size_and_rate_of(connector.requested->timing)};
    }
}

bool KernelList::has(const Timing& own) const {
    return is_among_listed(own, modes_, edid_) || is_among_listed(own, in_use_, edid_);
}

double KernelList::fastest_hz(const Timing& own) const {
    double fastest_hz = 0;
    for (const std::vector<SizeAndRate>* const list : {&modes_, &in_use_}) {
        for (const SizeAndRate& mode : *list) {
            fastest_hz = std::max(fastest_hz, mode.vactive == own.vactive ? mode.refresh_hz : 0);
        }
    }
    return fastest_hz;
}

} // namespace panelcheck
