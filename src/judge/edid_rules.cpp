#include "panelcheck/judge/checks.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace panelcheck {
namespace {

constexpr double range_limit_slack_hz = 1;

// Monitors list most of their modes by size and rate alone, which leaves the blanking unsaid.
// Where a detailed timing has that size and rate too, it is the better witness.
bool is_only_named(const Timing& timing, const Edid& edid, const std::vector<Timing>& same_size) {
    const auto is_near = [&](double hz) {
        return std::abs(timing.refresh_hz() - hz) < range_limit_slack_hz;
    };
    return is_named_by(size_and_rate_of(timing), edid) &&
           std::none_of(same_size.begin(), same_size.end(),
                        [&](const Timing& own) { return is_near(own.refresh_hz()); });
}

void mark_unadvertised_size(std::vector<Check>& checks, const Timing& timing, const Timing& own) {
    for (Check& check : checks) {
        for (const Quantity quantity : {Quantity::hactive, Quantity::vactive}) {
            const double wanted = measure(own, quantity);
            if (check.id == info(quantity).id && measure(timing, quantity) != wanted) {
                check.limits = {wanted, wanted, wanted};
                mark_out_of_range(check, quantity, Status::warn,
                                  check.value < wanted ? Bound::min : Bound::max,
                                  "the EDID's own figure");
            }
        }
    }
}

// Why a timing that is not advertised is still one that the panel was built for; else empty.
std::string_view reason_to_expect(const Timing& timing, const Edid& edid, double slack_ratio) {
    if (std::ranges::any_of(edid.dropped_timings, [&](const Timing& own) {
            return is_form_of(timing, own, slack_ratio);
        })) {
        return ", but the EDID describes this timing too";
    }
    const Range range = trusted_edid_limits(edid, Quantity::refresh);
    const bool is_in_range = range.min && broken_edid_limit(Quantity::refresh, timing.refresh_hz(),
                                                            range, slack_ratio) == Bound::none;
    const bool is_stretched = std::ranges::any_of(edid.timings, [&](const Timing& own) {
        Timing shortened = timing;
        shortened.vtotal = own.vtotal;
        return own.vtotal < timing.vtotal && is_form_of(shortened, own, slack_ratio);
    });
    return is_in_range && is_stretched
               ? ", but it is the EDID's own timing with a longer frame, within the panel's range"
               : "";
}

} // namespace

double fastest_advertised_hz(const Edid& edid) {
    double fastest = span_of(edid.timings, Quantity::refresh).max.value_or(0);
    for (const NamedMode& mode : edid.named_modes) {
        fastest = std::max<double>(fastest, mode.refresh_hz);
    }
    return fastest;
}

Bound broken_edid_limit(Quantity quantity, double value, const Range& limits,
                        double clock_slack_ratio) {
    if (quantity != Quantity::refresh) {
        return broken_bound(quantity, value, limits, clock_slack_ratio);
    }
    if (limits.min && value < *limits.min * (1 - clock_slack_ratio) - range_limit_slack_hz) {
        return Bound::min;
    }
    return limits.max && value > *limits.max * (1 + clock_slack_ratio) + range_limit_slack_hz
               ? Bound::max
               : Bound::none;
}

Range trusted_edid_limits(const Edid& edid, Quantity quantity) {
    Range limits;
    if (!edid.limits) {
        return limits;
    }
    const auto stated = [](double figure) {
        return figure > 0 ? std::optional(figure) : std::nullopt;
    };
    if (quantity == Quantity::clock) {
        limits.max = stated(edid.limits->max_clock_khz / 1000.0);
    } else if (quantity == Quantity::refresh) {
        limits.min = stated(edid.limits->min_refresh_hz);
        limits.max = stated(edid.limits->max_refresh_hz);
    }
    for (const Range& own :
         {span_of(edid.timings, quantity), span_of(edid.dropped_timings, quantity)}) {
        if (own.min && broken_edid_limit(quantity, *own.min, {.min = limits.min}) != Bound::none) {
            limits.min.reset();
        }
        if (own.max && broken_edid_limit(quantity, *own.max, {.max = limits.max}) != Bound::none) {
            limits.max.reset();
        }
    }
    return limits;
}

std::vector<Check> check_against_edid(const Timing& timing, const Edid& edid, Precision precision) {
    const double slack_ratio = precision.edid_slack_ratio();
    std::vector<Timing> same_size;
    std::copy_if(edid.timings.begin(), edid.timings.end(), std::back_inserter(same_size),
                 [&](const Timing& own) { return own.same_size(timing); });
    const bool advertised = is_advertised(timing, edid, slack_ratio);
    const bool named = !advertised && is_only_named(timing, edid, same_size);

    std::vector<Check> checks;
    for (const Quantity quantity : {Quantity::clock, Quantity::refresh, Quantity::hactive,
                                    Quantity::hblank, Quantity::vactive, Quantity::vblank}) {
        Range span = named ? Range{} : span_of(same_size, quantity);
        const double value = measure(timing, quantity);
        if (advertised && broken_bound(quantity, value, span, slack_ratio) != Bound::none) {
            // The kernel's repair of an advertised timing belongs to the span.
            span = {.min = std::min(span.min.value_or(value), value),
                    .max = std::max(span.max.value_or(value), value)};
        }
        Check& check = checks.emplace_back(passing_check(timing, quantity, span));
        if (advertised || (named && quantity == Quantity::refresh)) {
            continue;
        }
        const Range published = trusted_edid_limits(edid, quantity);
        if (const Bound bound = broken_edid_limit(quantity, value, published, slack_ratio);
            bound != Bound::none) {
            check.limits = published;
            mark_out_of_range(check, quantity, Status::fail, bound,
                              bound == Bound::min ? "the EDID's minimum" : "the EDID's maximum");
        } else if (const Bound side = broken_bound(quantity, value, span, slack_ratio);
                   side != Bound::none) {
            mark_out_of_range(check, quantity, Status::warn, side,
                              side == Bound::min ? "the EDID's lowest advertised figure"
                                                 : "the EDID's highest advertised figure");
        }
    }
    if (advertised || named) {
        return checks;
    }
    if (same_size.empty()) {
        mark_unadvertised_size(checks, timing, edid.timings.front());
    }
    if (timing.vscan > 1 ||
        std::none_of(same_size.begin(), same_size.end(),
                     [&](const Timing& own) { return own.same_scan(timing); })) {
        add_scan_checks(timing, Status::warn, checks);
    }
    if (const auto reason = reason_to_expect(timing, edid, slack_ratio); !reason.empty()) {
        excuse(checks, Status::warn, reason);
    }
    return checks;
}

} // namespace panelcheck
