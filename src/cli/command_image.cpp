#include "panelcheck/cli/commands.hpp"
#include "panelcheck/cli/progress_line.hpp"
#include "panelcheck/cli/reporting_run.hpp"
#include "panelcheck/image/image.hpp"

namespace panelcheck {
namespace {

Snapshot read_with_progress(const std::string& root, const image::Target& target) {
    ProgressLine line;
    return image::read_image(root, target, [&](auto... progress) { line.show(progress...); });
}

// A shell completes the path with ROOT before it.
std::string inside(const std::string& root, const std::string& path) {
    const std::string folder = root.ends_with('/') ? root : root + "/";
    return path.starts_with(folder) ? path.substr(folder.size() - 1) : path;
}

} // namespace

ExitCode run_image(const Options& options) {
    const image::PanelConnectors connectors(options.connectors);
    ReportingRun run(options);
    const std::string& root = options.arguments.at(0);
    const Bytes& edid = run.original_edid();
    if (!options.edid.empty() && edid.empty()) {
        return run.finish(); // with the problem that the file had
    }
    image::Target target{.connectors = connectors,
                         .edid = parse_edid(edid),
                         .tree = inside(root, options.device_tree)};
    Output known{.name = root, .edid = edid, .is_image = true};
    const bool is_named = !options.panel.empty() || !options.edid.empty();
    if (!is_named) {
        known.compatibles = read_with_progress(root, target).outputs.front().compatibles;
    }
    target.table = run.pipeline().panel_for(known);
    if (!is_named && target.table == nullptr) {
        throw InputError({"", 0,
                          "image needs to know the panel, and no device tree in it names one that "
                          "has a table: give --panel MODEL or --edid FILE"});
    }
    try {
        Snapshot snapshot = read_with_progress(root, target);
        Output& output = snapshot.outputs.front();
        output.compatibles = known.compatibles;
        output.edid = edid;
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
