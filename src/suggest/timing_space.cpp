#include "panelcheck/suggest/timing_space.hpp"

#include "panelcheck/judge/checks.hpp"
#include "panelcheck/limits/sources.hpp"

#include <cmath>

namespace panelcheck {
namespace {

// The most that display controllers commonly count to.
constexpr int longest_common_total = 8191;
constexpr int slowest_clock_khz = 10'000;
// Covers a clock generator's rounding and the usual spread spectrum.
constexpr double margin_ratio = 0.01;

int to_count(double figure) {
    return static_cast<int>(std::clamp<double>(std::round(figure), 0, max_timing_count));
}

int to_khz(double mhz) {
    return static_cast<int>(std::clamp<double>(std::round(mhz * 1000), 1, max_clock_khz));
}

std::optional<double> typical(const Range& range) {
    return range.empty() ? std::nullopt : std::optional(some_figure(range));
}

// A margin that the panel's own value does not keep is not asked of a suggestion either.
Interval with_margin(const Interval& allowed, int own) {
    const int margin =
        std::min(static_cast<int>(own * margin_ratio), (allowed.high - allowed.low) / 4);
    const int inside = allowed.nearest(own);
    return {std::min(allowed.low + margin, inside), std::max(allowed.high - margin, inside)};
}

class SpaceBuilder {
public:
    explicit SpaceBuilder(const PanelLimits& panel)
        : limits_(panel.general()), pixels_per_clock_(panel.pixels_per_clock()) {
        const bool has_size =
            is_in_table(limits_, Quantity::hactive) && is_in_table(limits_, Quantity::vactive);
        for (const Timing& timing : panel.own_timings()) {
            if (!timing.interlace && (has_size || timing.same_size(panel.own_timings().front())) &&
                verdict_of(check_timing(timing, limits_)) != Verdict::fail) {
                own_timings_.push_back(timing);
            }
        }
    }

    [[nodiscard]] std::optional<TimingSpace> build() const {
        const auto horizontal = axis(horizontal_rows, pixels_per_clock_);
        const auto vertical = axis(vertical_rows, 1);
        const auto own_mhz = own_figure(Quantity::clock);
        if (!horizontal || !vertical || !own_mhz) {
            return std::nullopt;
        }
        const Timing usual{.hsync_polarity = Polarity::negative,
                           .vsync_polarity = Polarity::negative};
        return TimingSpace{own_timings_.empty() ? usual : own_timings_.front(), clock(*own_mhz),
                           *horizontal, *vertical, limits_[Quantity::refresh]};
    }

private:
    [[nodiscard]] Range limits(Quantity quantity) const { return limits_[quantity].figures(); }

    [[nodiscard]] std::optional<double> own_figure(Quantity quantity) const {
        return own_timings_.empty() ? typical(limits(quantity))
                                    : measure(own_timings_.front(), quantity);
    }

    [[nodiscard]] Freedom clock(double own_mhz) const {
        const Range bounds = limits(Quantity::clock);
        // Beyond this, a side that has no bound draws a warning.
        Range quiet = span_of(own_timings_, Quantity::clock).figures();
        if (bounds.typ) {
            quiet.min =
                std::min(quiet.min.value_or(own_mhz), *bounds.typ * (1 - typical_tolerance_ratio));
            quiet.max =
                std::max(quiet.max.value_or(own_mhz), *bounds.typ * (1 + typical_tolerance_ratio));
        }
        const int quiet_low = to_khz(quiet.min.value_or(own_mhz));
        const int quiet_high = to_khz(quiet.max.value_or(own_mhz));
        Freedom freedom{
            .own = to_khz(own_mhz),
            .allowed = {bounds.min ? to_khz(*bounds.min) : std::min(slowest_clock_khz, quiet_low),
                        bounds.max ? to_khz(*bounds.max) : quiet_high},
            .has_published_min = bounds.min.has_value(),
            .has_published_max = bounds.max.has_value()};
        freedom.roomy = with_margin(freedom.allowed, freedom.own);
        if (!bounds.min) {
            freedom.roomy.low = quiet_low;
        }
        if (const auto& most = limits_[Quantity::clock].published.max;
            most ? !is_table(most->source) : !is_in_table(limits_, Quantity::clock)) {
            freedom.roomy.high = quiet_high;
        }
        return freedom;
    }

    [[nodiscard]] std::optional<AxisSpace> axis(const AxisRows& rows, int step) const {
        const auto active = own_figure(rows.active);
        if (!active || *active < 1) {
            return std::nullopt;
        }
        AxisSpace space{.active = to_count(*active), .step = step};
        int own_by_parts = space.active;
        bool parts_have_minima = true;
        const std::array part_rows{rows.front, rows.sync, rows.back};
        for (std::size_t i = 0; i < part_rows.size(); ++i) {
            const Range bounds = limits(part_rows.at(i));
            Freedom& part = space.parts.at(i);
            part.allowed = {bounds.min ? to_count(*bounds.min) : step,
                            to_count(bounds.max.value_or(max_timing_count))};
            // With no figure to go by, the porches and sync of CVT's reduced blanking.
            constexpr std::array<std::array<int, 3>, 2> usual{{{48, 32, 80}, {3, 5, 23}}};
            const int fallback = usual.at(rows.active == Quantity::hactive ? 0 : 1).at(i);
            part.own =
                part.allowed.nearest(to_count(own_figure(part_rows.at(i)).value_or(fallback)));
            own_by_parts += part.own;
            parts_have_minima = parts_have_minima && bounds.min;
        }
        const auto& [front, sync, back] = space.parts;
        const Range both = limits(rows.sync_back);
        space.sync_back =
            Interval{to_count(both.min.value_or(0)), to_count(both.max.value_or(max_timing_count))}
                .within(
                    {sync.allowed.low + back.allowed.low, sync.allowed.high + back.allowed.high});
        const Interval by_parts{space.active + front.allowed.low + space.sync_back.low,
                                space.active + front.allowed.high + space.sync_back.high};
        own_by_parts += space.sync_back.nearest(sync.own + back.own) - sync.own - back.own;
        const auto own_blank = own_figure(rows.blank);
        const int own = to_count(
            own_figure(rows.total).value_or(own_blank ? *active + *own_blank : own_by_parts));

        const Range total = limits(rows.total);
        const Range blank = limits(rows.blank);
        const Range own_span = span_of(own_timings_, rows.total).figures();
        const bool has_minimum = total.min || blank.min || parts_have_minima;
        space.total.own = std::max(own, 1);
        space.total.allowed = {
            std::max({by_parts.low, to_count(total.min.value_or(0)),
                      to_count(*active + blank.min.value_or(0)),
                      has_minimum ? 0 : to_count(own_span.min.value_or(own))}),
            std::min({by_parts.high, to_count(total.max.value_or(max_timing_count)),
                      to_count(*active + blank.max.value_or(max_timing_count)),
                      std::max(longest_common_total, to_count(own_span.max.value_or(own)))})};
        space.total.has_published_min = has_minimum;
        space.total.has_published_max = total.max || blank.max || by_parts.high < max_timing_count;
        space.total.roomy = is_in_table(limits_, rows.total) || own_timings_.empty()
                                ? with_margin(space.total.allowed, own)
                                : Interval{to_count(own_span.min.value_or(own)),
                                           to_count(own_span.max.value_or(own))};
        return space;
    }

    Limits limits_;
    int pixels_per_clock_;
    std::vector<Timing> own_timings_;
};

} // namespace

std::optional<TimingSpace> timing_space(const PanelLimits& limits) {
    return SpaceBuilder(limits).build();
}

} // namespace panelcheck
