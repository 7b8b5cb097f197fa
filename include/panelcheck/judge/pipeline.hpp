#pragma once

#include "panelcheck/judge/expectation.hpp"
#include "panelcheck/judge/policy.hpp"
#include "panelcheck/judge/verdict.hpp"
#include "panelcheck/panel/database.hpp"
#include "panelcheck/snapshot/snapshot.hpp"

#include <string>
#include <vector>

namespace panelcheck {

// One run of matching and judging, with no input or output of its own. Outputs go through it one
// at a time, so that a report can be streamed.
class Pipeline {
public:
    // Throws InputError where `policy.panel` is unknown. A binding to an unknown model is left out
    // and shows in summary().problems. `panels` must outlive the reports.
    Pipeline(const PanelDatabase& panels, Policy policy);

    // Whether a live connector is one to check; fit to be an OutputFilter.
    [[nodiscard]] bool selects(const Output& output) const;
    // A second GPU often has a port for the panel that leads nowhere: dark, and with no EDID.
    void skip_unused_ports(Snapshot& machine) const;
    // The table that the user chose for this output, whatever its EDID says; null for none.
    [[nodiscard]] const Panel* bound_panel(const Output& output) const;
    // The panel's own EDID, where the user gave one for this output; else null.
    [[nodiscard]] const OriginalEdid* original_for(const Output& output) const;
    // The chosen table, or else the one that its EDID or its device tree matches; null for none.
    [[nodiscard]] const Panel* panel_for(const Output& output) const;

    OutputReport judge(const Output& output);

    void add_problem(Problem problem);
    [[nodiscard]] const std::vector<Problem>& problems() const { return summary_.problems; }
    // Call it once, when all is judged: a shipped file is read only when it is needed.
    void take_late_problems();
    void add_finding(Finding finding);
    // Call it for each snapshot of a machine. It takes over the snapshot's problems, and says what
    // to try where the snapshot holds nothing to check.
    void account_for(const Snapshot& snapshot);

    // Of all that was judged so far.
    [[nodiscard]] Summary summary() const;

private:
    [[nodiscard]] bool is_bystanding_monitor(const Output& output) const;
    [[nodiscard]] const Binding* binding_for(const Output& output) const;
    [[nodiscard]] Identification identify(const Output& output, const OutputReport& report) const;
    void choose_limits(const Output& output, const Identification& identity,
                       OutputReport& report) const;
    void check_expectation(const Output& output, const Identification& identity,
                           OutputReport& report);
    void note_unused_options(const Output& output, OutputReport& report);

    const PanelDatabase& panels_;
    Policy policy_;
    WaiverLedger waivers_;
    Expectation expectation_;
    Summary summary_;
    bool expectation_checked_ = false;
    bool has_named_panel_ = false; // --panel or --edid was applied to an output
    bool has_bystander_ = false;   // and withheld from one
};

} // namespace panelcheck
