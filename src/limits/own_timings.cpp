#include "panelcheck/limits/sources.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace panelcheck {
namespace {

Limit fixed_at(const Timing& own, Quantity quantity, Source source) {
    const double value = measure(own, quantity);
    const Bound bound{value,
                      Status::warn,
                      {},
                      source,
                      is_edid(source) ? "the EDID's own value" : "the driver's own value"};
    return {.typ = Typical{value, source}, .usual = {bound, bound}};
}

constexpr auto timing_and_scan_rows =
    std::span(quantities).first(timing_rows.size() + scan_rows.size());

std::vector<Timing> of_same_size(std::span<const Timing> all, const Timing& timing) {
    std::vector<Timing> same_size;
    std::ranges::copy_if(all, std::back_inserter(same_size),
                         [&](const Timing& own) { return own.same_size(timing); });
    return same_size;
}

// Timings of another size say nothing of the clock or the blanking.
Limits span_limits(std::span<const Timing> all, const Timing& timing, Source source) {
    Limits limits;
    const std::vector<Timing> same_size = of_same_size(all, timing);
    for (const QuantityInfo& row : timing_and_scan_rows) {
        limits[row.quantity].usual = span_of(same_size, row.quantity, source);
    }
    if (same_size.empty()) {
        for (const AxisRows& axis : both_axes) {
            limits[axis.active] = fixed_at(all.front(), axis.active, source);
        }
        for (const QuantityInfo& row : scan_rows) {
            limits[row.quantity] = fixed_at({}, row.quantity, source);
        }
    }
    return limits;
}

} // namespace

Bounds span_of(std::span<const Timing> timings, Quantity quantity, Source source) {
    if (timings.empty()) {
        return {};
    }
    const auto value = [&](const Timing& timing) { return measure(timing, quantity); };
    const auto [least, most] = std::ranges::minmax_element(timings, {}, value);
    const Slack slack = usual_slack(quantity, edid_read_back_ratio);
    return {
        Bound{value(*least), Status::warn, slack, source,
              is_edid(source) ? "the EDID's lowest advertised value" : "the driver's lowest value"},
        Bound{value(*most), Status::warn, slack, source,
              is_edid(source) ? "the EDID's highest advertised value"
                              : "the driver's highest value"}};
}

Limits fixed_mode_limits(std::span<const Timing> modes, const Timing& timing) {
    return span_limits(modes, timing, Source::kernel_modes);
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
    limits = span_limits(edid.timings, timing, Source::edid_timings);
    const std::vector<Timing> same_size = of_same_size(edid.timings, timing);
    if (same_size.empty()) {
        return limits;
    }
    const bool is_own = is_advertised(timing, edid, edid_clock_ratio(exactness));
    const bool is_sync_repaired = std::ranges::any_of(same_size, [](const Timing& own) {
        return own.hsync_end > own.htotal || own.vsync_end > own.vtotal;
    });
    for (const QuantityInfo& row : timing_and_scan_rows) {
        Bounds& span = limits[row.quantity].usual;
        // The kernel's repair of an advertised timing belongs to the span.
        if (const auto side = span.side_broken_by(reading_of(timing, row.quantity, exactness));
            side && is_own && (is_sync_repaired || !is_porch_or_sync(row.quantity))) {
            span[*side] = span_of({&timing, 1}, row.quantity)[*side];
        }
    }
    return limits;
}

} // namespace panelcheck
