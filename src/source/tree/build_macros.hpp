#pragma once

#include "panelcheck/base/problem.hpp"

#include <map>
#include <optional>
#include <set>
#include <vector>

namespace panelcheck {

// The macros that a source tests, and that its build or an unread header may define.
class BuildMacros {
public:
    struct Setting {
        Problem place;           // of the #if, with the macros' names as its cause
        std::string definitions; // for cpp
    };

    // Takes each directive of a flat source. `is_guard` is for the #ifndef of an include guard.
    void read(std::string_view name, std::string_view rest, bool is_guard, const Problem& place);

    // Every combination of them. A source's default stands only if `is_all_read`. Throws InputError
    // for too many.
    [[nodiscard]] std::vector<Setting> settings(bool is_all_read) const;

private:
    using Names = std::set<std::string>;
    struct Test {
        Problem place;
        Names macros; // with those of the conditions around it
    };

    void take_words(std::string_view text, std::set<int>& values, Names& met);

    std::vector<Names> open_;
    std::vector<Test> tests_;
    std::map<std::string, std::set<int>> values_;
    std::map<std::string, std::string, std::less<>> bodies_;
    Names settled_;  // before they were tested, and whatever the build does
    Names defaults_; // as in #ifndef HZ, #define HZ 60
    std::size_t work_ = 0;
    std::optional<Problem> stop_; // where that became too much
};

} // namespace panelcheck
