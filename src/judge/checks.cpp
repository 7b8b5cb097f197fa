#include "panelcheck/judge/checks.hpp"

#include "panelcheck/base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace panelcheck {
namespace {

// Keeps a value that is exactly on its bound from falling out by a rounding error.
constexpr double rounding_allowance = 1e-9;

double slack_at(Quantity quantity, double bound, double clock_slack_ratio) {
    switch (quantity) {
    case Quantity::clock:
        return clock_slack_khz / 1000.0 + bound * clock_slack_ratio + rounding_allowance;
    case Quantity::refresh:
        return bound * (refresh_slack_ratio + clock_slack_ratio) + rounding_allowance;
    default:
        return 0;
    }
}

} // namespace

Bound broken_bound(Quantity quantity, double value, const Range& limits, double clock_slack_ratio) {
    if (limits.min && value < *limits.min - slack_at(quantity, *limits.min, clock_slack_ratio)) {
        return Bound::min;
    }
    if (limits.max && value > *limits.max + slack_at(quantity, *limits.max, clock_slack_ratio)) {
        return Bound::max;
    }
    return Bound::none;
}

Range span_of(const std::vector<Timing>& timings, Quantity quantity) {
    Range span;
    for (const Timing& timing : timings) {
        const double value = measure(timing, quantity);
        span.min = std::min(span.min.value_or(value), value);
        span.max = std::max(span.max.value_or(value), value);
    }
    return span;
}

Verdict verdict_of(const std::vector<Check>& checks) {
    Verdict verdict = Verdict::pass;
    for (const Check& check : checks) {
        verdict = std::max(verdict, verdict_of(check.status));
    }
    return verdict;
}

std::string figure_text(Quantity quantity, double value) {
    if (info(quantity).is_count) {
        return short_number(value);
    }
    const bool needs_khz = quantity == Quantity::clock && std::llround(value * 1000) % 10 != 0;
    return fmt::format("{:.{}f}", value, needs_khz ? 3 : 2);
}

Check passing_check(const Timing& timing, Quantity quantity, const Range& limits) {
    return {.id = info(quantity).id,
            .unit = info(quantity).unit,
            .value = measure(timing, quantity),
            .limits = limits};
}

void mark_out_of_range(Check& check, Quantity quantity, Status status, Bound bound,
                       std::string_view limit_name) {
    const auto limit = bound == Bound::min ? check.limits.min : check.limits.max;
    check.status = status;
    check.bound = bound;
    check.message = fmt::format("{0} {1} {2} is {3} {4} of {5} {2}", info(quantity).label,
                                figure_text(quantity, check.value), check.unit,
                                bound == Bound::min ? "below" : "above", limit_name,
                                short_number(limit.value_or(check.limits.typ.value_or(0))));
}

void excuse(std::vector<Check>& checks, Status least, std::string_view because) {
    for (Check& check : checks) {
        if (check.status >= least) {
            check.status = Status::note;
            check.message += because;
        }
    }
}

void add_scan_checks(const Timing& timing, Status status, std::vector<Check>& checks) {
    const auto add = [&](std::string_view id, const char* message) {
        checks.push_back({.id = id,
                          .status = status,
                          .value = 1,
                          .limits = {.max = 0},
                          .bound = Bound::max,
                          .message = message});
    };
    if (timing.interlace) {
        add("interlace", "the timing is interlaced, and the panel takes whole frames");
    }
    if (timing.doublescan || timing.vscan > 1) {
        add("doublescan", "the timing repeats each line, and the panel takes each line once");
    }
}

} // namespace panelcheck
