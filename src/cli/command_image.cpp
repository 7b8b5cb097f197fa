#include "panelcheck/cli/commands.hpp"
#include "panelcheck/cli/reporting_run.hpp"
#include "panelcheck/source/image/image.hpp"

namespace panelcheck {

ExitCode run_image(const Options& options) {
    if (options.panel.empty() && options.edid.empty()) {
        throw InputError(
            {"", 0, "image needs to know the panel: give --panel MODEL or --edid FILE"});
    }
    const image::PanelConnectors connectors(options.connectors);
    ReportingRun run(options);
    const std::string& root = options.arguments.at(0);
    const Bytes& edid = run.original_edid();
    if (!options.edid.empty() && edid.empty()) {
        return run.finish(); // with the problem that the file had
    }
    try {
        Snapshot snapshot = image::read_image(
            root,
            {.connectors = connectors,
             .edid = parse_edid(edid),
             .table = run.pipeline().panel_for({.name = root, .edid = edid, .is_image = true})});
        Output& output = snapshot.outputs.front();
        output.edid = edid;
        for (Finding& finding : output.findings) {
            // A gate must not pass an empty mount point.
            if (options.strict && finding.id == image::not_a_system) {
                finding.status = Status::warn;
            }
        }
        for (const Problem& problem : snapshot.problems) {
            run.report(problem);
        }
        run.report(output);
    } catch (const InputError& error) {
        run.report(error.problem());
    }
    return run.finish();
}

} // namespace panelcheck
