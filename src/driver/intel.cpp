// i915 and xe, which share i915/display/intel_panel.c.
#include "panelcheck/driver/rule.hpp"

#include <algorithm>
#include <cmath>

namespace panelcheck {
namespace {

// The native mode, then the others of its size in the EDID's order, which breaks ties.
std::vector<Timing> intel_fixed_modes(const Situation& now) {
    std::vector<Timing> fixed;
    for (const Mode& mode : now.listed) {
        if (mode.driver && mode.timing.same_size(now.native) && mode.timing.same_scan(now.native)) {
            fixed.push_back(mode.timing);
        }
    }
    if (now.edid != nullptr) {
        const auto place_in_edid = [&](const Timing& timing) {
            const auto& own = now.edid->timings;
            return std::find_if(own.begin(), own.end(), [&](const Timing& advertised) {
                return advertised.same_clock_and_totals(timing);
            });
        };
        std::stable_sort(fixed.begin(), fixed.end(), [&](const Timing& a, const Timing& b) {
            return place_in_edid(a) < place_in_edid(b);
        });
    }
    fixed.insert(fixed.begin(), now.native);
    return fixed;
}

WireTiming intel_wire(const Situation& now) {
    const Timing& asked = now.requested.timing;
    const int asked_hz = asked.whole_hz();
    const bool can_stretch = now.connector.vrr_capable && now.edid != nullptr &&
                             (now.connector.driver == "xe" || now.kernel_is_after(6, 1));
    const RangeLimits range =
        can_stretch ? now.edid->limits.value_or(RangeLimits{}) : RangeLimits{};
    const auto in_range = [&](int hz) {
        return hz > 0 && hz >= range.min_refresh_hz && hz <= range.max_refresh_hz;
    };

    Timing sent = now.native;
    for (const Timing& fixed : intel_fixed_modes(now)) {
        const int hz = fixed.whole_hz();
        const bool too_slow_to_stretch = in_range(asked_hz) && in_range(hz) && hz < asked_hz;
        if (!too_slow_to_stretch &&
            std::abs(hz - asked_hz) < std::abs(sent.whole_hz() - asked_hz)) {
            sent = fixed;
        }
    }
    const std::string& driver = now.connector.driver;
    if (in_range(asked_hz) && in_range(sent.whole_hz()) && sent.whole_hz() != asked_hz) {
        sent.vtotal = static_cast<int>(std::min<double>(
            std::round(sent.clock_khz * 1000.0 / sent.htotal / asked_hz), max_timing_count));
        return {sent,
                driver + " sends the panel's fixed mode, with each frame stretched to the "
                         "requested rate",
                false};
    }
    if (std::abs(sent.whole_hz() - asked_hz) <= 1) {
        return {sent, driver + " sends the panel's fixed mode and scales the picture into it"};
    }
    // No modeset can have led here, so this is the firmware's mode, read back from the hardware.
    if (asked.same_size(now.native)) {
        return {asked,
                driver + " accepts no such mode, so this is the timing that the firmware left",
                true, true};
    }
    return {std::nullopt,
            driver + " still shows the firmware's scaled mode, whose timing it does not report; "
                     "check again once a desktop or the console has set a mode",
            true, true};
}

} // namespace

constexpr Driver intel_driver{
    .names = "i915 xe",
    .rule = intel_wire,
    .rule_is_for_panels_only = true,
    .custom_timings = CustomTimings::replaced,
    .cannot_stop_scaling = true,
    .splits_edp_into_segments = true,
};

} // namespace panelcheck
