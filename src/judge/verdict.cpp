#include "panelcheck/judge/verdict.hpp"

#include <algorithm>
#include <numeric>

namespace panelcheck {

std::string_view name_of(Verdict verdict) {
    constexpr std::array<std::string_view, 4> names{"unknown", "pass", "warn", "fail"};
    return names.at(static_cast<std::size_t>(verdict));
}

std::string_view name_of(Role role) {
    constexpr std::array<std::string_view, role_count> names{"active", "given", "advertised",
                                                             "measured"};
    return names.at(static_cast<std::size_t>(role));
}

std::string_view name_of(LimitSource limits) {
    constexpr std::array<std::string_view, 3> names{"none", "edid", "datasheet"};
    return names.at(static_cast<std::size_t>(limits));
}

std::string_view name_of(Bound bound) {
    constexpr std::array<std::string_view, 3> names{"none", "min", "max"};
    return names.at(static_cast<std::size_t>(bound));
}

Verdict verdict_of(Status status) {
    if (status == Status::fail) {
        return Verdict::fail;
    }
    return status == Status::warn ? Verdict::warn : Verdict::pass;
}

const Edid* OutputReport::witness() const {
    if (original) {
        return is_generated(*original) ? nullptr : &*original;
    }
    return edid && !is_override ? &*edid : nullptr;
}

void OutputReport::add_note(const char* id, std::string message) {
    Finding note{id, Status::note, std::move(message)};
    if (std::ranges::count(findings, note) == 0) {
        findings.push_back(std::move(note));
    }
}

void OutputReport::give_up(const char* id, std::string reason) {
    why_unknown = reason;
    add_note(id, std::move(reason));
}

std::size_t Summary::output_count() const {
    return std::accumulate(counts.begin(), counts.end(), std::size_t{0});
}

Verdict Summary::verdict() const {
    if (std::any_of(findings.begin(), findings.end(),
                    [](const Finding& finding) { return finding.status == Status::fail; })) {
        return Verdict::fail;
    }
    if (count(Verdict::fail) == 0 && (is_incomplete || !problems.empty())) {
        return Verdict::unknown;
    }
    for (const Verdict verdict : {Verdict::fail, Verdict::warn, Verdict::pass}) {
        if (count(verdict) > 0) {
            return verdict;
        }
    }
    return Verdict::unknown;
}

ExitCode Summary::exit_code() const {
    if (!problems.empty()) {
        return exit_error;
    }
    if (verdict() == Verdict::fail || fails_strict) {
        return exit_violation;
    }
    return verdict() == Verdict::unknown ? exit_unjudged : exit_pass;
}

} // namespace panelcheck
