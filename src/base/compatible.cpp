#include "panelcheck/base/compatible.hpp"

#include "panelcheck/base/text.hpp"

#include <algorithm>

namespace panelcheck {

bool tree_name_has_word(std::string_view name, std::string_view words) {
    return std::ranges::any_of(split_words(name, "-_,0123456789"),
                               [&](std::string_view word) { return is_among(word, words); });
}

bool names_a_product(std::string_view compatible) {
    return std::ranges::count(compatible, ',') == 1 && split_words(compatible, ",").size() == 2 &&
           compatible.find_first_of(ascii_whitespace) == std::string_view::npos &&
           !compatible.ends_with("parallel-display") &&
           (!tree_name_has_word(compatible, "simple generic") ||
            !tree_name_has_word(compatible, "panel"));
}

bool names_a_generic_driver(std::string_view compatible) {
    return !names_a_product(compatible) && compatible != "edp-panel" &&
           tree_name_has_word(compatible, "panel") &&
           tree_name_has_word(compatible, "simple generic dpi dsi lvds dbi");
}

bool are_one_model(std::string_view a, std::string_view b) {
    constexpr std::size_t shortest_model = 6;
    const auto bare = [](std::string_view model) {
        std::string letters = fold_name(model);
        std::erase_if(letters, [](char c) { return c == '.' || c == '-' || c == '_'; });
        return letters;
    };
    const std::string one = bare(a);
    const std::string other = bare(b);
    return std::min(one.size(), other.size()) >= shortest_model &&
           (one.starts_with(other) || other.starts_with(one));
}

} // namespace panelcheck
