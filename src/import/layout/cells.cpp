#include "panelcheck/import/layout/cells.hpp"

#include "panelcheck/base/text.hpp"

#include <algorithm>
#include <optional>

namespace panelcheck {
namespace {

constexpr auto npos = std::string_view::npos;

// "1,920" is a thousand and more, and "72,3" has a decimal comma.
std::optional<double> number_in(std::string_view text) {
    constexpr std::size_t max_length = 12;
    if (text.empty() || text.size() > max_length || !is_digit(text.front()) ||
        text.find_first_not_of("0123456789.,") != npos || !is_digit(text.back())) {
        return std::nullopt;
    }
    const std::size_t comma = text.rfind(',');
    const bool groups_thousands =
        comma != npos && std::min(text.find('.'), text.size()) == comma + 4;
    return parse_double(replace_all(std::string(text), ",", groups_thousands ? "" : "."));
}

// A figure with its brackets, its unit or a mark after it: "(72.3)", "60Hz", "80*1", "80(2)".
bool read_figure(Cell& cell) {
    std::string_view text = cell.text;
    const bool bracketed = text.starts_with('(') || text.starts_with('[');
    text.remove_prefix(bracketed ? 1 : 0);
    const std::size_t length = std::min(text.find_first_not_of("0123456789.,"), text.size());
    const auto value = number_in(text.substr(0, length));
    const std::string_view rest = text.substr(length);
    const Unit unit = rest.empty() || !is_letter(rest[0]) ? Unit::none : unit_named(rest);
    const bool is_marked = !rest.empty() && rest.find_first_of("+/") == npos &&
                           (rest[0] == '(' || (bracketed && (rest[0] == ')' || rest[0] == ']')) ||
                            (rest[0] == '*' && rest.size() <= 3));
    if (!value || (!rest.empty() && !is_marked && unit == Unit::none)) {
        return false;
    }
    cell.value = *value;
    cell.bracketed = bracketed;
    cell.unit = unit;
    return true;
}

bool is_operand(std::string_view text) {
    return number_in(text) ||
           (text.size() > 1 && text.size() <= 6 && (text[0] == 'T' || text[0] == 't') &&
            !is_label(text) && std::ranges::all_of(text, is_letter));
}

bool is_formula(std::string_view text) {
    if (text.find('=') != npos) {
        return false;
    }
    const auto operands = split_words(text, "+-/*()");
    if (text.find('+') != npos) {
        return operands.size() > 1 && std::ranges::none_of(operands, [](auto operand) {
                   return operand.size() > 1 && is_label(operand);
               });
    }
    // "1/Tc" is the clock's symbol.
    return operands.size() > 1 && !text.starts_with("1/") &&
           std::ranges::all_of(operands, is_operand);
}

CellKind kind_of(Cell& cell) {
    const std::string_view bare = strip(cell.text, "()[]");
    const std::string lower = ascii_lower(bare);
    if (read_figure(cell)) {
        return CellKind::figure;
    }
    if (lower.starts_with("note") || lower.starts_with("*")) {
        return CellKind::note;
    }
    // "48~62" and "60+-2" span the columns.
    if (const auto sign = std::min(bare.find('~'), bare.find("+-"));
        sign != npos && number_in(bare.substr(0, sign))) {
        return CellKind::garbled;
    }
    if (bare == "?" || strip(bare, "-_~/").empty() ||
        is_among(replace_all(lower, ".", ""), "tbd tba n/a na") || lower.starts_with("tbd(") ||
        is_formula(bare)) {
        return CellKind::open;
    }
    const bool is_garbled = bare.find_first_not_of("0123456789.,OoIlSB?") == npos &&
                            std::ranges::count_if(bare, is_digit) * 2 >= std::ssize(bare) &&
                            !bare.ends_with('.') && !bare.ends_with(',');
    return is_garbled ? CellKind::garbled : CellKind::word;
}

// Whether a word goes on the one before it, as in "( 60 )", "768 + A" and "Note 2".
bool continues(std::string_view head, const Word& word) {
    const auto joins = [](char c) { return c == '+' || c == '~' || c == '='; };
    return !word.after_gap &&
           (joins(head.back()) || joins(word.text.front()) || head.ends_with("+-") || head == "(" ||
            word.text == ")" || head == "1/" ||
            (is_among(ascii_lower(strip(head, "([*.")), "note notes") &&
             word.text.find_first_of(decimal_digits) <= 1));
}

} // namespace

std::vector<Cell> cells_of(std::string_view line) {
    std::vector<Cell> cells;
    for (const Word& word : words_of(line)) {
        if (!cells.empty() && continues(cells.back().text, word)) {
            cells.back().append(word, "");
        } else {
            cells.push_back({word});
        }
    }
    bool follows_figure = false;
    for (Cell& cell : cells) {
        // After a figure, a lone capital is a variable that a note explains.
        const bool is_variable = follows_figure && is_among(cell.text, "A B C D M N X Y");
        cell.kind = is_variable ? CellKind::open : kind_of(cell);
        follows_figure = cell.is_figure();
    }
    return cells;
}

std::vector<double> figures_in(std::string_view line, Unit unit) {
    std::vector<double> figures;
    for (std::size_t at = 0; (at = line.find_first_of(decimal_digits, at)) != npos;) {
        const std::size_t end = std::min(line.find_first_not_of("0123456789.", at), line.size());
        const std::string_view rest = trim(line.substr(end));
        const std::string_view name(rest.begin(), std::ranges::find_if_not(rest, is_letter));
        const auto value = number_in(line.substr(at, end - at));
        if (value && unit_named(name) == unit) {
            figures.push_back(*value);
        }
        at = end;
    }
    return figures;
}

} // namespace panelcheck
