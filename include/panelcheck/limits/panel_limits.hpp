#pragma once

#include "panelcheck/edid/edid.hpp"
#include "panelcheck/limits/limit.hpp"

#include <optional>
#include <span>

namespace panelcheck {

// All that limits one panel. This is the one place where sources are chosen, and the judge and
// `suggest` see only what comes of it.
class PanelLimits {
public:
    // Either may be null, and both must outlive this. The EDID is the panel's own, and no override.
    PanelLimits(const Panel* table, const Edid* edid);

    // The best source that limits a timing; nothing where none does.
    [[nodiscard]] std::optional<Source> timing_source() const;
    [[nodiscard]] bool has_timing_table() const { return has_timing_table_; }
    [[nodiscard]] std::span<const Timing> own_timings() const;
    [[nodiscard]] int pixels_per_clock() const;

    // What holds whatever the timing, with the delays and the backlight.
    [[nodiscard]] Limits general() const;
    [[nodiscard]] Limits for_timing(const Timing& timing,
                                    Exactness exactness = Exactness::exact) const {
        return for_timing(timing, exactness, timing);
    }
    // For what was measured of the mode that is sent.
    [[nodiscard]] Limits for_timing(const Timing& timing, Exactness exactness,
                                    const Timing& sent) const;
    // For single frames under variable refresh.
    [[nodiscard]] Limit variable_refresh() const;

    // Whether the table is silent on this timing: it does not describe the rate, and the EDID
    // advertises the timing at the table's size. A bound that it breaks then gives way to the EDID.
    [[nodiscard]] bool is_beyond_table(const Timing& timing, Exactness exactness) const;

private:
    [[nodiscard]] Limits of_table() const;
    [[nodiscard]] Limits of_range() const;

    const Panel* table_;
    const Edid* edid_; // null too where it has no timing
    bool has_timing_table_;
};

} // namespace panelcheck
