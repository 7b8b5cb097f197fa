#include "panelcheck/suggest/refusal.hpp"

#include "panelcheck/base/text.hpp"

#include <fmt/format.h>

#include <cmath>

namespace panelcheck {
namespace {

double slowest_hz(const TimingSpace& space) {
    return rate_hz(space.clock_khz.allowed.low, space.horizontal.total.allowed.high,
                   space.vertical.total.allowed.high);
}

double fastest_hz(const TimingSpace& space) {
    return rate_hz(space.clock_khz.allowed.high, space.horizontal.total.allowed.low,
                   space.vertical.total.allowed.low);
}

bool slowest_is_published(const TimingSpace& space) {
    return space.clock_khz.has_published_min && space.horizontal.total.has_published_max &&
           space.vertical.total.has_published_max;
}

std::string describe_too_slow(const TimingSpace& space) {
    const std::string clock_mhz = short_number(space.clock_khz.allowed.low / 1000.0);
    const Freedom& across = space.horizontal.total;
    const Freedom& down = space.vertical.total;
    return fmt::format("{} is too fast even for {}, {} by {}",
                       space.clock_khz.has_published_min
                           ? "the minimum pixel clock of " + clock_mhz + " MHz"
                           : clock_mhz + " MHz, the slowest pixel clock worth trying,",
                       across.has_published_max && down.has_published_max
                           ? "the maximum totals"
                           : "the longest totals worth trying",
                       across.allowed.high, down.allowed.high);
}

std::string describe_too_fast(const TimingSpace& space) {
    const std::string clock_mhz = short_number(space.clock_khz.allowed.high / 1000.0);
    const Freedom& across = space.horizontal.total;
    const Freedom& down = space.vertical.total;
    return fmt::format("{} is too slow even for {}, {} by {}",
                       space.clock_khz.has_published_max
                           ? "the maximum pixel clock of " + clock_mhz + " MHz"
                           : "no limit on the pixel clock is published, and " + clock_mhz +
                                 " MHz, the most that the panel is known to take,",
                       across.has_published_min && down.has_published_min
                           ? "the minimum totals"
                           : "the shortest totals that it is known to take",
                       across.allowed.low, down.allowed.low);
}

// Where the clock and the line are all but fixed, whole lines leave gaps between the rates.
std::string describe_gap(const TimingSpace& space, double refresh_hz) {
    const int clock_khz = space.clock_khz.allowed.nearest(space.clock_khz.own);
    const int htotal = space.horizontal.total.allowed.nearest(space.horizontal.total.own);
    const int vtotal = static_cast<int>(
        std::clamp<double>(clock_khz * 1000.0 / refresh_hz / htotal, 1, max_timing_count));
    return fmt::format("the bounds on the clock ({} MHz) and the horizontal total ({}) leave only "
                       "whole lines to vary, which give {:.2f} Hz or {:.2f} Hz",
                       short_number(clock_khz / 1000.0), htotal,
                       rate_hz(clock_khz, htotal, vtotal + 1), rate_hz(clock_khz, htotal, vtotal));
}

} // namespace

std::string obstacle_to(double refresh_hz, const TimingSpace& space) {
    const Bounds& bounds = space.refresh_hz.published;
    if (const auto side = bounds.side_broken_by({Quantity::refresh, refresh_hz})) {
        const Bound bound = bounds[*side].value_or(Bound{});
        return fmt::format("the {}imum refresh rate is {} Hz, by {}", name_of(*side),
                           short_number(bound.value), info(bound.source).phrase);
    }
    if (refresh_hz < slowest_hz(space)) {
        return describe_too_slow(space);
    }
    return refresh_hz > fastest_hz(space) ? describe_too_fast(space)
                                          : describe_gap(space, refresh_hz);
}

std::string possible_rates(const TimingSpace& space, const std::vector<Timing>& own_timings) {
    const Range bounds = space.refresh_hz.figures();
    const double from_hz =
        std::ceil(std::max(slowest_hz(space), bounds.min.value_or(0)) * 100) / 100;
    const double top_hz = std::min(fastest_hz(space), bounds.max.value_or(fastest_hz(space)));
    double to_hz = std::floor(top_hz * 100) / 100;
    std::vector<std::string> own_rates;
    for (const Timing& own : own_timings) {
        own_rates.push_back(fmt::format("{:.2f} Hz", own.refresh_hz()));
        // The range must not end a hundredth below a rate that is named beside it.
        if (std::abs(own.refresh_hz() - top_hz) < 0.01) {
            to_hz = std::max(to_hz, own.refresh_hz());
        }
    }
    std::vector<std::string> parts;
    if (from_hz <= to_hz) {
        const bool has_floor = bounds.min || slowest_is_published(space);
        parts.push_back(has_floor
                            ? fmt::format("{:.2f} to {:.2f} Hz", from_hz, to_hz)
                            : fmt::format("up to {:.2f} Hz, with no published minimum", to_hz));
        if (bounds.typ && (!bounds.min || !bounds.max)) {
            parts.back() += fmt::format(" (those far from {} Hz may draw a warning)",
                                        short_number(*bounds.typ));
        }
    }
    if (!own_rates.empty()) {
        parts.push_back("the EDID's own " + join(own_rates, " and "));
    }
    return join(parts, "; ");
}

} // namespace panelcheck
