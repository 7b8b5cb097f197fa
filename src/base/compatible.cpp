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
           !compatible.ends_with("-display") &&
           (!tree_name_has_word(compatible, "simple generic") ||
            !tree_name_has_word(compatible, "panel"));
}

} // namespace panelcheck
