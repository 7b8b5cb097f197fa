#include "panelcheck/judge/modes.hpp"

#include "panelcheck/driver/driver.hpp"
#include "panelcheck/driver/wire.hpp"
#include "panelcheck/edid/mso.hpp"
#include "panelcheck/judge/checks.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck {
namespace {

void add_note(OutputReport& report, const char* id, std::string message) {
    Finding note{id, Status::note, std::move(message)};
    if (std::find(report.findings.begin(), report.findings.end(), note) == report.findings.end()) {
        report.findings.push_back(std::move(note));
    }
}

void give_up(OutputReport& report, const char* id, std::string reason) {
    report.why_unknown = reason;
    add_note(report, id, std::move(reason));
}

void explain_inactive(const Connector& connector, OutputReport& report) {
    switch (connector.activity) {
    case Activity::blanked:
        return give_up(report, "display-off", "the screen is blanked; wake it and check again");
    case Activity::gpu_asleep:
        return give_up(report, "gpu-asleep",
                       "its GPU is asleep, and panelcheck does not wake it; check again while the "
                       "panel is lit");
    case Activity::denied:
        return give_up(report, "no-permission",
                       "no permission to read the mode (" + connector.error +
                           "); join the video group, or use sudo");
    case Activity::unreadable:
        return give_up(report, "card-unreadable",
                       "the mode could not be read (" + connector.error + "); check again");
    case Activity::on:
    case Activity::disabled:
        return give_up(report, "display-off",
                       "the panel is off: its lid is closed, or no mode is set yet; light it, or "
                       "use --wait");
    }
}

// Stretching the frame within the published range is what such a panel is built for.
bool is_variable_refresh_stretch(const Timing& timing, const Edid& edid) {
    const Range range = trusted_edid_limits(edid, Quantity::refresh);
    return range.min &&
           broken_bound(Quantity::refresh, timing.refresh_hz(), range) == Bound::none &&
           std::any_of(edid.timings.begin(), edid.timings.end(), [&](const Timing& own) {
               return own.same_size(timing) && own.same_scan(timing) &&
                      own.clock_khz == timing.clock_khz && own.htotal == timing.htotal &&
                      own.vtotal < timing.vtotal;
           });
}

// The kernel mends some EDIDs by a list of quirks, and knows modes that this reader does not.
bool is_kernel_reading_of_edid(const Timing& timing, const Connector& connector, const Edid& edid) {
    return std::any_of(connector.modes.begin(), connector.modes.end(), [&](const Mode& mode) {
        return mode.driver && !mode.userdef && mode.timing == timing &&
               (connector.is_external() ||
                (mode.preferred && timing.same_size(edid.timings.front())));
    });
}

std::optional<MsoLayout> mso_layout_for_table(const Edid& edid, const Panel& panel) {
    const auto size = [&](Quantity quantity) {
        return static_cast<int>(
            std::min<double>(panel.limits(quantity).typ.value_or(0), max_timing_count));
    };
    return mso_layout(edid, size(Quantity::hactive), size(Quantity::vactive));
}

void soften_warnings(std::vector<Check>& checks, std::string_view because) {
    for (Check& check : checks) {
        if (check.status == Status::warn) {
            check.status = Status::note;
            check.message += because;
        }
    }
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
            return explain_inactive(connector, report_);
        }
        const Timing& requested = connector.requested->timing;
        const WireTiming wire = wire_timing(connector, *connector.requested, edid_);
        ModeReport mode{.role = Role::active,
                        .timing = wire.timing.value_or(requested),
                        .basis = "crtc",
                        .detail = wire.reason};
        if (!wire.timing) {
            report_.modes.push_back(std::move(mode));
            return give_up(report_, "timing-unknown", wire.reason);
        }
        to_table_basis(mode);
        if (mode.timing != requested) {
            mode.requested = requested;
            mode.basis = "inferred";
        }
        check(mode, wire.porches_known);
        if (report_.limits == LimitSource::edid) {
            excuse_by_driver(mode, connector);
        }
        if (connector.vrr_capable && connector.vrr_enabled) {
            add_note(report_, "variable-refresh",
                     "variable refresh is on: the judged timing is the fastest case, and frames "
                     "may be stretched down to the panel's lowest rate");
        }
        report_.modes.push_back(std::move(mode));
    }

    void judge_given(const GivenMode& given) {
        ModeReport mode{.role = Role::given,
                        .timing = given.timing,
                        .basis = given.basis,
                        .origin = given.origin,
                        .detail = given.detail};
        to_table_basis(mode);
        check(mode, true);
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
            add_note(report_, "mso",
                     fmt::format("the EDID describes one of {} segments (MSO); its timings are "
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
            add_note(report_, "mso",
                     fmt::format("the panel is driven as {} segments (MSO); the timing of one is "
                                 "judged, as the EDID describes it",
                                 layout->segments));
        }
    }

    bool table_applies(const Timing& timing) {
        const Panel* const panel = report_.panel;
        if (panel == nullptr || !is_beyond_table(timing, *panel, edid_)) {
            return panel != nullptr;
        }
        add_note(report_, "beyond-table",
                 fmt::format("the table describes {} Hz alone, so the EDID's own {} is judged by "
                             "the EDID",
                             panel->table_hz.value_or(0), size_and_rate(timing)));
        return false;
    }

    void check(ModeReport& mode, bool porches_known) {
        if (report_.limits == LimitSource::none) {
            return;
        }
        mode.checks =
            table_applies(mode.timing)
                ? check_against_datasheet(mode.timing, *report_.panel, edid_, porches_known)
                : check_against_edid(mode.timing, *edid_);
        mode.verdict = Verdict::pass;
    }

    void excuse_by_driver(ModeReport& mode, const Connector& connector) const {
        if (is_kernel_reading_of_edid(mode.timing, connector, *edid_)) {
            soften_warnings(mode.checks, ", but the kernel lists this mode for the display");
        } else if (connector.vrr_capable && is_variable_refresh_stretch(mode.timing, *edid_)) {
            soften_warnings(mode.checks, ", but within the panel's variable refresh range");
        }
    }

    OutputReport& report_;
    const Edid* edid_; // on the table's basis
    Edid widened_edid_;
    bool may_be_mso_ = false;
};

} // namespace

void judge_modes(const Output& output, OutputReport& report) {
    report.modes.reserve(1 + output.given.size() + (report.edid ? report.edid->timings.size() : 0));
    ModeJudge judge(output, report);
    if (output.connector) {
        judge.judge_active(*output.connector);
    }
    for (const GivenMode& given : output.given) {
        judge.judge_given(given);
    }
    judge.judge_advertised(output.connector || !output.given.empty() || output.is_image);

    if (report.limits == LimitSource::none && report.why_unknown.empty()) {
        give_up(report, "no-limits",
                "there is no table and no EDID timing to judge by; name a table with --panel "
                "(`panelcheck panels list` shows them)");
    } else if (report.modes.empty() && report.why_unknown.empty() && !output.is_image) {
        give_up(report, "no-timing", "there is no timing to judge; give one with --mode");
    } else if (!output.given.empty() && report.limits != LimitSource::none) {
        report.why_unknown.clear(); // a given timing was judged, whatever the panel is doing
    }
}

} // namespace panelcheck
