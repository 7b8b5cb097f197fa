#include "panelcheck/judge/pipeline.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/driver/driver.hpp"
#include "panelcheck/judge/checks.hpp"
#include "panelcheck/judge/kernel_list.hpp"
#include "panelcheck/judge/modes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace panelcheck {
namespace {

void explain_match(const Identification& identity, OutputReport& report) {
    const EdidMatch& match = *identity.match;
    const std::string& model = identity.panel->model;
    report.why_limits =
        fmt::format("its EDID has the id {} and the text \"{}\"", match.id, match.text);
    if (!match.note.empty()) {
        report.findings.push_back({"match-note", Status::note, match.note});
    } else if (fold_name(match.text) != fold_name(model)) {
        report.why_limits += ", which the file for " + model + " lists";
    }
}

void explain_no_table(const Output& output, const Identification& identity, OutputReport& report) {
    if (!report.edid) {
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
         fmt::format("the id {} is also that of {}, but makers reuse ids and the EDID's text "
                     "differs; if the panel's label says so, use --panel",
                     report.edid->id, join(models, " and "))});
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
    if (output.connector && !output.connector->edid_firmware.empty()) {
        report.findings.push_back(
            {"edid-override", Status::note,
             fmt::format("drm.edid_firmware replaces the panel's EDID with the file {}, so the "
                         "identity comes from that file",
                         output.connector->edid_firmware)});
    }
}

std::string_view name_for_waivers(const OutputReport& report) {
    if (report.panel != nullptr) {
        return report.panel->model;
    }
    return report.edid ? std::string_view(report.edid->id) : std::string_view{};
}

void settle_verdicts(OutputReport& report) {
    Verdict worst = Verdict::pass;
    for (ModeReport& mode : report.modes) {
        if (mode.verdict != Verdict::unknown) {
            mode.verdict = verdict_of(mode.checks);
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

} // namespace

Pipeline::Pipeline(const PanelDatabase& panels, Policy policy)
    : panels_(panels), policy_(std::move(policy)), waivers_(policy_.waivers, policy_.today) {
    if (!policy_.panel.empty()) {
        policy_.panel = panels_.require(policy_.panel).model;
    }
    for (std::string& model : policy_.expected_models) {
        model = panels_.require(model).model;
    }
    std::erase_if(policy_.bindings, [&](Binding& binding) {
        try {
            binding.model = panels_.require(binding.model).model;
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
        driver_of(*output.connector).is_firmware_framebuffer || binding_for(output) != nullptr) {
        return true;
    }
    const auto edid = parse_edid(output.edid);
    return edid && panels_.identify(*edid).panel != nullptr;
}

void Pipeline::skip_unused_ports(Snapshot& machine) const {
    const auto is_empty_port = [](const Output& output) {
        return output.edid.empty() && output.connector && output.connector->is_internal() &&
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
    if (const Binding* const binding = binding_for(output)) {
        return panels_.find(binding->model);
    }
    return output.bound_model.empty() ? nullptr : panels_.find(output.bound_model);
}

const Panel* Pipeline::panel_for(const Output& output) const {
    if (const Panel* const bound = bound_panel(output)) {
        return bound;
    }
    const auto edid = parse_edid(output.edid);
    return edid ? panels_.identify(*edid).panel : nullptr;
}

void Pipeline::choose_limits(const Output& output, const Identification& identity,
                             OutputReport& report) const {
    report.panel = bound_panel(output);
    if (report.panel != nullptr) {
        report.why_limits = report.panel->model != policy_.panel ? "it is bound to this connector"
                                                                 : "it was named with --panel";
        if (identity.panel != nullptr && identity.panel != report.panel) {
            report.findings.push_back(
                {"other-panel", Status::note, "the EDID is that of " + identity.panel->model});
        }
    } else if (identity.panel != nullptr) {
        report.panel = identity.panel;
        explain_match(identity, report);
    } else {
        explain_no_table(output, identity, report);
    }
    if (!output.bound_model.empty() && panels_.find(output.bound_model) == nullptr) {
        report.findings.push_back({"missing-table", Status::note,
                                   "the captured machine used the table of " + output.bound_model +
                                       ", which is not here; add its folder with --panels"});
    }
    if (report.panel != nullptr) {
        report.limits = LimitSource::datasheet;
    } else if (report.edid && !report.edid->timings.empty()) {
        report.limits = LimitSource::edid;
    }
}

void Pipeline::check_expectation(const Output& output, const Identification& identity,
                                 OutputReport& report) {
    const auto& expected = policy_.expected_models;
    const bool is_bystander = output.connector && !output.connector->is_internal() &&
                              identity.panel == nullptr && policy_.connectors.empty();
    if (expected.empty() || (is_bystander && binding_for(output) == nullptr)) {
        return;
    }
    expectation_checked_ = true;
    // A named table says what a panel is only where its EDID could not.
    const Panel* found = identity.panel;
    if (found == nullptr && report.panel != nullptr &&
        (output.edid.empty() || report.panel->matches.empty())) {
        found = report.panel;
    }
    if (found != nullptr &&
        std::find(expected.begin(), expected.end(), found->model) != expected.end()) {
        return;
    }
    const std::string instead = found != nullptr ? "this is " + found->model
                                : report.edid
                                    ? fmt::format("the EDID is {} \"{}\"", report.edid->id,
                                                  join(distinct_texts(*report.edid), " "))
                                    : "no EDID names this panel";
    report.findings.push_back(
        {"unexpected-panel", Status::fail,
         fmt::format("expected {}, but {}", join(expected, " or "), instead)});
}

OutputReport Pipeline::judge(const Output& output) {
    OutputReport report{.name = output.name, .edid = parse_edid(output.edid)};
    const Identification identity = report.edid ? panels_.identify(*report.edid) : Identification{};
    choose_limits(output, identity, report);
    add_source_findings(output, report);
    check_expectation(output, identity, report);
    judge_modes(output, report);

    for (ModeReport& mode : report.modes) {
        for (Check& check : mode.checks) {
            waivers_.apply(name_for_waivers(report), check);
        }
    }
    settle_verdicts(report);

    report.fails_strict = policy_.strict && (report.verdict != Verdict::pass ||
                                             report.limits != LimitSource::datasheet ||
                                             !report.why_unmeasured.empty());
    summary_.fails_strict |= report.fails_strict;
    ++summary_.counts.at(static_cast<std::size_t>(report.verdict));
    return report;
}

void Pipeline::add_problem(Problem problem) {
    summary_.problems.push_back(std::move(problem));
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
    if (!policy_.expected_models.empty() && !expectation_checked_) {
        summary.findings.push_back(
            {"unexpected-panel", Status::fail,
             "expected " + join(policy_.expected_models, " or ") + ", but found no panel"});
    }
    const auto about_waivers = waivers_.findings();
    summary.findings.insert(summary.findings.end(), about_waivers.begin(), about_waivers.end());
    return summary;
}

} // namespace panelcheck
