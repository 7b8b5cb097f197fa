#include "read/paste/named_modes.hpp"

#include "panelcheck/base/comments.hpp"
#include "panelcheck/base/text.hpp"
#include "panelcheck/source/paste/transport.hpp"
#include "read/paste/changed_flags.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck {
namespace {

std::vector<NamedTiming> live_timings_in(std::string_view as_it_came, std::string_view printed) {
    std::vector<NamedTiming> found = find_named_timings(printed);
    if (found.empty()) {
        return found;
    }
    // A run of comment marks is taken for a prefix, which would bring an old setting to life.
    std::string code;
    for (const std::string_view line : split_lines(as_it_came)) {
        const std::string_view start = trim(line);
        const bool is_code =
            start.starts_with("#if") || start.starts_with("#endif") || start.starts_with("#011");
        code.append(start.starts_with('#') && !is_code ? "" : line).append("\n");
    }
    std::vector<NamedTiming> outside_comments =
        find_named_timings(as_printed(blank_c_comments(code)));
    return outside_comments.empty() ? found : outside_comments;
}

} // namespace

std::vector<NamedTiming> named_timings_in(std::string_view as_it_came, std::string_view printed) {
    std::vector<NamedTiming> found = live_timings_in(as_it_came, printed);
    if (as_it_came.find("@@") != std::string_view::npos) {
        std::ranges::move(changed_flags_in(without_escapes(std::string(as_it_came)), found),
                          std::back_inserter(found));
    }
    return found;
}

std::vector<Fact> misstated_rates(const std::vector<NamedTiming>& all, const std::string& file) {
    std::vector<Fact> facts;
    for (const NamedTiming& named : all) {
        if (const auto words =
                named.timing ? named.values.misstated_rate(*named.timing) : std::nullopt) {
            facts.push_back({"rate-misstated", fmt::format("{}:{} {}", file, named.line, *words)});
        }
    }
    return facts;
}

} // namespace panelcheck
