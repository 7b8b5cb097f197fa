#include "panelcheck/judge/waiver.hpp"

#include "panelcheck/base/text.hpp"

#include <fmt/format.h>

namespace panelcheck {
namespace {

// A limit is copied from a report, which prints two decimals.
bool reaches(const Waiver& waiver, double value) {
    constexpr double rounding = 0.005;
    const double beyond = value - waiver.limit.value_or(value);
    return (waiver.bound == Bound::max ? beyond : -beyond) <= rounding;
}

} // namespace

WaiverLedger::WaiverLedger(std::vector<Waiver> waivers, Date today)
    : waivers_(std::move(waivers)), used_(waivers_.size()), today_(today) {}

bool WaiverLedger::expired(const Waiver& waiver) const {
    return waiver.expires && *waiver.expires < today_;
}

void WaiverLedger::apply(std::string_view panel, Check& check) {
    if (check.status < Status::warn) {
        return;
    }
    std::optional<double> passed_limit;
    for (std::size_t i = 0; i < waivers_.size(); ++i) {
        const Waiver& waiver = waivers_[i];
        if (waiver.check != check.id || waiver.bound != check.bound || expired(waiver) ||
            fold_name(waiver.panel) != fold_name(panel)) {
            continue;
        }
        used_[i] = true;
        if (reaches(waiver, check.value)) {
            check.status = Status::waived;
            check.waiver_reason = waiver.reason;
            return;
        }
        passed_limit = waiver.limit;
    }
    if (passed_limit) {
        check.message +=
            fmt::format("; its waiver ends at {} {}", short_number(*passed_limit), check.unit);
    }
}

const Waiver* WaiverLedger::claim(std::string_view image_file) {
    for (std::size_t i = 0; i < waivers_.size(); ++i) {
        const Waiver& waiver = waivers_[i];
        if (!waiver.image_file.empty() && !expired(waiver) &&
            split_words(waiver.image_file, "/") == split_words(image_file, "/")) {
            used_[i] = true;
            return &waiver;
        }
    }
    return nullptr;
}

std::vector<Finding> WaiverLedger::findings() const {
    std::vector<Finding> findings;
    for (std::size_t i = 0; i < waivers_.size(); ++i) {
        const Waiver& waiver = waivers_[i];
        const std::string which =
            fmt::format("{}:{}: the waiver for {}", waiver.file, waiver.line,
                        waiver.image_file.empty() ? fmt::format("{} {} {}", waiver.panel,
                                                                waiver.check, name_of(waiver.bound))
                                                  : waiver.image_file);
        if (waiver.expires && expired(waiver)) {
            findings.push_back(
                {"waiver-expired", Status::note,
                 fmt::format("{} expired after {:04}-{:02}-{:02}", which, waiver.expires->year,
                             waiver.expires->month, waiver.expires->day)});
        } else if (!used_[i]) {
            findings.push_back({"waiver-unused", Status::note, which + " is unused"});
        }
    }
    return findings;
}

} // namespace panelcheck
