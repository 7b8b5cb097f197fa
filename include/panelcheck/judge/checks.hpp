#pragma once

#include "panelcheck/judge/verdict.hpp"

#include <vector>

namespace panelcheck {

// A "60 Hz" panel runs at 60.05.
inline constexpr double refresh_slack_ratio = 0.005;

// How exactly a timing is known.
struct Precision {
    bool porches_known = true;   // else porches and sync widths are not checked
    bool clock_was_read = false; // measured or read back from hardware, which never hits it exactly

    [[nodiscard]] double table_slack_ratio() const { return clock_was_read ? 0.005 : 0; }
    [[nodiscard]] double edid_slack_ratio() const { return clock_was_read ? 0.01 : 0; }
};

// The side of `limits` on which a value is out, once its quantity's slack is allowed for. The rate
// follows from the clock, so `clock_slack_ratio` adds to the slack of both.
Bound broken_bound(Quantity quantity, double value, const Range& limits,
                   double clock_slack_ratio = 0);

// From the least to the greatest figure among the timings; empty for none.
Range span_of(const std::vector<Timing>& timings, Quantity quantity);

// Among its timings and its named modes.
double fastest_advertised_hz(const Edid& edid);

// A table's row as it binds: an active size with only a typical figure is exact, and `table_hz`
// stands in for a missing typical rate.
Range binding_limits(const Panel& panel, Quantity quantity);

// Whether the table has nothing to say on this timing: it does not describe the rate, and the EDID
// advertises the timing at the table's size.
bool is_beyond_table(const Timing& timing, const Panel& panel, const Edid* edid,
                     Precision precision = {});

// The limits that the EDID publishes on the clock or the refresh rate, less any that one of its
// own timings breaks. Refresh limits are whole numbers and get 1 Hz of slack.
Range trusted_edid_limits(const Edid& edid, Quantity quantity);
// The same as broken_bound, for those limits.
Bound broken_edid_limit(Quantity quantity, double value, const Range& limits,
                        double clock_slack_ratio = 0);

// `edid` may be null.
std::vector<Check> check_against_datasheet(const Timing& timing, const Panel& panel,
                                           const Edid* edid, Precision precision = {});

// For a panel with no datasheet. The EDID has at least one timing.
std::vector<Check> check_against_edid(const Timing& timing, const Edid& edid,
                                      Precision precision = {});

Verdict verdict_of(const std::vector<Check>& checks);

// "85.00" for a clock or a rate, "1366" for a count.
std::string figure_text(Quantity quantity, double value);

// A check of this quantity that passes, to start from.
Check passing_check(const Timing& timing, Quantity quantity, const Range& limits);

// Sets the status and the message: "<label> <value> <unit> is above|below <limit_name> of <limit>".
void mark_out_of_range(Check& check, Quantity quantity, Status status, Bound bound,
                       std::string_view limit_name);

// Turns checks from `least` up into notes, and ends their messages with `because`.
void excuse(std::vector<Check>& checks, Status least, std::string_view because);

// Adds a check for interlace and one for doublescan, where the timing has them.
void add_scan_checks(const Timing& timing, Status status, std::vector<Check>& checks);

} // namespace panelcheck
