#pragma once

#include "panelcheck/base/problem.hpp"
#include "panelcheck/judge/summary.hpp"
#include "panelcheck/snapshot/snapshot.hpp"

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace panelcheck {

enum class EntryKind : std::uint8_t {
    violation,
    warning,
    waived,
    in_spec,
    unjudged,
    unreadable,
    flapping,
    steady,
    notice,
    bad_file,
    link_failed,
    lost,
    returned,
};

// What a kind of entry is filed under. systemd/panelcheck.catalog explains each id.
struct EntryClass {
    std::string_view message_id;
    int priority = 0; // as in syslog(3)
};

EntryClass class_of(EntryKind kind);

// One structured log entry. Its text is raw; the log escapes it.
struct LogEntry {
    EntryKind kind = EntryKind::notice;
    std::string message;
    std::vector<std::pair<std::string_view, std::string>> fields; // the names are static strings
    // Two entries of one kind and identity tell the same news, even in other words.
    std::string identity;
};

// All that the log should say about an output's present state. Empty for one that is off.
std::vector<LogEntry> describe_output(const Output& output, const OutputReport& report);

// What is told only once, when a change of the output's offer has been recorded.
std::vector<LogEntry> describe_news(const Output& output, const OutputReport& report);

// For an output that is still connected, but whose EDID no longer selects it.
LogEntry describe_dropped_output(std::string_view connector);
LogEntry describe_run_finding(const Finding& finding);
// `consequence` says what the daemon does about it.
LogEntry describe_problem(const Problem& problem, std::string_view consequence);

} // namespace panelcheck
