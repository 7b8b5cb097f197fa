#pragma once

#include "daemon/change_filter.hpp"
#include "daemon/entry.hpp"
#include "daemon/event_counter.hpp"
#include "daemon/historian.hpp"
#include "daemon/measurement_memory.hpp"
#include "daemon/output_memory.hpp"
#include "daemon/textfile.hpp"
#include "panelcheck/config/setup.hpp"
#include "panelcheck/judge/pipeline.hpp"
#include "panelcheck/source/live/live.hpp"

#include <functional>
#include <map>
#include <set>

namespace panelcheck {

using SnapshotSource = std::function<Snapshot(const OutputFilter&)>;

// The pipeline with a memory: it judges what the source shows and returns the entries to log.
class Watcher {
public:
    Watcher(Setup setup, SnapshotSource source, HistoryDirectories directories = {},
            MachineInfo machine = {});

    [[nodiscard]] const Setup& setup() const { return setup_; }
    // One entry for each fault in the files in force. Throws InputError where the policy names an
    // unknown model, which only the first setup can.
    [[nodiscard]] std::vector<LogEntry> problem_entries() const;

    // Takes over the new setup, unless it has faults that the one in force has not. Then it
    // returns an entry for each of those, and changes nothing.
    std::vector<LogEntry> reload(Setup setup);
    // At start, and when the history has been forgotten.
    std::vector<LogEntry> load_history() { return historian_.load(); }
    std::vector<LogEntry> look(Instant now, Date today);
    // The outputs that the last look found lit and still to be measured.
    [[nodiscard]] const std::vector<Output>& unmeasured() const { return unmeasured_; }
    // For one of those. The next look judges it.
    void take_measurement(const Output& output, Measurement measurement);
    // After a resume: the next look wants every lit output measured again.
    void outdate_measurements() { measurements_.outdate(); }
    // What was held back, for a daemon that is about to stop.
    std::vector<LogEntry> flush();
    // When it needs another look, though nothing happens.
    [[nodiscard]] std::optional<Instant> deadline() const;

private:
    using States = std::map<std::string, std::vector<LogEntry>>; // by connector

    // The last snapshot that differed from the one before, and what came of it.
    struct Judged {
        Snapshot snapshot;
        Date date;
        std::vector<OutputReport> reports;
        Summary summary;
    };

    void place_textfile();
    Judged judge(Snapshot snapshot, Pipeline& pipeline) const;
    States states_of(const Judged& judged);
    std::vector<LogEntry> changes_in(States states, Instant now);
    std::vector<LogEntry> new_run_findings(const Judged& judged);

    Setup setup_;
    std::vector<Problem> refused_problems_; // those that made the last reload fail
    SnapshotSource source_;
    MachineInfo machine_;
    OutputMemory memory_;
    Historian historian_;
    EventCounter events_;
    MeasurementMemory measurements_;
    std::vector<Output> unmeasured_;
    std::optional<Judged> judged_;                // it points into the setup, so a reload clears it
    std::map<std::string, ChangeFilter> filters_; // by connector
    std::set<std::string> said_once_;
    std::optional<Textfile> textfile_;
};

} // namespace panelcheck
