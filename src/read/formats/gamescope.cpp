// gamescope's scripts for displays. Each makes modes for the displays that it matches, by code that
// cannot be followed. So this only sets aside a script that is for other makers' displays.
//
//     gamescope.config.known_displays.handheld = {
//         dynamic_refresh_rates = { 40, 50, 60 },
//         matches = function(display) return display.vendor == "ABC" and 5000 or -1 end,
//     }
#include "panelcheck/base/text.hpp"
#include "read/formats/settings_readers.hpp"

#include <algorithm>

namespace panelcheck {
namespace {

constexpr std::size_t maker_id_letters = 3;

bool is_makers_id(std::string_view word) {
    return word.size() == maker_id_letters &&
           std::ranges::all_of(word, [](char letter) { return letter >= 'A' && letter <= 'Z'; });
}

// A table with no match does not tell the maker's id, and a panel with no EDID has none.
bool is_maker_known(const Target& target) {
    return target.edid ||
           (target.table != nullptr && (target.table->kernel || !target.table->matches.empty()));
}

bool may_name_the_panel(std::string_view word, const Target& target) {
    return target.is_named_by(word) ||
           (is_makers_id(word) &&
            std::ranges::any_of(target.edid_ids(),
                                [&](const std::string& id) { return id.starts_with(word); }));
}

} // namespace

ReaderResult read_gamescope(TextFiles files, const ReaderContext& context) {
    ReaderResult result;
    for (const TextFile& file : files) {
        const std::vector<std::string_view> strings = split_words(file.text(), "\"'");
        if (is_maker_known(context.target) && std::ranges::any_of(strings, is_makers_id) &&
            std::ranges::none_of(strings, [&](std::string_view word) {
                return may_name_the_panel(word, context.target);
            })) {
            for (const std::string_view word : split_words(file.text(), " \t\r\n=.,{}")) {
                if (is_among(word, "dynamic_refresh_rates dynamic_modegen")) {
                    result.claims.no_effect(file.at(word), "it matches other makers' displays");
                }
            }
        }
    }
    return result;
}

} // namespace panelcheck
