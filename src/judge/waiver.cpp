#include "panelcheck/judge/waiver.hpp"

#include "panelcheck/base/text.hpp"

#include <fmt/format.h>

namespace panelcheck {

WaiverLedger::WaiverLedger(std::vector<Waiver> waivers, Date today)
    : waivers_(std::move(waivers)), used_(waivers_.size()), today_(today) {}

bool WaiverLedger::expired(const Waiver& waiver) const {
    return waiver.expires && *waiver.expires < today_;
}

void WaiverLedger::apply(std::string_view panel, Check& check) {
    if (check.status < Status::warn) {
        return;
    }
    for (std::size_t i = 0; i < waivers_.size(); ++i) {
        const Waiver& waiver = waivers_[i];
        if (waiver.check == check.id && waiver.bound == check.bound && !expired(waiver) &&
            fold_name(waiver.panel) == fold_name(panel)) {
            used_[i] = true;
            check.status = Status::waived;
            check.waiver_reason = waiver.reason;
            return;
        }
    }
}

std::vector<Finding> WaiverLedger::findings() const {
    std::vector<Finding> findings;
    for (std::size_t i = 0; i < waivers_.size(); ++i) {
        const Waiver& waiver = waivers_[i];
        const std::string which =
            fmt::format("{}:{}: the waiver for {} {} {}", waiver.file, waiver.line, waiver.panel,
                        waiver.check, name_of(waiver.bound));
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
