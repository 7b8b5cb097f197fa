#pragma once

#include "panelcheck/base/problem.hpp"
#include "panelcheck/judge/result/output_report.hpp"

#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <vector>

namespace panelcheck {

// How often the service has seen each fault begin on one output.
struct EventCounts {
    int link_failed = 0;
    int disconnected = 0;
    int edid_unreadable = 0;
};

// What is known of a run as a whole.
struct Summary {
    std::array<std::size_t, 4> counts{};       // outputs, indexed by Verdict
    std::vector<Finding> findings;             // about the run as a whole
    std::vector<Problem> problems;             // inputs that could not be read
    std::optional<Diagnosis> diagnosis;        // of a machine with no output
    std::string time;                          // when this machine was looked at, in RFC 3339
    std::optional<MachineInfo> machine;        // where this machine was looked at, for metrics
    std::map<std::string, EventCounts> events; // by output
    bool is_refused = false;                   // by --strict or --fail-on
    bool is_incomplete = false; // a panel has a timing that was not judged, so the run cannot pass

    [[nodiscard]] std::size_t count(Verdict verdict) const {
        return counts.at(static_cast<std::size_t>(verdict));
    }
    [[nodiscard]] std::size_t output_count() const;
    [[nodiscard]] Verdict verdict() const;
    [[nodiscard]] ExitCode exit_code() const;
};

// Adds a run up as it goes, without keeping its reports.
class Tally {
public:
    void add(const OutputReport& report);
    void add(Problem problem) { summary_.problems.push_back(std::move(problem)); }
    void add(Fact fact) { summary_.findings.push_back(finding_of(std::move(fact))); }
    void add(Diagnosis diagnosis) { summary_.diagnosis = std::move(diagnosis); }

    [[nodiscard]] const std::vector<Problem>& problems() const { return summary_.problems; }
    // With what the policy asked for, and no output gave.
    [[nodiscard]] Summary summary(const PanelDatabase& panels, const Policy& policy) const;

private:
    Summary summary_;
    std::set<std::size_t> used_waivers_;
    OptionUse options_ = OptionUse::not_given;
    bool was_held_to_expect_ = false;
    std::size_t refused_count_ = 0;
    std::string first_refusal_;
};

} // namespace panelcheck
