#include "panelcheck/judge/modes.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/driver/driver.hpp"
#include "panelcheck/driver/wire.hpp"
#include "panelcheck/edid/mso.hpp"
#include "panelcheck/judge/checks.hpp"
#include "panelcheck/judge/kernel_list.hpp"
#include "panelcheck/judge/measured.hpp"
#include "panelcheck/judge/size_and_rate.hpp"
#include "panelcheck/judge/unlit.hpp"
#include "panelcheck/panel/axis_rows.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck {
namespace {

std::optional<MsoLayout> mso_layout_for_table(const Edid& edid, const Panel& panel) {
    const auto size = [&](Quantity quantity) {
        return static_cast<int>(
            std::min<double>(panel.limits(quantity).typ.value_or(0), max_timing_count));
    };
    return mso_layout(edid, size(Quantity::hactive), size(Quantity::vactive));
}

class ModeJudge {
public:
    ModeJudge(const Output& output, OutputReport& report)
        : output_(output), report_(report), edid_(report.edid ? &*report.edid : nullptr),
          witness_(report.witness()) {
        const Connector* const connector = output.connector ? &*output.connector : nullptr;
        may_be_mso_ = edid_ != nullptr &&
                      (edid_->declares_mso || (connector != nullptr && connector->type == "eDP" &&
                                               driver_of(*connector).splits_edp_into_segments));
        if (may_be_mso_ && report.panel != nullptr) {
            widen_edid_to_table(*report.panel);
        }
    }

    void judge_active(const Connector& connector) {
        if (connector.requested_rate) {
            return judge_active_rate(connector, *connector.requested_rate);
        }
        if (connector.activity != Activity::on || !connector.requested) {
            return output_.why_unjudged.empty() ? explain_missing_mode(connector, report_) : void();
        }
        const Timing& requested = connector.requested->timing;
        const WireTiming wire = sent_by(connector);
        ModeReport mode{.role = Role::active,
                        .timing = wire.timing.value_or(requested),
                        .basis = "crtc",
                        .origin = output_.origin,
                        .detail = wire.reason};
        if (!wire.timing) {
            report_.modes.push_back(std::move(mode));
            report_.give_up("timing-unknown", wire.reason);
            return judge_measurement(connector, {}, report_);
        }
        to_table_basis(mode);
        if (mode.timing != requested) {
            mode.requested = requested;
            mode.basis = "inferred";
        }
        if (wire.basis == WireBasis::debugfs) {
            mode.basis = "debugfs";
        }
        const Timing sent = mode.timing;
        const Precision precision{wire.porches_known, wire.basis != WireBasis::rules};
        const auto check_like_sent = [&](const Timing& timing, Precision how) {
            std::vector<Check> checks = checks_for(timing, how, table_applies(sent, precision));
            if (report_.limits == LimitSource::edid && !report_.is_altered &&
                kernel_vouches_for(timing, how, connector, *witness_)) {
                excuse(checks, Status::warn, ", but the kernel lists this mode for the display");
            }
            return checks;
        };
        take_checks(mode, check_like_sent(sent, precision));
        if (connector.varies_refresh()) {
            report_.add_note(
                "variable-refresh",
                "variable refresh is on: the judged timing is the fastest case, and frames "
                "may be stretched down to the panel's lowest rate");
        }
        report_.modes.push_back(std::move(mode));
        judge_measurement(connector, {sent, wire.fixed_modes, check_like_sent}, report_);
    }

    void judge_given(const GivenMode& given) { report_.modes.push_back(judged(given)); }

    // With a black screen, one can paste only after switching back.
    void note_added(const GivenMode& added) {
        const ModeReport mode = judged(added);
        std::vector<std::string> faults;
        for (const Check& check : mode.checks) {
            if (check.status >= Status::warn) {
                faults.push_back(check.message);
            }
        }
        if (!faults.empty()) {
            report_.add_note(
                "added-mode",
                fmt::format("{}: {} was {}, and is not in use. If it were: {}", added.origin,
                            added.rate ? added.rate->text() : modeline_figures(added.timing),
                            added.detail, join(faults, "; ")));
        }
    }

    // `in_use_elsewhere`: another timing is the one that matters, so these can only warn.
    void judge_advertised(bool in_use_elsewhere) {
        if (edid_ == nullptr) {
            return;
        }
        for (const Timing& timing : edid_->timings) {
            ModeReport& mode = report_.modes.emplace_back(ModeReport{.role = Role::advertised,
                                                                     .verdict = Verdict::pass,
                                                                     .timing = timing,
                                                                     .basis = "edid"});
            // With no table, the panel's own timings would be checked against themselves.
            if (const bool by_table = table_applies(timing);
                by_table || witness_ == nullptr || !is_advertised(timing, *witness_)) {
                take_checks(mode, checks_for(timing, {}, by_table));
            }
            for (Check& check : mode.checks) {
                if (in_use_elsewhere && check.status == Status::fail) {
                    check.status = Status::warn;
                }
            }
        }
    }

private:
    // Where a text shows no more than one mode, only the table can say that it is not scaled.
    [[nodiscard]] WireTiming sent_by(const Connector& connector) const {
        WireTiming wire = active_wire_timing(connector, edid_);
        const Panel* const panel = report_.panel;
        if (wire.timing || output_.origin.empty() || edid_ != nullptr || !connector.modes.empty()) {
            return wire;
        }
        const Timing asked = connector.requested.value_or(Mode{}).timing;
        if (panel != nullptr && panel->limits(Quantity::hactive).typ == asked.hactive &&
            panel->limits(Quantity::vactive).typ == asked.vactive && !connector.scales() &&
            driver_of(connector).custom_timings != CustomTimings::replaced) {
            return {asked, "the requested timing"};
        }
        return {std::nullopt, "the driver may send the panel's native mode instead, which the text "
                              "does not show; add the EDID to it, or give that with --edid"};
    }

    void judge_active_rate(const Connector& connector, const SizeAndRate& shown) {
        const auto own = edid_ != nullptr ? advertised_timing(shown, *edid_) : std::nullopt;
        Connector assumed = connector;
        assumed.requested_rate.reset();
        assumed.requested = Mode{.timing = own.value_or(stand_in_for(shown, edid_)),
                                 .driver = own.has_value(),
                                 .userdef = !own};
        const WireTiming wire = sent_by(assumed);
        if (own || (wire.timing && wire.timing != assumed.requested->timing)) {
            judge_active(assumed);
            ModeReport& mode = report_.modes.back();
            mode.basis = "inferred";
            mode.requested.reset();
            mode.detail = fmt::format("the text shows {}{}", shown.text(),
                                      own && wire.timing == assumed.requested->timing
                                          ? ", which is this timing of the EDID"
                                          : "; " + mode.detail);
            return;
        }
        ModeReport mode = partial_mode(shown, wire.timing.has_value());
        mode.role = Role::active;
        mode.origin = output_.origin;
        report_.modes.push_back(std::move(mode));
        if (!wire.timing) {
            report_.give_up("timing-unknown", wire.reason);
        }
    }

    [[nodiscard]] ModeReport partial_mode(const SizeAndRate& shown, bool is_sent = true) const {
        ModeReport mode = judge_size_and_rate(shown, report_.panel, witness_);
        take_checks(mode, is_sent ? std::move(mode.checks) : std::vector<Check>{});
        return mode;
    }

    ModeReport judged(const GivenMode& given) {
        const auto own =
            given.rate && edid_ != nullptr ? advertised_timing(*given.rate, *edid_) : std::nullopt;
        ModeReport mode{.timing = own.value_or(given.timing),
                        .basis = own ? "edid" : given.basis,
                        .detail = own ? "the EDID's timing of that size and rate" : given.detail};
        if (given.rate && !own) {
            mode = partial_mode(*given.rate);
        } else {
            to_table_basis(mode);
            take_checks(mode, checks_for(mode.timing, {}, table_applies(mode.timing)));
        }
        mode.role = Role::given;
        mode.origin = given.origin;
        return mode;
    }

    void widen_edid_to_table(const Panel& panel) {
        if (const auto layout = mso_layout_for_table(*edid_, panel)) {
            const auto widened = [&](const Edid& edid, Edid& copy) {
                copy = edid;
                for (Timing& timing : copy.timings) {
                    timing = layout->whole(timing);
                }
                return &copy;
            };
            edid_ = widened(*edid_, widened_edid_);
            witness_ = witness_ != nullptr ? widened(*witness_, widened_witness_) : nullptr;
            report_.add_note(
                "mso", fmt::format("the EDID describes one of {} segments (MSO); its timings are "
                                   "judged at the table's full width",
                                   layout->segments));
        }
    }

    void to_table_basis(ModeReport& mode) {
        const auto layout = may_be_mso_
                                ? mso_layout(*edid_, mode.timing.hactive, mode.timing.vactive)
                                : std::nullopt;
        if (layout) {
            mode.timing = layout->segment(mode.timing);
            report_.add_note(
                "mso", fmt::format("the panel is driven as {} segments (MSO); the timing of one is "
                                   "judged, as the EDID describes it",
                                   layout->segments));
        }
    }

    bool table_applies(const Timing& timing, Precision precision = {}) {
        const Panel* const panel = report_.panel;
        if (panel == nullptr || !is_beyond_table(timing, *panel, witness_, precision)) {
            return panel != nullptr;
        }
        const double table_hz =
            table_rate_hz(*panel).value_or(witness_->timings.front().refresh_hz());
        report_.add_note("beyond-table",
                         fmt::format("the table describes {} Hz {}, so the EDID's own {} is "
                                     "judged by the EDID",
                                     short_number(table_hz, panel->table_hz ? 3 : 0),
                                     panel->table_hz ? "alone" : "and has no minimum rate",
                                     size_and_rate(timing)));
        return false;
    }

    [[nodiscard]] std::vector<Check> checks_for(const Timing& timing, Precision precision,
                                                bool by_table) const {
        if (report_.limits == LimitSource::none) {
            return {};
        }
        return by_table ? check_against_datasheet(timing, *report_.panel, witness_, precision)
                        : check_against_edid(timing, *witness_, precision);
    }

    static void take_checks(ModeReport& mode, std::vector<Check> checks) {
        mode.verdict = checks.empty() ? Verdict::unknown : Verdict::pass;
        mode.checks = std::move(checks);
    }

    const Output& output_;
    OutputReport& report_;
    // Both on the table's basis. The driver goes by the first, and the limits by the second.
    const Edid* edid_;
    const Edid* witness_;
    Edid widened_edid_;
    Edid widened_witness_;
    bool may_be_mso_ = false;
};

} // namespace

void judge_modes(const Output& output, OutputReport& report) {
    report.modes.reserve(2 + output.given.size() + (report.edid ? report.edid->timings.size() : 0));
    ModeJudge judge(output, report);
    if (output.connector) {
        judge.judge_active(*output.connector);
    }
    for (const GivenMode& given : output.given) {
        judge.judge_given(given);
    }
    for (const GivenMode& added : output.added) {
        judge.note_added(added);
    }
    const Activity activity = output.connector ? output.connector->activity : Activity::not_shown;
    const bool has_mode =
        activity != Activity::not_shown || !output.given.empty() || output.is_image;
    judge.judge_advertised(has_mode);
    if (std::ranges::any_of(report.modes, [](const ModeReport& mode) {
            return mode.is_in_doubt && mode.verdict != Verdict::unknown;
        })) {
        report.findings.push_back({"blanking-not-judged", Status::warn,
                                   "a size and a rate that the EDID does not advertise leave the "
                                   "blanking unjudged; `panelcheck --once` reads all of a timing"});
    }
    if (!output.why_unjudged.empty()) {
        report.give_up("mode-not-judged", output.why_unjudged);
    }

    // What the user typed is what is asked about, whatever the panel is doing.
    const bool was_typed = std::ranges::any_of(
        output.given, [](const GivenMode& given) { return given.origin.empty(); });
    const bool is_off = activity == Activity::disabled && output.why_unjudged.empty();
    if (report.limits == LimitSource::none) {
        const bool is_explained = report.is_override && report.witness() == nullptr;
        if (report.why_unknown.empty() && !is_explained) {
            report.give_up(
                "no-limits",
                "there is no table and no EDID timing to judge by; name a table with --panel "
                "(`panelcheck panels list` shows them)");
        }
    } else if (report.modes.empty() && report.why_unknown.empty() && !output.is_image) {
        report.give_up("no-timing", "there is no timing to judge; give one with --mode");
    } else if (was_typed || (is_off && !output.given.empty())) {
        report.why_unknown.clear();
    } else if (report.limits == LimitSource::edid && !has_mode && !report.is_altered) {
        report.add_note("soundness-only", "only the EDID's soundness was checked: it has no table, "
                                          "and no mode was given");
    }
}

} // namespace panelcheck
