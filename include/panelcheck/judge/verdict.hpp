#pragma once

#include "panelcheck/base/finding.hpp"
#include "panelcheck/base/problem.hpp"
#include "panelcheck/edid/edid.hpp"
#include "panelcheck/panel/panel.hpp"
#include "panelcheck/timing/timing.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace panelcheck {

// In this order, the worst of several is their maximum.
enum class Verdict : std::uint8_t { unknown, pass, warn, fail };
// In the order in which reports list them.
inline constexpr std::array all_verdicts{Verdict::pass, Verdict::warn, Verdict::fail,
                                         Verdict::unknown};
enum class Role : std::uint8_t { active, given, advertised, measured };
inline constexpr std::size_t role_count = 4;
enum class LimitSource : std::uint8_t { none, edid, datasheet };
enum class Bound : std::uint8_t { none, min, max };

std::string_view name_of(Verdict verdict);
std::string_view name_of(Role role);
std::string_view name_of(LimitSource limits);
std::string_view name_of(Bound bound);
Verdict verdict_of(Status status);

// One figure against its limits, all at one pixel per clock.
struct Check {
    std::string_view id;   // a row's id, "interlace" or "doublescan"; a static string
    std::string_view unit; // a static string; empty for the two flags
    Status status = Status::pass;
    double value = 0;
    Range limits;
    Bound bound = Bound::none; // the side on which the value is out
    // Empty for a pass: "pixel clock 85.00 MHz is above the datasheet maximum of 80 MHz".
    std::string message;
    std::string waiver_reason;
};

// A delay or the backlight's frequency. One without a bound is only listed, as a note.
struct PowerCheck : Check {
    PowerBasis basis = PowerBasis::vbt;
    std::string origin;

    [[nodiscard]] bool is_judged() const { return limits.min || limits.max; }
};

struct ModeReport {
    Role role = Role::advertised;
    Verdict verdict = Verdict::unknown;
    Timing timing;                   // what was judged
    std::optional<Timing> requested; // the CRTC's mode, where `timing` is another
    std::string basis;  // "crtc", "inferred", "debugfs", "vblank", "edid", or a GivenMode's
    std::string origin; // file and line, in an image or a text
    std::string detail; // how the timing was established, for people
    std::vector<Check> checks;
    bool is_partial = false;  // `timing` has a true size and rate, and the least possible totals
    bool is_in_doubt = false; // so it is at best `warn`
};

struct OutputReport {
    std::string name;
    Verdict verdict = Verdict::unknown;
    const Panel* panel = nullptr; // lives in the database
    LimitSource limits = LimitSource::none;
    std::string why_limits;     // why this table applies, or why none does
    std::string why_unknown;    // for an `unknown` verdict: the reason, and what to try
    std::string why_unmeasured; // where a measurement was asked for and gave nothing to judge
    std::optional<Edid> edid;
    std::optional<Edid> original;  // the panel's own, where the user gave it
    bool is_override = false;      // `edid` does not come from the panel
    bool is_altered = false;       // `edid` differs from `original`
    std::vector<ModeReport> modes; // the advertised ones last
    std::vector<PowerCheck> power;
    std::vector<Finding> findings;
    bool fails_strict = false; // under --strict: a warning, no datasheet verdict or no measurement

    // The EDID that may vouch for a timing; null for none.
    [[nodiscard]] const Edid* witness() const;
    // Adds a note, unless it has that one already.
    void add_note(const char* id, std::string message);
    // The timing that matters cannot be judged.
    void give_up(const char* id, std::string reason);
};

enum ExitCode : int { exit_pass = 0, exit_violation = 1, exit_error = 2, exit_unjudged = 3 };

// What is known once every output has been judged.
struct Summary {
    std::array<std::size_t, 4> counts{}; // outputs, indexed by Verdict
    std::vector<Finding> findings;       // about the run as a whole
    std::vector<Problem> problems;       // inputs that could not be read
    bool fails_strict = false;
    bool is_incomplete = false; // a panel has a timing that was not judged, so the run cannot pass

    [[nodiscard]] std::size_t count(Verdict verdict) const {
        return counts.at(static_cast<std::size_t>(verdict));
    }
    [[nodiscard]] std::size_t output_count() const;
    [[nodiscard]] Verdict verdict() const;
    [[nodiscard]] ExitCode exit_code() const;
};

} // namespace panelcheck
