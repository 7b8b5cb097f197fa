#include "panelcheck/suggest/suggest.hpp"

#include "panelcheck/suggest/refusal.hpp"

#include <cmath>
#include <limits>

namespace panelcheck {
namespace {

// A longer frame is what panels take most readily, and another line length least.
constexpr double vtotal_weight = 1;
constexpr double clock_weight = 4;
constexpr double htotal_weight = 6;
// A film judders at 47.99 Hz, so the exact rate is worth a step or two of the clock.
constexpr double cost_per_hz_missed = 1;
// Leaving the roomy range outweighs any distance from the panel's own timing.
constexpr double cramped_cost = 100;

struct Candidate {
    int clock_khz = 0;
    int htotal = 0;
    int vtotal = 0;
    double cost = std::numeric_limits<double>::infinity();
};

double cost_of(int value, const Freedom& freedom, double weight) {
    const double own = freedom.own;
    const int beyond_roomy = std::abs(value - freedom.roomy.nearest(value));
    return weight * std::abs(value - own) / own +
           (beyond_roomy > 0 ? cramped_cost * (1 + beyond_roomy / own) : 0);
}

int to_int(double value) {
    return static_cast<int>(std::clamp<double>(value, 0, max_clock_khz));
}

void consider(const TimingSpace& space, double refresh_hz, int htotal, int vtotal,
              Candidate& best) {
    const double pixels = static_cast<double>(htotal) * vtotal;
    const Bounds& allowed_hz = space.refresh_hz.published;
    const double exact_khz = refresh_hz * pixels / 1000;
    const int step_below = to_int(exact_khz / clock_slack_khz) * clock_slack_khz;
    for (const int wanted_khz :
         {space.clock_khz.own, step_below, step_below + clock_slack_khz, to_int(exact_khz + 0.5)}) {
        const int clock_khz = space.clock_khz.allowed.nearest(wanted_khz);
        const double hz = clock_khz * 1000.0 / pixels;
        // A hair inside the tolerance, so that it also holds for the rate as it is printed.
        if (std::abs(hz - refresh_hz) > suggestion_tolerance_hz - 0.0005) {
            continue;
        }
        const bool leans_on_slack = (allowed_hz.min && hz < allowed_hz.min->value) ||
                                    (allowed_hz.max && hz > allowed_hz.max->value);
        const double cost = cost_of(clock_khz, space.clock_khz, clock_weight) +
                            cost_of(htotal, space.horizontal.total, htotal_weight) +
                            cost_of(vtotal, space.vertical.total, vtotal_weight) +
                            std::abs(hz - refresh_hz) * cost_per_hz_missed +
                            (clock_khz % clock_slack_khz != 0 ? 0.01 : 0) +
                            (leans_on_slack ? 0.02 : 0);
        if (cost < best.cost) {
            best = {clock_khz, htotal, vtotal, cost};
        }
    }
}

// For one line length, the cost bends only where the clock or the frame length meets one of its
// marks, so those are the only frame lengths worth trying.
Candidate search(const TimingSpace& space, double refresh_hz) {
    Candidate best;
    const Freedom& clock = space.clock_khz;
    const Freedom& lines = space.vertical.total;
    const AxisSpace& across = space.horizontal;
    for (int htotal = across.total.allowed.low; htotal <= across.total.allowed.high; ++htotal) {
        if (htotal % across.step != 0 ||
            cost_of(htotal, across.total, htotal_weight) >= best.cost) {
            continue;
        }
        const auto try_lines = [&](int vtotal) {
            consider(space, refresh_hz, htotal, lines.allowed.nearest(vtotal), best);
        };
        for (const int vtotal : {lines.own, lines.roomy.low, lines.roomy.high}) {
            try_lines(vtotal);
        }
        for (const int clock_khz : {clock.own, clock.roomy.low, clock.roomy.high, clock.allowed.low,
                                    clock.allowed.high}) {
            const int vtotal = to_int(clock_khz * 1000.0 / refresh_hz / htotal);
            try_lines(vtotal);
            try_lines(vtotal + 1);
        }
    }
    return best;
}

// The sync's start and end. Added blanking goes to the front porch, as variable refresh has it;
// what must go comes from the porches in proportion, and from the sync last.
std::pair<int, int> place_sync(const AxisSpace& axis, int total) {
    std::array<int, 3> size{axis.parts[0].own, axis.parts[1].own, axis.parts[2].own};
    const auto missing = [&] { return total - axis.active - size[0] - size[1] - size[2]; };
    const auto adjust = [&](std::size_t part, int change) {
        size.at(part) = axis.parts.at(part).allowed.nearest(size.at(part) + change);
    };
    if (missing() < 0) {
        const double front_share = size[0] / std::max(1.0, 1.0 * size[0] + size[2]);
        adjust(0, static_cast<int>(missing() * front_share) / axis.step * axis.step);
        adjust(2, missing());
    }
    for (const std::size_t part : {0U, 2U, 1U}) {
        adjust(part, missing());
    }
    // Where the panel counts from the start of sync, the front porch takes up the difference.
    const int blanking = total - axis.active;
    const auto& [front, sync, back] = axis.parts;
    const int sync_back =
        axis.sync_back.within({blanking - front.allowed.high, blanking - front.allowed.low})
            .nearest(size[1] + size[2]);
    const int sync_length =
        sync.allowed.within({sync_back - back.allowed.high, sync_back - back.allowed.low})
            .nearest(size[1]);
    return {total - sync_back, total - sync_back + sync_length};
}

Timing timing_of(const Candidate& candidate, const TimingSpace& space) {
    const auto [hsync_start, hsync_end] = place_sync(space.horizontal, candidate.htotal);
    const auto [vsync_start, vsync_end] = place_sync(space.vertical, candidate.vtotal);
    return {candidate.clock_khz,
            space.horizontal.active,
            hsync_start,
            hsync_end,
            candidate.htotal,
            space.vertical.active,
            vsync_start,
            vsync_end,
            candidate.vtotal,
            space.own.hsync_polarity,
            space.own.vsync_polarity};
}

// The panel's own timings that can be offered as they are.
std::vector<Timing> sound_own_timings(const PanelLimits& limits) {
    std::vector<Timing> sound;
    for (Timing timing : limits.own_timings()) {
        timing.hsync_end = std::min(timing.hsync_end, timing.htotal);
        timing.vsync_end = std::min(timing.vsync_end, timing.vtotal);
        const bool is_in_order =
            timing.hsync_start <= timing.hsync_end && timing.vsync_start <= timing.vsync_end;
        if (is_in_order && !timing.interlace && timing.same_size(limits.own_timings().front()) &&
            verdict_of(check_timing(timing, limits)) != Verdict::fail) {
            sound.push_back(timing);
        }
    }
    return sound;
}

} // namespace

Suggestion suggest_timing(double refresh_hz, const PanelLimits& limits) {
    const std::vector<Timing> own_timings = sound_own_timings(limits);
    for (const Timing& own : own_timings) {
        if (std::abs(own.refresh_hz() - refresh_hz) <= suggestion_tolerance_hz) {
            return {own, check_timing(own, limits)};
        }
    }
    const auto space = timing_space(limits);
    if (!space) {
        return {.obstacle = "neither a table nor an EDID gives the panel's size and clock"};
    }
    if (space->clock_khz.allowed.empty() || space->horizontal.total.allowed.empty() ||
        space->vertical.total.allowed.empty()) {
        return {.obstacle =
                    "the table's bounds contradict each other; see `panelcheck panels lint`"};
    }
    if (const Candidate best = search(*space, refresh_hz); best.clock_khz > 0) {
        const Timing timing = timing_of(best, *space);
        if (auto checks = check_timing(timing, limits); verdict_of(checks) != Verdict::fail) {
            return {timing, std::move(checks)};
        }
    }
    return {.obstacle = obstacle_to(refresh_hz, *space),
            .possible = possible_rates(*space, own_timings)};
}

std::optional<Timing> nearest_passing(const OutputReport& report) {
    // Another modeline is no cure for hardware that misses the clock of a good one.
    const auto failing = std::ranges::find_if(report.modes, [](const ModeReport& mode) {
        return mode.verdict == Verdict::fail && mode.role != Role::measured;
    });
    if (failing == report.modes.end()) {
        return std::nullopt;
    }
    const PanelLimits limits = report.identity.limits();
    const double failing_hz = failing->timing.refresh_hz();
    std::vector<double> rates;
    for (const Timing& own : sound_own_timings(limits)) {
        rates.push_back(own.refresh_hz());
    }
    if (const auto space = timing_space(limits)) {
        const Range named = space->refresh_hz.figures();
        for (const auto& rate : {named.min, named.typ, named.max}) {
            if (rate) {
                rates.push_back(*rate);
            }
        }
        rates.push_back(
            rate_hz(space->clock_khz.own, space->horizontal.total.own, space->vertical.total.own));
    }
    std::stable_sort(rates.begin(), rates.end(), [&](double a, double b) {
        return std::abs(a - failing_hz) < std::abs(b - failing_hz);
    });
    // To a user, 59.96 Hz and the panel's own 60.06 are the same rate, and its own timing is safer.
    const bool has_named_rate =
        !rates.empty() && std::abs(rates.front() - failing_hz) <= failing_hz * refresh_slack_ratio;
    if (failing_hz > 0) {
        rates.insert(rates.begin() + (has_named_rate ? 1 : 0), failing_hz);
    }
    for (const double rate : rates) {
        const Suggestion suggestion = suggest_timing(rate, limits);
        if (suggestion.timing && verdict_of(suggestion.checks) == Verdict::pass) {
            return suggestion.timing;
        }
    }
    return std::nullopt;
}

} // namespace panelcheck
