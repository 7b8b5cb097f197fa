#include "cli/commands/commands.hpp"
#include "cli/kept_files.hpp"
#include "cli/reporting_run.hpp"
#include "cli/this_machine.hpp"
#include "panelcheck/source/capture/capture.hpp"
#include "panelcheck/source/live/sysfs.hpp"

#include <array>
#include <ctime>

namespace panelcheck {
namespace {

std::string time_now() {
    const std::time_t now = std::time(nullptr);
    std::tm utc{};
    std::array<char, 32> text{};
    return {text.data(), std::strftime(text.data(), text.size(), "%FT%TZ", gmtime_r(&now, &utc))};
}

} // namespace

ExitCode run_once(const Options& options) {
    ReportingRun run(options);
    run.report(read_this_machine(run.pipeline(), options));
    return run.finish(options.format == "json" ? time_now() : "",
                      options.format == "prometheus" ? std::optional(read_machine_info())
                                                     : std::nullopt);
}

ExitCode run_capture(const Options& options) {
    const Setup setup = load_setup_aloud(options);
    Pipeline pipeline(setup.panels, setup.policy);
    Snapshot snapshot = read_this_machine(pipeline, options);
    for (Output& output : snapshot.outputs) {
        if (const Identity identity = pipeline.identify(output); identity.is_table_chosen) {
            output.bound_model = identity.table->model;
        }
        if (output.connector && !output.connector->error.empty()) {
            print_problem(
                {output.name, 0, "captured without its mode: " + output.connector->error});
        }
    }
    OutputFile out(options.output, kept_from_capture(options.output, !snapshot.outputs.empty()));
    out.write(write_capture(snapshot));
    out.commit();

    pipeline.account_for(snapshot);
    pipeline.take_late_problems();
    const Summary summary = pipeline.summary();
    for (const Problem& problem : summary.problems) {
        print_problem(problem);
    }
    for (const Finding& finding : summary.findings) {
        print_problem({.cause = finding.message});
    }
    if (!setup.problems.empty() || !summary.problems.empty()) {
        return exit_error;
    }
    return snapshot.outputs.empty() ? exit_unjudged : exit_pass;
}

} // namespace panelcheck
