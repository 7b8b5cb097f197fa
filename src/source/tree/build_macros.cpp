// Linux's build defines no macros for a tree, but U-Boot's and vendors' do, and so may a header
// that is missing. This does not work out any condition. It only finds the settings worth giving to
// cpp.
#include "source/tree/build_macros.hpp"

#include "panelcheck/base/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck {
namespace {

constexpr std::size_t most_settings = 256;
constexpr std::string_view cpp_operators = " \t()+-*/%|&^~!<>=?:,#";
constexpr std::string_view too_many_conditions =
    "a build may take this #if and the others in too many ways to try; check the compiled tree";

} // namespace

// Through the source's own macros, too. A comparison changes its result at its number, or after it.
void BuildMacros::take_words(std::string_view text, std::set<int>& values, Names& met) {
    for (std::vector<std::string_view> words = split_words(text, cpp_operators); !words.empty();) {
        const std::string_view word = words.back();
        words.pop_back();
        ++work_;
        if (word[0] >= '0' && word[0] <= '9') {
            const std::string digits = ascii_lower(strip(word, "uUlL"));
            const auto number =
                digits.starts_with("0x") ? parse_hex(digits) : parse_digits(digits, 10);
            const int value = static_cast<int>(std::min(number.value_or(0), 1U << 30U));
            values.insert({std::max(value, 1), value + 1});
        } else if (const auto body = bodies_.find(word);
                   met.emplace(word).second && body != bodies_.end()) {
            const auto more = split_words(body->second, cpp_operators);
            words.insert(words.end(), more.begin(), more.end());
        }
    }
}

void BuildMacros::read(std::string_view name, std::string_view rest, bool is_guard,
                       const Problem& place) {
    constexpr std::size_t most_tested = 1000;
    if (work_ > most_tested * most_tested || tests_.size() > most_tested) {
        stop_ = stop_.value_or(Problem{place.file, place.line, std::string(too_many_conditions)});
        return;
    }
    work_ += open_.empty() ? 0 : open_.back().size();
    const std::string macro(rest.substr(0, rest.find_first_of(cpp_operators)));
    if (is_among(name, "if ifdef ifndef")) {
        open_.push_back(open_.empty() ? Names{} : open_.back());
    }
    if (name == "endif" && !open_.empty()) {
        open_.pop_back();
    } else if (name == "define") {
        bodies_[macro] += fmt::format(" {}", rest.substr(macro.size()));
        const bool is_tested = !open_.empty() && open_.back().contains(macro);
        if (is_tested && !macro.starts_with("CONFIG_")) {
            defaults_.insert(macro);
        }
        // The "" of an #if 0 counts as any macro does.
        if ((open_.empty() || open_.back().empty()) && !values_.contains(macro)) {
            settled_.insert(macro);
        }
    } else if ((name.starts_with("if") || name.starts_with("elif")) && !open_.empty() &&
               !is_guard) {
        std::set<int> values{1};
        Names met;
        take_words(rest, values, met);
        open_.back().insert("");
        std::erase_if(met, [&](const std::string& word) {
            return settled_.contains(word) ||
                   is_among(word, "defined __DTS__ __ASSEMBLER__ __cplusplus linux unix");
        });
        for (const std::string& word : met) {
            values_[word].insert(values.begin(), values.end());
            open_.back().insert(word);
        }
        if (!met.empty()) {
            tests_.push_back({place, open_.back()});
        }
    }
}

std::vector<BuildMacros::Setting> BuildMacros::settings(bool is_all_read) const {
    if (stop_) {
        throw InputError(*stop_);
    }
    const auto is_open = [&](const std::string& macro) {
        return !macro.empty() && !(is_all_read && defaults_.contains(macro));
    };
    // This is a number in an #if. In a value it stays a macro that is not known.
    const auto with = [](Setting setting, const std::string& macro, int value) {
        setting.definitions += fmt::format("#define {0} ({1} + {0})\n", macro, value);
        setting.place.cause += (setting.place.cause.empty() ? "" : " and ") + macro.substr(0, 80);
        return setting;
    };
    const auto combine = [&](const Test& test) {
        std::vector<Setting> all{{test.place}};
        for (const std::string& macro : test.macros) {
            for (std::size_t at = 0, count = is_open(macro) ? all.size() : 0; at < count; ++at) {
                for (const int value : values_.at(macro)) {
                    all.push_back(with(all[at], macro, value));
                }
                if (all.size() > most_settings) {
                    throw InputError(
                        {test.place.file, test.place.line, std::string(too_many_conditions)});
                }
            }
        }
        return all;
    };
    std::vector<Setting> found;
    Names seen{""};
    const auto add = [&](const std::vector<Setting>& more) {
        std::ranges::copy_if(more, std::back_inserter(found), [&](const Setting& one) {
            return seen.insert(one.definitions).second;
        });
    };
    // Each #if comes first by itself, so that a doubt names the one at fault.
    Test whole;
    for (const Test& test : tests_) {
        add(combine(test));
        whole.place = test.place;
        whole.macros.insert(test.macros.begin(), test.macros.end());
    }
    add(combine(whole));
    return found;
}

} // namespace panelcheck
