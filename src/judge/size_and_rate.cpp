#include "panelcheck/judge/size_and_rate.hpp"

#include <algorithm>
#include <cmath>

namespace panelcheck {
namespace {

Timing with_totals(const SizeAndRate& shown, int htotal, int vtotal) {
    const double clock_khz = shown.refresh_hz * htotal * vtotal / (shown.interlace ? 2000 : 1000);
    return {.clock_khz =
                static_cast<int>(std::clamp<double>(std::round(clock_khz), 1, max_clock_khz)),
            .hactive = shown.hactive,
            .hsync_start = shown.hactive,
            .hsync_end = shown.hactive,
            .htotal = htotal,
            .vactive = shown.vactive,
            .vsync_start = shown.vactive,
            .vsync_end = shown.vactive,
            .vtotal = vtotal,
            .interlace = shown.interlace};
}

int least_total(int active, const AxisRows& axis, const Panel* panel) {
    const auto least = [&](Quantity quantity) {
        return panel != nullptr ? panel->limits(quantity).min.value_or(0) : 0;
    };
    const double parts = least(axis.front) + least(axis.sync) + least(axis.back);
    return static_cast<int>(
        std::min<double>(std::max(least(axis.total), active + std::max(least(axis.blank), parts)),
                         max_timing_count));
}

} // namespace

Timing stand_in_for(const SizeAndRate& shown, const Edid* edid) {
    if (edid == nullptr || edid->timings.empty()) {
        return with_totals(shown, shown.hactive, shown.vactive);
    }
    const Timing& own = edid->timings.front();
    Timing timing = with_totals(shown, std::max(own.htotal, shown.hactive),
                                std::max(own.vtotal, shown.vactive));
    // A smaller size at one of the panel's own rates is one that the driver offers, and scales.
    SizeAndRate at_own_size = shown;
    at_own_size.hactive = own.hactive;
    at_own_size.vactive = own.vactive;
    if (advertised_timing(at_own_size, *edid)) {
        timing.clock_khz = own.clock_khz;
    }
    return timing;
}

ModeReport judge_size_and_rate(const SizeAndRate& shown, const Panel* panel, const Edid* edid) {
    ModeReport mode{.timing = with_totals(shown, least_total(shown.hactive, horizontal_rows, panel),
                                          least_total(shown.vactive, vertical_rows, panel)),
                    .basis = "size-and-rate",
                    .detail = "only its size and rate are known",
                    .is_partial = true};
    if (panel != nullptr) {
        mode.checks = check_against_datasheet(mode.timing, *panel, edid);
    } else if (edid != nullptr && !edid->timings.empty()) {
        mode.checks = check_against_edid(mode.timing, *edid);
    }
    std::erase_if(mode.checks, [](Check& check) {
        if (check.id != info(Quantity::clock).id) {
            return check.id != info(Quantity::refresh).id &&
                   check.id != info(Quantity::hactive).id &&
                   check.id != info(Quantity::vactive).id && !check.unit.empty();
        }
        check.message = "even with the least blanking, " + check.message;
        return check.status != Status::fail || check.bound != Bound::max;
    });
    mode.is_in_doubt = panel != nullptr || edid == nullptr || !is_named_by(shown, *edid);
    return mode;
}

} // namespace panelcheck
