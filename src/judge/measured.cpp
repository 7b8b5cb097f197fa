#include "panelcheck/judge/measured.hpp"

#include "panelcheck/driver/driver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace panelcheck {
namespace {

constexpr Precision measured_precision{.porches_known = false, .clock_was_read = true};

void note_unmeasured(OutputReport& report, const std::string& reason) {
    report.why_unmeasured = reason;
    report.add_note("not-measured", "no measured rate is judged: " + reason);
}

bool has_rate(const Timing& timing, double hz) {
    return std::abs(hz - timing.refresh_hz()) <=
           timing.refresh_hz() * measured_precision.edid_slack_ratio();
}

Timing with_clock_for(Timing timing, double hz) {
    timing.clock_khz = static_cast<int>(std::clamp<double>(
        std::round(timing.clock_khz * hz / timing.refresh_hz()), 1, max_clock_khz));
    return timing;
}

Timing with_frame_for(Timing timing, double hz) {
    timing.vtotal = static_cast<int>(std::clamp<double>(
        std::round(timing.vtotal * timing.refresh_hz() / hz), timing.vtotal, max_timing_count));
    return with_clock_for(timing, hz);
}

std::string difference_text(const Timing& timing, double hz) {
    const double percent = (hz / timing.refresh_hz() - 1) * 100;
    return fmt::format("{} the mode's {:.2f} Hz and {:.2f} MHz",
                       std::abs(percent) < 0.05 ? "the same as"
                                                : fmt::format("{:.1f} % {}", std::abs(percent),
                                                              percent > 0 ? "above" : "below"),
                       timing.refresh_hz(), timing.clock_khz / 1000.0);
}

ModeReport steady_mode(const Measurement& measured, const Timing& timing, const SentMode& sent) {
    const double hz = measured.refresh_hz;
    ModeReport mode{.timing = with_clock_for(timing, hz),
                    .detail = fmt::format("{} frames were timed: {}", measured.frames,
                                          difference_text(timing, hz))};
    mode.checks = sent.check(mode.timing, measured_precision);
    std::erase_if(mode.checks, [](const Check& check) {
        return check.id != info(Quantity::clock).id && check.id != info(Quantity::refresh).id;
    });
    if (!has_rate(timing, hz) && std::ranges::any_of(sent.fixed_modes, [&](const Timing& fixed) {
            return has_rate(fixed, hz);
        })) {
        const char* const idle = ", but that is another of the panel's own rates, to which the "
                                 "driver switches an idle screen";
        mode.detail += idle;
        excuse(mode.checks, Status::warn, idle);
    }
    return mode;
}

// A sheet's minimum is for a fixed rate, so the EDID may allow a variable one to go lower.
std::optional<Check> range_check(const Measurement& measured, const OutputReport& report) {
    const Quantity refresh = Quantity::refresh;
    const Range table = report.panel != nullptr && !report.panel->table_hz
                            ? report.panel->limits(refresh)
                            : Range{};
    const Edid* const witness = report.witness();
    const Range own = witness != nullptr ? trusted_edid_limits(*witness, refresh) : Range{};
    const bool min_is_tables = table.min && (!own.min || *table.min <= *own.min);
    Check check{.id = info(refresh).id,
                .unit = info(refresh).unit,
                .value = measured.refresh_hz,
                .limits = {.min = min_is_tables ? table.min : own.min,
                           .max = table.max ? table.max : own.max}};
    const auto breaks = [&](double hz, const Range& side, bool is_tables) {
        return (is_tables ? broken_bound : broken_edid_limit)(
                   refresh, hz, side, measured_precision.table_slack_ratio()) != Bound::none;
    };
    if (breaks(measured.fastest_hz, {.max = check.limits.max}, table.max.has_value())) {
        check.value = measured.fastest_hz;
        mark_out_of_range(check, refresh, Status::fail, Bound::max,
                          table.max ? "the datasheet maximum" : "the EDID's maximum");
    } else if (breaks(measured.slowest_hz, {.min = check.limits.min}, min_is_tables)) {
        check.value = measured.slowest_hz;
        mark_out_of_range(check, refresh, Status::fail, Bound::min,
                          min_is_tables ? "the datasheet minimum" : "the EDID's minimum");
    }
    return check.limits.empty() ? std::nullopt : std::optional(check);
}

} // namespace

void judge_measurement(const Connector& connector, const SentMode& sent, OutputReport& report) {
    if (!connector.measured) {
        if (driver_of(connector).rounds_clock) {
            report.add_note("clock-may-be-rounded",
                            connector.driver +
                                " may round the clock to what its PLL can make, which "
                                "the mode does not show; `panelcheck --once "
                                "--measure` times the frames");
        }
        return;
    }
    const Measurement& measured = *connector.measured;
    if (!measured.failure.empty()) {
        return note_unmeasured(report, measured.failure);
    }
    if (!sent.timing || sent.timing->refresh_hz() <= 0) {
        return note_unmeasured(report, fmt::format("frames come at {:.2f} Hz, but the timing that "
                                                   "they have is not known",
                                                   measured.refresh_hz));
    }
    ModeReport mode;
    if (connector.varies_refresh()) {
        const std::string seen =
            fmt::format("frames came at {:.1f} to {:.1f} Hz under variable refresh",
                        measured.slowest_hz, measured.fastest_hz);
        const std::optional<Check> check = range_check(measured, report);
        if (!check) {
            return note_unmeasured(report, seen + ", and no range is published");
        }
        mode = {.timing = with_frame_for(*sent.timing, measured.refresh_hz),
                .detail = seen + ", so only their range is judged",
                .checks = {*check}};
    } else {
        mode = steady_mode(measured, *sent.timing, sent);
    }
    mode.role = Role::measured;
    mode.basis = "vblank";
    mode.verdict = mode.checks.empty() ? Verdict::unknown : Verdict::pass;
    report.modes.push_back(std::move(mode));
}

} // namespace panelcheck
