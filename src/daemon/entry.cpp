#include "daemon/entry.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/judge/rules/changes.hpp"

#include <fmt/format.h>
#include <syslog.h>

#include <array>
#include <set>

namespace panelcheck {
namespace {

EntryKind kind_of(Status status) {
    constexpr std::array kinds{EntryKind::in_spec, EntryKind::notice, EntryKind::waived,
                               EntryKind::warning, EntryKind::violation}; // by Status
    return kinds.at(static_cast<std::size_t>(status));
}

EntryKind kind_of(const Finding& finding) {
    if (finding.id == "rate-lost" || finding.id == "vrr-lost") {
        return EntryKind::lost;
    }
    return finding.id == "link-failed" ? EntryKind::link_failed : kind_of(finding.status);
}

// Builds the entries of one output, which share their subject and most of their fields.
class Describer {
public:
    explicit Describer(const OutputReport& report) {
        const std::string connector(short_connector_name(report.name));
        const std::string panel(report.identity.name());
        subject_ = panel.empty() ? connector : fmt::format("{} ({})", connector, panel);
        fields_ = {{"PANELCHECK_CONNECTOR", connector},
                   {"PANELCHECK_VERDICT", std::string(name_of(report.verdict))},
                   {"PANELCHECK_LIMITS", std::string(family_of(report.limits))}};
        if (!panel.empty()) {
            fields_.emplace_back("PANELCHECK_PANEL", panel);
        }
    }

    [[nodiscard]] LogEntry plain(EntryKind kind, const std::string& text) const {
        const std::string message = subject_ + ": " + text;
        return {kind, message, fields_, message};
    }

    [[nodiscard]] LogEntry in_spec(const ModeReport& mode) const {
        const Source source = mode.source().value_or(Source::edid_timings);
        LogEntry entry = plain(EntryKind::in_spec,
                               fmt::format("{}{} is within the {}'s limits",
                                           mode.role == Role::measured ? "the measured " : "",
                                           size_and_rate(mode.timing),
                                           is_edid(source) ? "EDID" : info(source).family));
        add_mode(mode, entry);
        entry.fields.emplace_back("PANELCHECK_ROLE", name_of(mode.role));
        entry.fields.emplace_back("PANELCHECK_BASIS", mode.basis);
        entry.fields.emplace_back("PANELCHECK_SOURCE", info(source).name);
        // A switch from one good mode to another is no news.
        entry.identity = subject_ + std::string(name_of(mode.role));
        return entry;
    }

    [[nodiscard]] LogEntry check(const LocatedCheck& placed) const {
        const Check& check = placed.check;
        std::string text = check.message;
        if (placed.role == Role::advertised) {
            text = fmt::format("the EDID advertises {}, where {}",
                               size_and_rate(placed.mode->timing), text);
        } else if (placed.role == Role::measured) {
            text = "the measured " + text;
        } else if (placed.role == Role::power) {
            text += fmt::format(" (set in {})", placed.origin);
        }
        LogEntry entry = plain(
            kind_of(check.status),
            text + (check.status == Status::waived ? "; waived: " + check.waiver_reason : ""));
        if (placed.mode != nullptr) {
            add_mode(*placed.mode, entry);
        }
        entry.fields.emplace_back("PANELCHECK_ROLE", name_of(placed.role));
        entry.fields.emplace_back("PANELCHECK_BASIS", placed.basis);
        add_values(check, entry);
        return entry;
    }

    [[nodiscard]] LogEntry finding(EntryKind kind, FindingId id, const std::string& text) const {
        LogEntry entry = plain(kind, text);
        entry.fields.emplace_back("PANELCHECK_FINDING", id.text());
        return entry;
    }

private:
    static void add_values(const Check& check, LogEntry& entry) {
        const auto add_value = [&](std::string_view name, std::optional<double> value) {
            if (value) {
                entry.fields.emplace_back(name, short_number(*value));
            }
        };
        const Range limits = check.values();
        entry.fields.emplace_back("PANELCHECK_CHECK", check.id());
        add_value("PANELCHECK_VALUE", check.reading.value);
        add_value("PANELCHECK_MIN", limits.min);
        add_value("PANELCHECK_TYP", limits.typ);
        add_value("PANELCHECK_MAX", limits.max);
        if (!check.unit().empty()) {
            entry.fields.emplace_back("PANELCHECK_UNIT", check.unit());
        }
        if (check.source) {
            entry.fields.emplace_back("PANELCHECK_SOURCE", info(*check.source).name);
        }
    }

    static void add_mode(const ModeReport& mode, LogEntry& entry) {
        const std::string values = modeline_text(mode.timing);
        entry.identity += values;
        entry.fields.emplace_back("PANELCHECK_MODE", values);
        if (mode.requested) {
            entry.message += fmt::format(" (timing inferred from the requested {})",
                                         size_and_rate(*mode.requested));
        }
    }

    std::string subject_;
    std::vector<std::pair<std::string_view, std::string>> fields_;
};

// Other notes come and go with the mode, or describe the EDID's cosmetic faults.
bool is_worth_an_entry(const Finding& finding) {
    return finding.status >= Status::warn || finding.id == "edid-override" ||
           finding.id == "edid-differs" || finding.id == "mode-dropped" ||
           finding.id == "not-measured";
}

} // namespace

EntryClass class_of(EntryKind kind) {
    switch (kind) {
    case EntryKind::violation:
        return {"7b3742ac14f54df0b6365765f9a4834f", LOG_ERR};
    case EntryKind::warning:
        return {"d819e8f8ebe5450f9d29eac38ecec6c5", LOG_WARNING};
    case EntryKind::waived:
        return {"6ccf585dff8e4a688bfbd6c051ae9b5f", LOG_NOTICE};
    case EntryKind::in_spec:
        return {"62304b33056145d9ad287031bd1cdec3", LOG_INFO};
    case EntryKind::unjudged:
        return {"d68571ac6f4c483c8f79b461e7a2b55d", LOG_NOTICE};
    case EntryKind::unreadable:
        return {"13d32de6d0184690bac58c9db4767a1c", LOG_WARNING};
    case EntryKind::flapping:
        return {"ebcf1a330c6042bcbfa527353f051844", LOG_WARNING};
    case EntryKind::steady:
        return {"c199dcc252954ee8b6d744b30709e8a9", LOG_NOTICE};
    case EntryKind::notice:
        return {"eedec504d9694db1a948687dbd36b7bb", LOG_NOTICE};
    case EntryKind::bad_file:
        return {"e0a9e53ca1564d88b535e51b019a3426", LOG_ERR};
    case EntryKind::link_failed:
        return {"5d0c7a6be3f14c0f9a41b7e2c98d3f60", LOG_WARNING};
    case EntryKind::lost:
        return {"1ebcc2cfe0b84d71bf58216e817f9dda", LOG_WARNING};
    case EntryKind::returned:
        return {"0c882486e5854d5b9ddbcfff241730a7", LOG_NOTICE};
    }
    return {};
}

std::vector<LogEntry> describe_output(const Output& output, const OutputReport& report) {
    const Describer describe(report);
    const std::string not_judged = "not judged: " + (report.gap ? report.gap->message : "");
    if (output.connector && output.connector->activity != Activity::on) {
        if (!output.connector->error.empty()) {
            return {describe.plain(EntryKind::unreadable, not_judged)};
        }
        // A driver that hides its mode may well be lighting the panel, and one with none cannot.
        return report.gap && (report.gap->id == "mode-hidden" || report.gap->id == "no-modes")
                   ? std::vector{describe.plain(EntryKind::unjudged, not_judged)}
                   : std::vector<LogEntry>{};
    }

    std::vector<LogEntry> entries;
    if (report.is_in_spec()) {
        entries.push_back(describe.in_spec(*report.mode_in_use()));
    }
    std::set<std::string_view> messages;
    for (const LocatedCheck& placed : report.checks()) {
        // The active mode is often an advertised one too.
        if (placed.check.status >= Status::waived &&
            (messages.insert(placed.check.message).second || placed.role != Role::advertised)) {
            entries.push_back(describe.check(placed));
        }
    }
    if (report.mode_in_use() == nullptr) {
        entries.push_back(describe.plain(EntryKind::unjudged, not_judged));
    }
    for (const Finding& finding : report.findings) {
        if (is_worth_an_entry(finding)) {
            entries.push_back(describe.finding(kind_of(finding), finding.id, finding.message));
        }
    }
    return entries;
}

std::vector<LogEntry> describe_news(const Output& output, const OutputReport& report) {
    const Describer describe(report);
    const Changes changes = changes_of(output);
    std::vector<LogEntry> entries;
    entries.reserve(changes.remarks.size() + changes.returns.size());
    for (const Fact& fact : changes.remarks) {
        entries.push_back(describe.finding(EntryKind::notice, fact.id, fact.message));
    }
    for (const Fact& fact : changes.returns) {
        entries.push_back(describe.finding(EntryKind::returned, fact.id, fact.message));
    }
    return entries;
}

LogEntry describe_dropped_output(std::string_view connector) {
    const OutputReport report{.name = std::string(connector)};
    return Describer(report).plain(EntryKind::unjudged,
                                   "no longer checked, as no panel file matches its EDID now");
}

LogEntry describe_run_finding(const Finding& finding) {
    return {.kind = kind_of(finding.status),
            .message = finding.message,
            .fields = {{"PANELCHECK_FINDING", std::string(finding.id.text())}}};
}

LogEntry describe_problem(const Problem& problem, std::string_view consequence) {
    LogEntry entry{.kind = EntryKind::bad_file,
                   .message = fmt::format("{}; {}", problem.text(), consequence),
                   .fields = {{"PANELCHECK_FILE", problem.file}}};
    if (problem.line > 0) {
        entry.fields.emplace_back("PANELCHECK_LINE", std::to_string(problem.line));
    }
    return entry;
}

} // namespace panelcheck
