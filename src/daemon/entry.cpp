#include "panelcheck/daemon/entry.hpp"

#include "panelcheck/base/text.hpp"

#include <fmt/format.h>
#include <syslog.h>

#include <algorithm>

namespace panelcheck {
namespace {

// Builds the entries of one output, which share their subject and most of their fields.
class Describer {
public:
    explicit Describer(const OutputReport& report) : report_(report) {
        const std::string connector(short_connector_name(report.name));
        const auto& edid = report.original ? report.original : report.edid;
        const std::string edid_id = edid ? edid->id : "";
        const std::string panel = report.panel != nullptr ? report.panel->model : edid_id;
        subject_ = panel.empty() ? connector : fmt::format("{} ({})", connector, panel);
        fields_ = {{"PANELCHECK_CONNECTOR", connector},
                   {"PANELCHECK_VERDICT", std::string(name_of(report.verdict))},
                   {"PANELCHECK_LIMITS", std::string(name_of(report.limits))}};
        if (!panel.empty()) {
            fields_.emplace_back("PANELCHECK_PANEL", panel);
        }
    }

    [[nodiscard]] Entry plain(EntryKind kind, const std::string& text) const {
        const std::string message = subject_ + ": " + text;
        return {kind, message, fields_, message};
    }

    [[nodiscard]] Entry in_spec(const ModeReport& mode) const {
        const bool by_datasheet = report_.limits == LimitSource::datasheet;
        Entry entry =
            about(mode, EntryKind::in_spec,
                  fmt::format("{}{} is within the {} limits",
                              mode.role == Role::measured ? "the measured " : "",
                              size_and_rate(mode.timing), by_datasheet ? "datasheet's" : "EDID's"));
        // A switch from one good mode to another is no news.
        entry.identity = subject_ + std::string(name_of(mode.role));
        return entry;
    }

    [[nodiscard]] Entry check(const ModeReport& mode, const Check& check) const {
        const bool advertised = mode.role == Role::advertised;
        std::string text = check.message;
        if (advertised) {
            text =
                fmt::format("the EDID advertises {}, where {}", size_and_rate(mode.timing), text);
        } else if (mode.role == Role::measured) {
            text = "the measured " + text;
        }
        return with_figures(about(mode, kind_of(check), text + waiver_of(check)), check);
    }

    [[nodiscard]] Entry check(const PowerCheck& check) const {
        Entry entry = plain(kind_of(check), fmt::format("{} (set in {}){}", check.message,
                                                        check.origin, waiver_of(check)));
        entry.fields.emplace_back("PANELCHECK_ROLE", "power");
        entry.fields.emplace_back("PANELCHECK_BASIS", name_of(check.basis));
        return with_figures(std::move(entry), check);
    }

    [[nodiscard]] Entry finding(const Finding& finding) const {
        Entry entry = plain(kind_of(finding), finding.message);
        entry.fields.emplace_back("PANELCHECK_FINDING", finding.id);
        return entry;
    }

    static EntryKind kind_of(const Finding& finding) {
        if (finding.status == Status::fail) {
            return EntryKind::violation;
        }
        return finding.status == Status::warn ? EntryKind::warning : EntryKind::notice;
    }

private:
    static EntryKind kind_of(const Check& check) {
        if (check.status == Status::waived) {
            return EntryKind::waived;
        }
        return check.status == Status::fail ? EntryKind::violation : EntryKind::warning;
    }

    static std::string waiver_of(const Check& check) {
        return check.status == Status::waived ? "; waived: " + check.waiver_reason : "";
    }

    static Entry with_figures(Entry entry, const Check& check) {
        const auto add_figure = [&](std::string_view name, std::optional<double> figure) {
            if (figure) {
                entry.fields.emplace_back(name, short_number(*figure));
            }
        };
        entry.fields.emplace_back("PANELCHECK_CHECK", check.id);
        add_figure("PANELCHECK_VALUE", check.value);
        add_figure("PANELCHECK_MIN", check.limits.min);
        add_figure("PANELCHECK_TYP", check.limits.typ);
        add_figure("PANELCHECK_MAX", check.limits.max);
        if (!check.unit.empty()) {
            entry.fields.emplace_back("PANELCHECK_UNIT", check.unit);
        }
        return entry;
    }

    [[nodiscard]] Entry about(const ModeReport& mode, EntryKind kind,
                              const std::string& text) const {
        Entry entry = plain(kind, text);
        const std::string figures = modeline_figures(mode.timing);
        entry.identity += figures;
        entry.fields.emplace_back("PANELCHECK_MODE", figures);
        entry.fields.emplace_back("PANELCHECK_ROLE", name_of(mode.role));
        entry.fields.emplace_back("PANELCHECK_BASIS", mode.basis);
        if (mode.requested) {
            entry.message += fmt::format(" (timing inferred from the requested {})",
                                         size_and_rate(*mode.requested));
        }
        return entry;
    }

    const OutputReport& report_;
    std::string subject_;
    std::vector<std::pair<std::string_view, std::string>> fields_;
};

bool is_worth_an_entry(const Check& check) {
    return check.status >= Status::waived;
}

// Other notes come and go with the mode, or describe the EDID's cosmetic faults.
bool is_worth_an_entry(const Finding& finding) {
    return finding.status >= Status::warn ||
           is_among(finding.id, "edid-override edid-differs not-measured");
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
    }
    return {};
}

std::vector<Entry> describe_output(const Output& output, const OutputReport& report) {
    const Describer describe(report);
    if (output.connector && output.connector->activity != Activity::on) {
        // A driver that hides its mode may well be lighting the panel.
        if (std::ranges::count(report.findings, "mode-hidden", &Finding::id) > 0) {
            return {describe.plain(EntryKind::unjudged, "not judged: " + report.why_unknown)};
        }
        if (output.connector->error.empty()) {
            return {};
        }
        return {describe.plain(EntryKind::unreadable, "not judged: " + report.why_unknown)};
    }

    std::vector<Entry> entries;
    std::vector<std::string_view> messages;
    const ModeReport* in_use = nullptr; // the measured mode, or else the active one
    bool is_in_spec = true;
    for (const ModeReport& mode : report.modes) {
        for (const Check& check : mode.checks) {
            if (!is_worth_an_entry(check)) {
                continue;
            }
            is_in_spec = is_in_spec && mode.role == Role::advertised;
            // The active mode is often an advertised one too.
            if (mode.role == Role::measured || std::ranges::count(messages, check.message) == 0) {
                messages.emplace_back(check.message);
                entries.push_back(describe.check(mode, check));
            }
        }
        if (mode.role != Role::advertised && mode.verdict != Verdict::unknown) {
            in_use = &mode;
        }
    }
    for (const PowerCheck& check : report.power) {
        if (is_worth_an_entry(check)) {
            is_in_spec = false;
            entries.push_back(describe.check(check));
        }
    }
    if (in_use == nullptr) {
        entries.push_back(describe.plain(EntryKind::unjudged, "not judged: " + report.why_unknown));
    } else if (is_in_spec) {
        entries.insert(entries.begin(), describe.in_spec(*in_use));
    }
    for (const Finding& finding : report.findings) {
        if (is_worth_an_entry(finding)) {
            entries.push_back(describe.finding(finding));
        }
    }
    return entries;
}

Entry describe_dropped_output(std::string_view connector) {
    const OutputReport report{.name = std::string(connector)};
    return Describer(report).plain(EntryKind::unjudged,
                                   "no longer checked, as no panel file matches its EDID now");
}

Entry describe_run_finding(const Finding& finding) {
    return {.kind = Describer::kind_of(finding),
            .message = finding.message,
            .fields = {{"PANELCHECK_FINDING", finding.id}}};
}

Entry describe_problem(const Problem& problem, std::string_view consequence) {
    Entry entry{.kind = EntryKind::bad_file,
                .message = fmt::format("{}; {}", problem.text(), consequence),
                .fields = {{"PANELCHECK_FILE", problem.file}}};
    if (problem.line > 0) {
        entry.fields.emplace_back("PANELCHECK_LINE", std::to_string(problem.line));
    }
    return entry;
}

} // namespace panelcheck
