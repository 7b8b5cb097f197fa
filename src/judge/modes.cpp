#include "panelcheck/judge/modes.hpp"

#include "panelcheck/driver/driver.hpp"
#include "panelcheck/driver/wire.hpp"
#include "panelcheck/edid/mso.hpp"
#include "panelcheck/judge/checks.hpp"
#include "panelcheck/judge/kernel_list.hpp"
#include "panelcheck/judge/measured.hpp"
#include "panelcheck/judge/unlit.hpp"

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
        : report_(report), edid_(report.edid ? &*report.edid : nullptr) {
        const Connector* const connector = output.connector ? &*output.connector : nullptr;
        may_be_mso_ = edid_ != nullptr &&
                      (edid_->declares_mso || (connector != nullptr && connector->type == "eDP" &&
                                               driver_of(*connector).splits_edp_into_segments));
        if (may_be_mso_ && report.panel != nullptr) {
            widen_edid_to_table(*report.panel);
        }
    }

    void judge_active(const Connector& connector) {
        if (connector.activity != Activity::on || !connector.requested) {
            return explain_missing_mode(connector, report_);
        }
        const Timing& requested = connector.requested->timing;
        const WireTiming wire = active_wire_timing(connector, edid_);
        ModeReport mode{.role = Role::active,
                        .timing = wire.timing.value_or(requested),
                        .basis = "crtc",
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
        if (wire.evidence == Evidence::debugfs) {
            mode.basis = "debugfs";
        }
        const Timing sent = mode.timing;
        const Precision precision{wire.porches_known, wire.evidence != Evidence::rules};
        const auto check_like_sent = [&](const Timing& timing, Precision how) {
            std::vector<Check> checks = checks_for(timing, how, table_applies(sent, precision));
            if (report_.limits == LimitSource::edid &&
                kernel_vouches_for(timing, how, connector, *edid_)) {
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

    void judge_given(const GivenMode& given) {
        ModeReport mode{.role = Role::given,
                        .timing = given.timing,
                        .basis = given.basis,
                        .origin = given.origin,
                        .detail = given.detail};
        to_table_basis(mode);
        take_checks(mode, checks_for(mode.timing, {}, table_applies(mode.timing)));
        report_.modes.push_back(std::move(mode));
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
            // With no table the EDID is the only witness, and would be checked against itself.
            if (table_applies(timing)) {
                mode.checks = check_against_datasheet(timing, *report_.panel, edid_);
            }
            for (Check& check : mode.checks) {
                if (in_use_elsewhere && check.status == Status::fail) {
                    check.status = Status::warn;
                }
            }
        }
    }

private:
    void widen_edid_to_table(const Panel& panel) {
        if (const auto layout = mso_layout_for_table(*edid_, panel)) {
            widened_edid_ = *edid_;
            for (Timing& timing : widened_edid_.timings) {
                timing = layout->whole(timing);
            }
            edid_ = &widened_edid_;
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
        if (panel == nullptr || !is_beyond_table(timing, *panel, edid_, precision)) {
            return panel != nullptr;
        }
        report_.add_note(
            "beyond-table",
            fmt::format("the table describes {} Hz alone, so the EDID's own {} is judged by "
                        "the EDID",
                        panel->table_hz.value_or(0), size_and_rate(timing)));
        return false;
    }

    [[nodiscard]] std::vector<Check> checks_for(const Timing& timing, Precision precision,
                                                bool by_table) const {
        if (report_.limits == LimitSource::none) {
            return {};
        }
        return by_table ? check_against_datasheet(timing, *report_.panel, edid_, precision)
                        : check_against_edid(timing, *edid_, precision);
    }

    static void take_checks(ModeReport& mode, std::vector<Check> checks) {
        mode.verdict = checks.empty() ? Verdict::unknown : Verdict::pass;
        mode.checks = std::move(checks);
    }

    OutputReport& report_;
    const Edid* edid_; // on the table's basis
    Edid widened_edid_;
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
    judge.judge_advertised(output.connector || !output.given.empty() || output.is_image);

    if (report.limits == LimitSource::none && report.why_unknown.empty()) {
        report.give_up(
            "no-limits",
            "there is no table and no EDID timing to judge by; name a table with --panel "
            "(`panelcheck panels list` shows them)");
    } else if (report.modes.empty() && report.why_unknown.empty() && !output.is_image) {
        report.give_up("no-timing", "there is no timing to judge; give one with --mode");
    } else if (!output.given.empty() && report.limits != LimitSource::none) {
        report.why_unknown.clear(); // a given timing was judged, whatever the panel is doing
    } else if (report.limits == LimitSource::edid && !output.connector && !output.is_image) {
        report.add_note("soundness-only", "only the EDID's soundness was checked: it has no table, "
                                          "and no mode was given");
    }
}

} // namespace panelcheck
