#include "panelcheck/limits/sources.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace panelcheck {
namespace {

Limit fixed_at(const Timing& own, Quantity quantity) {
    const double figure = measure(own, quantity);
    const Bound bound{figure, Status::warn, {}, Source::edid_timings, "the EDID's own figure"};
    return {.typ = Typical{figure, Source::edid_timings}, .usual = {bound, bound}};
}

} // namespace

Bounds span_of(std::span<const Timing> timings, Quantity quantity) {
    if (timings.empty()) {
        return {};
    }
    const auto figure = [&](const Timing& timing) { return measure(timing, quantity); };
    const auto [least, most] = std::ranges::minmax_element(timings, {}, figure);
    const Slack slack = usual_slack(quantity, edid_read_back_ratio);
    return {Bound{figure(*least), Status::warn, slack, Source::edid_timings,
                  "the EDID's lowest advertised figure"},
            Bound{figure(*most), Status::warn, slack, Source::edid_timings,
                  "the EDID's highest advertised figure"}};
}

double fastest_advertised_hz(const Edid& edid) {
    double fastest = span_of(edid.timings, Quantity::refresh).figures().max.value_or(0);
    for (const NamedMode& mode : edid.named_modes) {
        fastest = std::max<double>(fastest, mode.refresh_hz);
    }
    return fastest;
}

// Where a detailed timing has that size and rate too, it says more.
bool is_only_named(const Timing& timing, const Edid& edid, Exactness exactness) {
    return is_named_by(size_and_rate_of(timing), edid) &&
           !is_advertised(timing, edid, edid_clock_ratio(exactness)) &&
           std::ranges::none_of(edid.timings, [&](const Timing& own) {
               return own.same_size(timing) &&
                      std::abs(timing.refresh_hz() - own.refresh_hz()) < edid_range_slack_hz;
           });
}

Limits edid_timing_limits(const Edid& edid, const Timing& timing, Exactness exactness) {
    Limits limits;
    if (is_only_named(timing, edid, exactness)) {
        for (const Quantity quantity : {Quantity::refresh, Quantity::hactive, Quantity::vactive}) {
            limits[quantity].usual = span_of({&timing, 1}, quantity);
        }
        return limits;
    }
    std::vector<Timing> same_size;
    std::ranges::copy_if(edid.timings, std::back_inserter(same_size),
                         [&](const Timing& own) { return own.same_size(timing); });
    if (same_size.empty()) {
        for (const AxisRows& axis : both_axes) {
            limits[axis.active] = fixed_at(edid.timings.front(), axis.active);
        }
        for (const QuantityInfo& row : scan_rows) {
            limits[row.quantity] = fixed_at({}, row.quantity);
        }
        return limits;
    }
    const bool is_own = is_advertised(timing, edid, edid_clock_ratio(exactness));
    const bool is_sync_repaired = std::ranges::any_of(same_size, [](const Timing& own) {
        return own.hsync_end > own.htotal || own.vsync_end > own.vtotal;
    });
    for (const QuantityInfo& row :
         std::span(quantities).first(timing_rows.size() + scan_rows.size())) {
        Bounds& span = limits[row.quantity].usual = span_of(same_size, row.quantity);
        // The kernel's repair of an advertised timing belongs to the span.
        if (const auto side = span.side_broken_by(reading_of(timing, row.quantity, exactness));
            side && is_own && (is_sync_repaired || !is_porch_or_sync(row.quantity))) {
            span[*side] = span_of({&timing, 1}, row.quantity)[*side];
        }
    }
    return limits;
}

} // namespace panelcheck
