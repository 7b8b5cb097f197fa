#pragma once

#include "panelcheck/edid/edid.hpp"
#include "panelcheck/limits/limit.hpp"

#include <span>
#include <vector>

// One function for each source of limits, and the one that merges them.
namespace panelcheck {

Limits datasheet_limits(const Panel& panel);

// Of a driver's `display_timing`s, or of a tree's timing node. None where no value has a range.
Limits range_limits(std::span<const TimingRanges> ranges, Source source);

// The part of those two that they share: a row with this bound on each side that has a value.
Limit limit_of_row(Quantity quantity, const Range& values, const Bound& min, const Bound& max);

// For a table that states no rate: far from those that its typical values give, one is doubtful.
Bounds near_implied_rates(double least_hz, double most_hz, Source source);

// The EDID's range limits, less any that one of its own timings breaks.
Limits edid_range_limits(const Edid& edid);

// What the EDID's timings say of this one. The EDID has at least one.
Limits edid_timing_limits(const Edid& edid, const Timing& timing, Exactness exactness);

// What a driver's fixed modes say of it. There is at least one.
Limits fixed_mode_limits(std::span<const Timing> modes, const Timing& timing);

// Each side of each quantity takes its bound from the best source that has one, in whatever order
// they come. What is only usual for the panel counts where no table speaks of the quantity.
Limits merge(std::span<const Limits> sources);

// Doubts a rate or a blanking that is absurdly low where nothing bounds it, unless one of the
// panel's `own` timings is as low.
void add_last_resorts(Limits& limits, const Timing& timing, std::span<const Timing> own,
                      Source source);

// Whether a table has a row for the quantity, or rows that imply it.
bool is_in_table(const Limits& limits, Quantity quantity);

// An EDID states its range in whole Hz.
inline constexpr double edid_range_slack_hz = 1;
inline constexpr double edid_read_back_ratio = 0.01;

// How far a clock that is known so may lie from that of an EDID's timing, and still be it.
constexpr double edid_clock_ratio(Exactness exactness) {
    return exactness == Exactness::read_back ? edid_read_back_ratio : 0;
}

// From the least to the greatest value among a panel's own timings; open for none.
Bounds span_of(std::span<const Timing> timings, Quantity quantity,
               Source source = Source::edid_timings);

// Monitors list most of their modes by size and rate alone, which leaves the blanking unsaid.
bool is_only_named(const Timing& timing, const Edid& edid, Exactness exactness);

} // namespace panelcheck
