#pragma once

#include "panelcheck/judge/verdict.hpp"

#include <compare>
#include <optional>
#include <string>
#include <vector>

namespace panelcheck {

struct Date {
    int year = 0;
    int month = 0;
    int day = 0;

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the implied comparison with 0
    auto operator<=>(const Date&) const = default;
};

// Accepts one known deviation, or a place in an image that cannot be judged.
struct Waiver {
    std::string panel; // a model, or the EDID id of a panel that has no panel file
    std::string check;
    Bound bound = Bound::none;
    std::string reason;
    std::optional<Date> expires; // the last day on which it holds
    std::string file;
    int line = 0;
    std::optional<double> limit; // the furthest figure that it covers, in the check's unit
    std::string image_file;      // in place of a panel and a check
};

// Applies waivers, and remembers which of them were of use.
class WaiverLedger {
public:
    WaiverLedger(std::vector<Waiver> waivers, Date today);

    // Turns a `fail` or `warn` into `waived` where a current waiver covers it.
    void apply(std::string_view panel, Check& check);
    // The current waiver for this place in an image; null for none.
    const Waiver* claim(std::string_view image_file);
    // One for each waiver that has expired, or that nothing has needed so far.
    [[nodiscard]] std::vector<Finding> findings() const;

private:
    [[nodiscard]] bool expired(const Waiver& waiver) const;

    std::vector<Waiver> waivers_;
    std::vector<bool> used_;
    Date today_;
};

} // namespace panelcheck
