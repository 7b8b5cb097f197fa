#include "panelcheck/report/test_cases.hpp"

#include "panelcheck/base/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck {
namespace {

Outcome outcome_of(Status status, bool strict) {
    if (status == Status::fail || (status == Status::warn && strict)) {
        return Outcome::failed;
    }
    return status == Status::waived ? Outcome::skipped : Outcome::passed;
}

TestCase case_of(std::string name, const std::string& origin, const Check& check, bool strict) {
    TestCase test{std::move(name), outcome_of(check.status, strict), {}, &check};
    if (check.status != Status::pass) {
        test.message = fmt::format("{}: {}", name_of(check.status), check.message);
        test.message += origin.empty() ? "" : " (" + origin + ")";
        test.message += check.waiver_reason.empty() ? "" : "; accepted: " + check.waiver_reason;
    }
    return test;
}

bool is_only_listed(const TestCase& test) {
    return test.outcome == Outcome::skipped && test.check != nullptr &&
           test.check->status == Status::note;
}

TestCase case_of(const Finding& finding, bool strict, UniqueNames& names) {
    return {names.claim(finding.id), outcome_of(finding.status, strict),
            fmt::format("{}: {}", name_of(finding.status), finding.message)};
}

} // namespace

std::vector<TestCase> test_cases(const OutputReport& output) {
    std::vector<TestCase> cases;
    UniqueNames names;
    for (const ModeReport& mode : output.modes) {
        const std::string mode_name = names.claim(std::string(name_of(mode.role)));
        for (const Check& check : mode.checks) {
            cases.push_back(case_of(fmt::format("{}.{}", mode_name, check.id), mode.origin, check,
                                    output.fails_strict));
        }
    }
    for (const PowerCheck& check : output.power) {
        TestCase& test = cases.emplace_back(case_of(names.claim(fmt::format("power.{}", check.id)),
                                                    check.origin, check, output.fails_strict));
        test.outcome = check.is_judged() ? test.outcome : Outcome::skipped;
    }
    for (const Finding& finding : output.findings) {
        if (finding.status >= Status::waived) {
            cases.push_back(case_of(finding, output.fails_strict, names));
        }
    }
    if (!output.why_unmeasured.empty()) {
        cases.push_back({"measured", output.fails_strict ? Outcome::failed : Outcome::unjudged,
                         "not measured: " + output.why_unmeasured});
    }
    const bool is_unknown = output.verdict == Verdict::unknown;
    if (output.fails_strict && (is_unknown || output.limits != LimitSource::datasheet)) {
        cases.push_back({"verdict", Outcome::failed,
                         "fail: --strict wants a datasheet verdict: " +
                             (is_unknown ? output.why_unknown : output.why_limits)});
    } else if (is_unknown) {
        cases.push_back({"verdict", Outcome::unjudged, "unknown: " + output.why_unknown});
    } else if (std::ranges::all_of(cases, is_only_listed)) {
        cases.push_back({"verdict", Outcome::passed});
    }
    return cases;
}

std::vector<TestCase> test_cases(const Summary& summary) {
    std::vector<TestCase> cases;
    UniqueNames names;
    for (const Finding& finding : summary.findings) {
        TestCase& test = cases.emplace_back(case_of(finding, false, names));
        if (test.outcome == Outcome::passed) {
            test.outcome = Outcome::unjudged; // a remark on the run is no test that passed
        }
    }
    for (const Problem& problem : summary.problems) {
        cases.push_back({names.claim("input"), Outcome::error, "error: " + problem.text()});
    }
    return cases;
}

std::string UniqueNames::claim(const std::string& name) {
    const auto uses_of = [&](const std::string& candidate) -> int& {
        std::string letters = ascii_lower(candidate);
        std::erase_if(letters, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
        return uses_by_hash_[std::hash<std::string>{}(letters)];
    };
    int& uses = uses_of(name);
    if (++uses == 1) {
        return name;
    }
    for (;; ++uses) {
        std::string numbered = fmt::format("{}-{}", name, uses);
        if (++uses_of(numbered) == 1) {
            return numbered;
        }
    }
}

} // namespace panelcheck
