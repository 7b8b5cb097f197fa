#include "cli/reporting_run.hpp"

#include "cli/kept_files.hpp"
#include "panelcheck/base/environment.hpp"
#include "panelcheck/base/text.hpp"

#include <algorithm>

namespace panelcheck {
namespace {

// The variables are read rather than the locale set, since a minimal system may name one that it
// does not have.
bool locale_is_utf8() {
    for (const char* const name : {"LC_ALL", "LC_CTYPE", "LANG"}) {
        if (const std::string locale = ascii_lower(environment(name)); !locale.empty()) {
            return replace_all(locale, "-", "").find("utf8") != std::string::npos;
        }
    }
    return false;
}

// Throws InputError for an unknown one, before a report has begun.
std::vector<std::string> models_of(const Options& options, const PanelDatabase& panels) {
    std::vector<std::string> models;
    if (!options.panel.empty()) {
        models.push_back(panels.require(options.panel).model);
    }
    for (const std::string& name : options.other_panels) {
        models.push_back(panels.require(name).model);
    }
    return models;
}

} // namespace

TextStyle text_style_for(const OutputFile& out, bool brief) {
    const bool is_dumb = environment("TERM") == "dumb";
    return {.colour = out.is_terminal() && environment("NO_COLOR").empty() && !is_dumb,
            .unicode = locale_is_utf8() && !is_dumb,
            .brief = brief};
}

ReportingRun::ReportingRun(const Options& options, bool many_inputs)
    : setup_(load_setup_aloud(options)), pipeline_(setup_.panels, setup_.policy),
      connectors_(options.connectors), models_(models_of(options, setup_.panels)),
      out_(options.output, kept_from_report(options.output)),
      writer_(make_writer(options.format, out_, text_style_for(out_, many_inputs))),
      is_terminal_(out_.is_terminal()) {
    print_new_problems();
    for (const Problem& problem : setup_.problems) {
        pipeline_.add_problem(problem);
        ++printed_problems_;
    }
}

void ReportingRun::for_each_panel(const std::function<void()>& judge) {
    if (models_.size() < 2) {
        return judge();
    }
    for (const std::string& model : models_) {
        pipeline_.choose_panel(model);
        is_repeating_ = &model != models_.data();
        judge();
    }
    is_repeating_ = false;
}

void ReportingRun::account_for(const Snapshot& machine) {
    if (!is_repeating_) {
        pipeline_.account_for(machine);
        print_new_problems();
    }
}

void ReportingRun::report(const Output& output) {
    if (is_repeating_ && !pipeline_.identify(output).is_one_of_several) {
        return;
    }
    writer_->write(pipeline_.judge(output));
    if (is_terminal_) {
        out_.flush();
    }
}

void ReportingRun::report(const Problem& problem) {
    if (is_repeating_ &&
        std::ranges::count(pipeline_.problems(), problem.text(), &Problem::text) > 0) {
        return;
    }
    pipeline_.add_problem(problem);
    print_new_problems();
}

void ReportingRun::report(const Snapshot& machine) {
    account_for(machine);
    for (const Output& output : machine.outputs) {
        report(output);
    }
}

void ReportingRun::print_new_problems() {
    for (; printed_problems_ < pipeline_.problems().size(); ++printed_problems_) {
        print_problem(pipeline_.problems()[printed_problems_]);
    }
}

KnownPanel ReportingRun::known_panel() const {
    const std::string& model = pipeline_.chosen_panel();
    return {&setup_.panels, model.empty() ? nullptr : setup_.panels.find(model), original_edid(),
            connectors_, [](const Timing& timing, const Panel& table) {
                return verdict_of(check_timing(timing, PanelLimits(&table, nullptr))) ==
                       Verdict::pass;
            }};
}

ExitCode ReportingRun::finish(std::string time, std::optional<MachineInfo> machine) {
    pipeline_.take_late_problems();
    print_new_problems();
    Summary summary = pipeline_.summary();
    summary.time = std::move(time);
    summary.machine = std::move(machine);
    writer_->finish(summary);
    out_.commit();
    return summary.exit_code();
}

} // namespace panelcheck
