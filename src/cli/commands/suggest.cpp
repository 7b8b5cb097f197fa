#include "cli/commands/commands.hpp"
#include "cli/commands/override_file.hpp"
#include "cli/commands/suggest_cautions.hpp"
#include "cli/reporting_run.hpp"
#include "panelcheck/base/text.hpp"
#include "panelcheck/edid/mso.hpp"
#include "panelcheck/edid/writing.hpp"
#include "panelcheck/report/suggestion_writer.hpp"
#include "panelcheck/source/paste/pasted_edid.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck {
namespace {

const Edid& edid_to_override(const Subject& subject) {
    const Edid* const edid = subject.edid.parsed();
    if (edid == nullptr || edid->timings.empty()) {
        throw InputError({subject.output.name, 0,
                          "--override needs the panel's own EDID, and not a generated one or "
                          "another override; give it as FILE"});
    }
    return *edid;
}

// The EDID with the blocks that it has lost: from --donor, or else as the service remembers them.
std::optional<Bytes> completed_edid(const Subject& subject, const std::string& donor,
                                    bool only_mends) {
    const Edid& edid = edid_to_override(subject);
    try {
        if (!donor.empty()) {
            return with_donors_blocks(subject.edid.bytes(), read_edid_file(donor));
        }
    } catch (const std::invalid_argument& error) {
        throw InputError({donor, 0, std::string("no override was written: ") + error.what()});
    }
    const Bytes masked = mask_serial_numbers(subject.edid.bytes());
    for (const Offer& earlier : subject.output.history) {
        // To add a rate to an EDID that looks whole, nothing is taken from what may have been an
        // override.
        if (looks_whole(edid) && !(only_mends && is_short_read_of(masked, earlier.edid.bytes()))) {
            continue;
        }
        try {
            return with_donors_blocks(subject.edid.bytes(), earlier.edid.bytes());
        } catch (const std::invalid_argument&) {
            // Another panel's, or no better than the present one.
        }
    }
    return std::nullopt;
}

// Writes the file, and leaves the subject as its driver would see it with that loaded. Throws
// InputError.
void make_override(Subject& subject, const Timing& timing, SuggestionReport& report) {
    const std::string& name = subject.output.name;
    const Edid& edid = edid_to_override(subject);
    const auto layout = mso_layout(edid, timing.hactive, timing.vactive);
    const Timing written = as_edid_holds(layout ? layout->segment(timing) : timing);
    Override override;
    try {
        if (std::ranges::none_of(edid.timings,
                                 [&](const Timing& own) { return own.same_size(written); })) {
            throw std::invalid_argument("the EDID has no timing of the table's size");
        }
        override = with_timing_added(subject.edid.bytes(), written);
    } catch (const std::invalid_argument& error) {
        throw InputError({name, 0, std::string("no override was written: ") + error.what()});
    }
    write_override(report.override_file, override.bytes, subject.edid.bytes());
    if (!override.mended.empty()) {
        report.remarks.push_back(fmt::format(
            "The override mends the wrong checksum of {}. That does not show that the other bytes "
            "are right: compare the EDID with another unit's if you can.",
            join_as_list(override.mended, "and of")));
    }
    if (is_advertised(timing, edid) && report.remarks.empty()) {
        report.remarks.emplace_back("The EDID has this timing already, so the override adds "
                                    "no other.");
    }
    subject.edid = std::move(override.bytes);
    if (auto& connector = subject.output.connector) {
        connector->modes.clear();
        connector->edid_firmware.clear();
    }
}

void write_next_steps(TextPage& page, const Subject& subject, const Timing& timing,
                      const Options& options) {
    page.line("#");
    if (!options.override_file.empty()) {
        return explain_override(page, options.override_file, subject.kernel_connector_name(),
                                !options.arguments.empty() ||
                                    !subject.identities.front().original.empty());
    }
    if (!subject.has_edid()) {
        return page.paragraph("# ", 2,
                              "Nothing was applied. This panel gets its timing from the "
                              "device tree or its driver. Add `--format devicetree` for the node, "
                              "or `--format c` for the driver's mode.",
                              "# ");
    }
    const std::string connector = subject.connector_name();
    const std::string name = mode_name(timing);
    const std::string values = modeline_text(timing);
    page.line("# Nothing was applied. With xrandr:");
    page.line(fmt::format("#   xrandr --newmode {} {}", name, values));
    page.line(fmt::format("#   xrandr --addmode {} {}", connector, name));
    page.line(fmt::format("#   xrandr --output {} --mode {}", connector, name));
    page.line("# With Sway:");
    page.line(fmt::format("#   swaymsg -- output {} modeline {}", connector, values));
}

// Why there is nothing to suggest a timing from; empty where there is.
std::string why_no_limits(const std::optional<Subject>& subject) {
    if (!subject) {
        return "no panel was found; name a table with --panel, or give an EDID file";
    }
    for (const NamedLimits& panel : subject->limits()) {
        if (panel.limits.timing_source()) {
            continue;
        }
        if (subject->identities.size() > 1 || subject->identities.front().is_table_chosen) {
            return "the table of " + panel.name + " has no timing to go by";
        }
        return subject->edid.empty() && subject->output.edid.parsed() != nullptr
                   ? "its EDID is generated or an override, and cannot vouch for the panel; give "
                     "the panel's own as FILE, or name a table with --panel"
                   : "nothing limits this panel's timing; name a table with --panel";
    }
    return {};
}

void solve(Subject& subject, const Options& options, SuggestionReport& report) {
    const std::optional<Bytes> completed =
        options.override_file.empty()
            ? std::nullopt
            : completed_edid(subject, options.donor, options.refresh_hz == 0);
    if (completed) { // from here on it is the panel's own, and so sets the limits too
        subject.edid = *completed;
        for (Identity& identity : subject.identities) {
            identity.original = subject.edid;
        }
        report.remarks.push_back(fmt::format("The override takes what this EDID lacks from {}.",
                                             options.donor.empty() ? "the history" : "the donor"));
    }
    const std::vector<NamedLimits> panels = subject.limits();
    for (const NamedLimits& panel : panels) {
        report.panels.push_back(panel.name);
    }
    report.title = subject.title();
    if (report.refresh_hz == 0) { // an override that only mends
        const std::vector<Timing>& timings = edid_to_override(subject).timings;
        if (const Edid& edid = edid_to_override(subject);
            lacks_fast_mode(edid) && std::ranges::none_of(edid.damage, may_cost_timings)) {
            throw InputError({subject.output.name, 0,
                              "no override was written: this EDID has probably lost a block, which "
                              "only another unit's can give back. Give that with --donor"});
        }
        report.refresh_hz =
            (completed ? std::ranges::max(timings, {}, &Timing::refresh_hz) : timings.front())
                .refresh_hz();
    }
    report.suggestion =
        suggest_timing(panels, {report.refresh_hz, options.clocks_khz, subject.input()});
    std::optional<Timing>& timing = report.suggestion.timing;
    if (!timing) {
        report.exit_code = exit_violation;
        return;
    }
    if (!options.override_file.empty()) {
        timing = as_edid_holds(*timing);
        report.override_file = options.override_file;
        make_override(subject, *timing, report);
    }
    report.cautions = cautions_for(subject, *timing);
    if (const Edid* const edid = subject.edid.parsed();
        edid != nullptr && edid->declares_mso && options.override_file.empty()) {
        report.cautions.emplace_back(
            "this is an MSO panel; its driver wants the width of all segments");
    }
}

void write_for_people(OutputFile& out, const Subject& subject, SuggestionReport report,
                      const Options& options) {
    TextPage page(out, text_style_for(out));
    const std::optional<Timing>& timing = report.suggestion.timing;
    if (!timing && options.format == "text") {
        write_obstacle(page, report);
    } else if (!timing) {
        // What goes to standard output is meant for a compiler.
        print_problem({.cause = fmt::format("no timing gives {} Hz on {}: {}",
                                            short_number(report.refresh_hz), report.title,
                                            report.suggestion.obstacle.text)});
    } else if (options.format == "text") {
        write_as_modeline(page, report);
        write_next_steps(page, subject, *timing, options);
    } else if (options.format == "c") {
        write_as_c(page, report);
    } else {
        const TimingRanges node = as_tree_node(subject, *timing);
        const std::vector<std::string> more = cautions_for(subject, node);
        report.cautions.insert(report.cautions.end(), more.begin(), more.end());
        write_as_tree_node(page, report, node);
    }
}

} // namespace

ExitCode run_suggest(const Options& options) {
    const Setup setup = load_setup_aloud(options);
    Pipeline pipeline(setup.panels, setup.policy);
    std::optional<Subject> subject = find_subject(options, setup.panels, pipeline);
    SuggestionReport report{.refresh_hz = options.refresh_hz};
    const std::string lack = why_no_limits(subject);
    if (subject && lack.empty()) {
        solve(*subject, options, report);
    } else {
        print_problem({subject ? subject->output.name : "", 0, lack});
        report.suggestion.obstacle.text = lack;
        report.exit_code = exit_unjudged;
    }
    pipeline.take_late_problems();
    std::ranges::for_each(pipeline.problems(), print_problem);
    if (!setup.problems.empty() || !pipeline.problems().empty()) {
        report.exit_code = exit_error;
    }
    OutputFile out;
    if (options.format == "json") {
        out.write(suggestion_json(report));
    } else if (subject && lack.empty()) {
        write_for_people(out, *subject, report, options);
    }
    out.commit();
    return report.exit_code;
}

} // namespace panelcheck
