#include "panelcheck/judge/pipeline.hpp"

#include "panelcheck/base/encoding.hpp"
#include "panelcheck/base/text.hpp"
#include "panelcheck/driver/driver.hpp"
#include "panelcheck/judge/checks.hpp"
#include "panelcheck/judge/kernel_list.hpp"
#include "panelcheck/judge/modes.hpp"
#include "panelcheck/judge/power.hpp"
#include "panelcheck/judge/witness.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace panelcheck {
namespace {

// The panel's own EDID names it better than an override does.
const Edid* naming_edid(const OutputReport& report) {
    return report.original ? &*report.original : report.edid ? &*report.edid : nullptr;
}

void explain_match(const Identification& identity, OutputReport& report) {
    const Match& match = *identity.match;
    const std::string& model = identity.panel->model;
    const char* const own = report.is_altered ? "own " : "";
    if (match.id.empty()) {
        report.why_limits = fmt::format("the device tree names it as \"{}\"", match.compatible);
    } else if (match.timing) {
        report.why_limits = fmt::format(
            "its {}EDID has the id {}, no text, and this panel's first timing", own, match.id);
    } else {
        report.why_limits =
            fmt::format("its {}EDID has the id {} and the text \"{}\"", own, match.id, match.text);
    }
    if (!match.note.empty()) {
        report.findings.push_back({"match-note", Status::note, match.note});
    } else if (!match.text.empty() && fold_name(match.text) != fold_name(model)) {
        report.why_limits += ", which the file for " + model + " lists";
    }
}

void explain_no_table(const Output& output, const Identification& identity, OutputReport& report) {
    const Edid* const edid = naming_edid(report);
    if (edid == nullptr && !output.compatibles.empty()) {
        report.why_limits = fmt::format("no panel file matches the device tree's \"{}\"",
                                        output.compatibles.front());
        return;
    }
    if (edid == nullptr) {
        report.why_limits = output.edid.empty() ? "there is no EDID, and no table was named"
                                                : "the EDID cannot be read, and no table was named";
        return;
    }
    report.why_limits = "no panel file matches this EDID";
    if (identity.candidates.empty()) {
        return;
    }
    constexpr std::size_t most_named = 8;
    std::vector<std::string> models;
    for (std::size_t i = 0; i < std::min(identity.candidates.size(), most_named); ++i) {
        models.push_back(identity.candidates[i]->model);
    }
    report.findings.push_back(
        {"shared-id", Status::note,
         fmt::format("the id {} is also that of {}, but makers reuse ids and the rest of the EDID "
                     "differs; if the panel's label says so, use --panel",
                     edid->id, join(models, " and "))});
}

void add_source_findings(const Output& output, OutputReport& report) {
    report.findings.insert(report.findings.end(), output.findings.begin(), output.findings.end());
    if (report.edid) {
        const auto damage =
            damage_findings(*report.edid, output.connector ? &*output.connector : nullptr);
        report.findings.insert(report.findings.end(), damage.begin(), damage.end());
    } else if (!output.edid.empty()) {
        report.findings.push_back(
            {"edid-unreadable", Status::warn,
             fmt::format("the {} bytes given as the EDID are not one", output.edid.size())});
    }
}

std::string_view name_for_waivers(const OutputReport& report) {
    if (report.panel != nullptr) {
        return report.panel->model;
    }
    const Edid* const edid = naming_edid(report);
    return edid != nullptr ? std::string_view(edid->id) : std::string_view{};
}

void account_for_unjudged(const Output& output, WaiverLedger& waivers, OutputReport& report) {
    std::vector<const UnjudgedPlace*> open;
    for (const UnjudgedPlace& place : output.unjudged) {
        Finding& finding = report.findings.emplace_back(place.finding);
        if (const Waiver* const waiver = place.file.empty() ? nullptr : waivers.claim(place.file)) {
            finding.status = Status::waived;
            finding.message += "; accepted: " + waiver->reason;
        } else {
            open.push_back(&place);
        }
    }
    if (open.empty()) {
        return;
    }
    report.why_unknown = open.front()->finding.message +
                         (open.size() > 1 ? fmt::format(" (and {} more)", open.size() - 1) : "");
    if (open.front()->file.empty()) {
        return;
    }
    report.add_note(
        "how-to-accept",
        fmt::format("what cannot be judged is no pass; to accept a harmless place, give --waivers "
                    "a [[waiver]] with file = {} and a reason",
                    in_quotes(open.front()->file)));
}

void settle_verdicts(OutputReport& report) {
    Verdict worst = std::max(Verdict::pass, verdict_of(report.power));
    for (ModeReport& mode : report.modes) {
        if (mode.verdict != Verdict::unknown) {
            mode.verdict =
                std::max(verdict_of(mode.checks), mode.is_in_doubt ? Verdict::warn : Verdict::pass);
        }
        worst = std::max(worst, mode.verdict);
    }
    for (const Finding& finding : report.findings) {
        worst = std::max(worst, verdict_of(finding.status));
    }
    if (worst == Verdict::fail) {
        report.why_unknown.clear();
    }
    report.verdict = report.why_unknown.empty() ? worst : Verdict::unknown;
}

// A VBT has none of its own, and the EDID that is given with it only names the panel.
bool has_modes_to_judge(const Output& output) {
    return !output.is_firmware || !output.given.empty();
}

// A panel that is off sends nothing, and a monitor beside it is not what the run is about.
bool hides_a_timing(const Output& output, const OutputReport& report) {
    const auto& connector = output.connector;
    return report.verdict == Verdict::unknown && (!connector || connector->is_internal()) &&
           ((connector && connector->activity == Activity::on) || !output.given.empty() ||
            !output.why_unjudged.empty() || output.is_firmware);
}

} // namespace

Pipeline::Pipeline(const PanelDatabase& panels, Policy policy)
    : panels_(panels), policy_(std::move(policy)), waivers_(policy_.waivers, policy_.today),
      expectation_(panels, policy_.expected_models) {
    if (!policy_.panel.empty()) {
        policy_.panel = panels_.require(policy_.panel).model;
    }
    std::erase_if(policy_.bindings, [&](Binding& binding) {
        try {
            if (!binding.model.empty()) {
                binding.model = panels_.require(binding.model).model;
            }
            return false;
        } catch (const InputError& error) {
            add_problem({binding.file, binding.line, error.problem().cause});
            return true;
        }
    });
}

bool Pipeline::selects(const Output& output) const {
    if (!policy_.connectors.empty()) {
        return std::any_of(policy_.connectors.begin(), policy_.connectors.end(),
                           [&](const auto& name) { return names_connector(name, output.name); });
    }
    if (policy_.all || !output.connector || output.connector->is_internal() ||
        driver_of(*output.connector).is_firmware_framebuffer || binding_for(output) != nullptr ||
        panels_.identify(output.compatibles).panel != nullptr) {
        return true;
    }
    const auto edid = parse_edid(output.edid);
    return edid && panels_.identify(*edid).panel != nullptr;
}

void Pipeline::skip_unused_ports(Snapshot& machine) const {
    const auto is_empty_port = [](const Output& output) {
        return output.edid.empty() && output.compatibles.empty() && output.connector &&
               output.connector->is_internal() &&
               (output.connector->activity == Activity::disabled ||
                output.connector->activity == Activity::gpu_asleep);
    };
    std::set<std::string, std::less<>> cards_with_panels;
    for (const Output& output : machine.outputs) {
        if (output.connector && output.connector->is_internal() && !is_empty_port(output)) {
            cards_with_panels.emplace(card_name_of(output.name));
        }
    }
    if (cards_with_panels.empty() || !policy_.connectors.empty()) {
        return;
    }
    std::erase_if(machine.outputs, [&](const Output& output) {
        const bool is_unused = is_empty_port(output) && binding_for(output) == nullptr &&
                               !cards_with_panels.contains(card_name_of(output.name));
        if (is_unused) {
            machine.skipped.push_back(output.name);
        }
        return is_unused;
    });
}

const Binding* Pipeline::binding_for(const Output& output) const {
    const auto found =
        std::find_if(policy_.bindings.rbegin(), policy_.bindings.rend(),
                     [&](const Binding& b) { return names_connector(b.connector, output.name); });
    return found != policy_.bindings.rend() ? &*found : nullptr;
}

// --panel names the laptop's panel, and its table would fail any monitor that is plugged in.
bool Pipeline::is_bystanding_monitor(const Output& output) const {
    if (!output.connector || !output.connector->is_external() || !policy_.connectors.empty()) {
        return false;
    }
    const auto edid = parse_edid(output.edid);
    return edid && panels_.identify(*edid).panel == nullptr;
}

const Panel* Pipeline::bound_panel(const Output& output) const {
    if (!policy_.panel.empty() && !is_bystanding_monitor(output)) {
        return panels_.find(policy_.panel);
    }
    if (const Binding* const binding = binding_for(output);
        binding != nullptr && !binding->model.empty()) {
        return panels_.find(binding->model);
    }
    return output.bound_model.empty() ? nullptr : panels_.find(output.bound_model);
}

const OriginalEdid* Pipeline::original_for(const Output& output) const {
    // A monitor that has a table or no EDID may be the panel, but not if it is another model.
    const auto is_other_display = [&] {
        const auto edid = parse_edid(output.edid);
        const auto original = parse_edid(policy_.edid.bytes);
        return output.connector && output.connector->is_external() && policy_.connectors.empty() &&
               edid && original && edid->id != original->id;
    };
    if (!policy_.edid.bytes.empty() && !is_other_display()) {
        return &policy_.edid;
    }
    const Binding* const binding = binding_for(output);
    return binding != nullptr && !binding->edid.bytes.empty() ? &binding->edid : nullptr;
}

const Panel* Pipeline::panel_for(const Output& output) const {
    if (const Panel* const bound = bound_panel(output)) {
        return bound;
    }
    OutputReport edids;
    take_edids(output, original_for(output), edids);
    return identify(output, edids).panel;
}

// Boards ship one tree with panels from several makers, so a panel's own EDID outranks the tree.
Identification Pipeline::identify(const Output& output, const OutputReport& report) const {
    if (report.witness() == nullptr) {
        if (Identification by_tree = panels_.identify(output.compatibles);
            by_tree.panel != nullptr) {
            return by_tree;
        }
    }
    const Edid* const naming = naming_edid(report);
    return naming != nullptr ? panels_.identify(*naming) : Identification{};
}

void Pipeline::choose_limits(const Output& output, const Identification& identity,
                             OutputReport& report) const {
    report.panel = bound_panel(output);
    if (report.panel != nullptr) {
        report.why_limits = report.panel->model != policy_.panel ? "it is bound to this connector"
                                                                 : "it was named with --panel";
        if (identity.panel != nullptr && identity.panel != report.panel) {
            report.findings.push_back(
                {"other-panel", Status::note,
                 (identity.match->id.empty() ? "the device tree names " : "the EDID is that of ") +
                     identity.panel->model});
        }
    } else if (identity.panel != nullptr) {
        report.panel = identity.panel;
        explain_match(identity, report);
    } else {
        explain_no_table(output, identity, report);
        if (const Panel* const named = panels_.identify(output.compatibles).panel) {
            report.add_note(
                "other-panel",
                "the device tree names " + named->model +
                    ", but the EDID is not one of that panel's; if its label says so, use --panel");
        }
    }
    if (!output.bound_model.empty() && panels_.find(output.bound_model) == nullptr) {
        report.findings.push_back({"missing-table", Status::note,
                                   "the captured machine used the table of " + output.bound_model +
                                       ", which is not here; add its folder with --panels"});
    }
    if (report.panel != nullptr) {
        report.limits = LimitSource::datasheet;
    } else if (report.witness() != nullptr && !report.witness()->timings.empty() &&
               has_modes_to_judge(output)) {
        report.limits = LimitSource::edid;
    }
}

void Pipeline::check_expectation(const Output& output, const Identification& identity,
                                 OutputReport& report) {
    const bool is_bystander = output.connector && !output.connector->is_internal() &&
                              identity.panel == nullptr && policy_.connectors.empty();
    if (expectation_.empty() || (is_bystander && binding_for(output) == nullptr)) {
        return;
    }
    expectation_checked_ = true;
    expectation_.check(report, identity);
}

void Pipeline::note_unused_options(const Output& output, OutputReport& report) {
    const auto account = [&](const char* option, bool is_applied) {
        (is_applied ? has_named_panel_ : has_bystander_) = true;
        if (!is_applied) {
            report.add_note("option-not-applied",
                            fmt::format("{} is not applied to a monitor on an external connector; "
                                        "if this is the panel, name it with --connector",
                                        option));
        }
    };
    if (!policy_.panel.empty()) {
        account("--panel", !is_bystanding_monitor(output));
    }
    if (!policy_.edid.bytes.empty()) {
        account("--edid", original_for(output) == &policy_.edid);
    }
}

OutputReport Pipeline::judge(const Output& output) {
    OutputReport report{.name = output.name};
    take_edids(output, original_for(output), report);
    const Identification identity = identify(output, report);
    choose_limits(output, identity, report);
    note_unused_options(output, report);
    add_source_findings(output, report);
    explain_missing_witness(output, report);
    check_expectation(output, identity, report);
    if (has_modes_to_judge(output)) {
        judge_modes(output, report);
    }
    judge_power(output, report);

    for (Check& check : report.power) {
        waivers_.apply(name_for_waivers(report), check);
    }
    for (ModeReport& mode : report.modes) {
        for (Check& check : mode.checks) {
            waivers_.apply(name_for_waivers(report), check);
        }
    }
    account_for_unjudged(output, waivers_, report);
    settle_verdicts(report);

    report.fails_strict = policy_.strict && (report.verdict != Verdict::pass ||
                                             report.limits != LimitSource::datasheet ||
                                             !report.why_unmeasured.empty());
    summary_.fails_strict |= report.fails_strict;
    summary_.is_incomplete |= hides_a_timing(output, report);
    ++summary_.counts.at(static_cast<std::size_t>(report.verdict));
    return report;
}

void Pipeline::add_problem(Problem problem) {
    summary_.problems.push_back(std::move(problem));
}

void Pipeline::take_late_problems() {
    for (const Problem& problem : panels_.late_problems()) {
        add_problem(problem);
    }
}

void Pipeline::add_finding(Finding finding) {
    summary_.findings.push_back(std::move(finding));
}

void Pipeline::account_for(const Snapshot& snapshot) {
    for (const Problem& problem : snapshot.problems) {
        add_problem(problem);
    }
    const std::string others = join(snapshot.skipped, ", ");
    for (const std::string& wanted : policy_.connectors) {
        if (std::none_of(
                snapshot.outputs.begin(), snapshot.outputs.end(),
                [&](const Output& output) { return names_connector(wanted, output.name); })) {
            add_finding({"no-connector", Status::note,
                         "no display is connected to " + wanted +
                             (others.empty() ? "" : "; --connector can name " + others)});
        }
    }
    if (!snapshot.outputs.empty() || !policy_.connectors.empty()) {
        return;
    }
    add_finding(others.empty()
                    ? Finding{"no-display", Status::note,
                              "no display is connected to a DRM driver; to judge another "
                              "machine's EDID or capture, use `panelcheck check FILE`"}
                    : Finding{"no-panel", Status::note,
                              "no internal panel is connected, only " + others +
                                  "; use --all or --connector to check another display"});
}

Summary Pipeline::summary() const {
    Summary summary = summary_;
    if (!expectation_.empty() && !expectation_checked_) {
        summary.findings.push_back(expectation_.failure("found no panel"));
    }
    if (has_bystander_ && !has_named_panel_) {
        summary.is_incomplete = true;
        summary.findings.push_back(
            {"option-not-applied", Status::note,
             "the panel that was named is on none of these outputs; choose one with --connector"});
    }
    const auto about_waivers = waivers_.findings();
    summary.findings.insert(summary.findings.end(), about_waivers.begin(), about_waivers.end());
    return summary;
}

} // namespace panelcheck
