#pragma once

#include "cli/options/load_setup.hpp"
#include "panelcheck/base/output_file.hpp"
#include "panelcheck/judge/pipeline.hpp"
#include "panelcheck/report/writer.hpp"
#include "panelcheck/source/tree/tree_file.hpp"

#include <functional>
#include <memory>

namespace panelcheck {

// Colour only on a terminal and without NO_COLOR; box drawing only in a UTF-8 locale.
TextStyle text_style_for(const OutputFile& out, bool brief = false);

// What `--once`, `check` and `image` share: a pipeline that ends in the report asked for.
class ReportingRun {
public:
    // With `many_inputs`, the text report spends one line on an output that passes.
    explicit ReportingRun(const Options& options, bool many_inputs = false);

    Pipeline& pipeline() { return pipeline_; }
    // Of --edid; empty for none.
    [[nodiscard]] const StoredEdid& original_edid() const { return setup_.policy.edid.content; }
    // By --panel, --edid and --connector.
    [[nodiscard]] KnownPanel known_panel() const;
    // Calls `judge` once for each --panel, with that table chosen; once where there is none. What
    // does not depend on the table is reported only the first time.
    void for_each_panel(const std::function<void()>& judge);
    // Takes over a snapshot's problems, and says what to try where it holds nothing to check.
    void account_for(const Snapshot& machine);
    // Judges an output and writes its report.
    void report(const Output& output);
    // Prints the problem on standard error and keeps it for the summary.
    void report(const Problem& problem);
    // Reports each output of a machine's snapshot, or why there is none.
    void report(const Snapshot& machine);
    [[nodiscard]] bool writes_to_terminal() const { return is_terminal_; }
    // Ends the report, puts it in its place, and gives the exit code. The arguments are the
    // Summary's.
    ExitCode finish(std::string time = {}, std::optional<MachineInfo> machine = {});

private:
    void print_new_problems();

    Setup setup_;
    Pipeline pipeline_;
    std::vector<std::string> connectors_; // of --connector
    std::vector<std::string> models_;     // of --panel
    OutputFile out_;
    std::unique_ptr<ReportWriter> writer_;
    bool is_terminal_;
    bool is_repeating_ = false;
    std::size_t printed_problems_ = 0;
};

} // namespace panelcheck
