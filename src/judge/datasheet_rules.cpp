#include "panelcheck/judge/checks.hpp"

#include "panelcheck/panel/axis_rows.hpp"

#include <cmath>

namespace panelcheck {
namespace {

bool is_porch_or_sync(Quantity quantity) {
    return (quantity >= Quantity::hfront && quantity <= Quantity::hback) ||
           quantity >= Quantity::vfront;
}

// Where the sheet prints a typical figure but no bound on the side where the value lies.
void doubt_far_from_typical(Check& check, Quantity quantity, const Edid* edid,
                            Precision precision) {
    const Range& limits = check.limits;
    if (!limits.typ) {
        return;
    }
    const bool is_above = check.value > *limits.typ;
    const bool has_bound = is_above ? limits.max.has_value() : limits.min.has_value();
    if (has_bound || std::abs(check.value / *limits.typ - 1) <= typical_tolerance_ratio + 1e-9) {
        return;
    }
    const bool is_vouched = edid != nullptr && !edid->timings.empty() &&
                            broken_bound(quantity, check.value, span_of(edid->timings, quantity),
                                         precision.edid_slack_ratio()) == Bound::none;
    mark_out_of_range(check, quantity, is_vouched ? Status::note : Status::warn,
                      is_above ? Bound::max : Bound::min, "the datasheet's typical figure");
    check.message += is_vouched ? ", but within what the EDID advertises"
                                : " by more than 5 %, and no limit is printed";
}

} // namespace

Range binding_limits(const Panel& panel, Quantity quantity) {
    Range limits = panel.limits(quantity);
    if (quantity == Quantity::hactive || quantity == Quantity::vactive) {
        limits.min = limits.min ? limits.min : limits.typ;
        limits.max = limits.max ? limits.max : limits.typ;
    } else if (quantity == Quantity::refresh && !limits.typ) {
        limits.typ = panel.table_hz;
    }
    return limits;
}

bool is_beyond_table(const Timing& timing, const Panel& panel, const Edid* edid,
                     Precision precision) {
    const auto has_size = [&](Quantity row) {
        return broken_bound(row, measure(timing, row), binding_limits(panel, row)) == Bound::none;
    };
    return edid != nullptr && !edid->timings.empty() &&
           !describes_rate(panel, timing.refresh_hz(), edid->timings.front().refresh_hz()) &&
           has_size(Quantity::hactive) && has_size(Quantity::vactive) &&
           is_advertised(timing, *edid, precision.edid_slack_ratio());
}

std::vector<Check> check_against_datasheet(const Timing& timing, const Panel& panel,
                                           const Edid* edid, Precision precision) {
    std::vector<Check> checks;
    checks.reserve(quantities.size());
    for (const QuantityInfo& row : quantities) {
        const Range limits = binding_limits(panel, row.quantity);
        if (is_porch_or_sync(row.quantity) && (limits.empty() || !precision.porches_known)) {
            continue;
        }
        Check& check = checks.emplace_back(passing_check(timing, row.quantity, limits));
        if (const Bound bound =
                broken_bound(row.quantity, check.value, limits, precision.table_slack_ratio());
            bound != Bound::none) {
            const char* const name = limits.min == limits.max ? "the datasheet's fixed figure"
                                     : bound == Bound::min    ? "the datasheet minimum"
                                                              : "the datasheet maximum";
            mark_out_of_range(check, row.quantity, Status::fail, bound, name);
        } else if (!row.is_count) {
            doubt_far_from_typical(check, row.quantity, edid, precision);
        }
    }
    add_scan_checks(timing, Status::fail, checks);
    return checks;
}

} // namespace panelcheck
