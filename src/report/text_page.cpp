#include "panelcheck/report/text_page.hpp"

#include "panelcheck/base/encoding.hpp"
#include "panelcheck/base/text.hpp"

#include <fmt/format.h>

namespace panelcheck {
namespace {

// Takes as much off the front as fits the columns. East Asian scripts and emoji take two each.
std::string_view take_columns(std::string_view& text, std::size_t columns) {
    const std::string_view whole = text;
    for (std::size_t used = 0; !text.empty();) {
        std::string_view rest = text;
        used += take_character(rest).value_or(0) >= 0x2e80 ? 2U : 1U;
        if (used > columns) {
            break;
        }
        text = rest;
    }
    return whole.substr(0, whole.size() - text.size());
}

} // namespace

void TextPage::line(std::string_view text) {
    out_.write(text.substr(0, text.find_last_not_of(' ') + 1));
    out_.write("\n");
}

void TextPage::paragraph(std::string_view lead, std::size_t indent, std::string_view text,
                         std::string_view hang) {
    const std::string safe = printable(text, !style_.unicode);
    std::string start(lead);
    std::string_view rest = safe;
    do {
        const std::string_view before = rest;
        std::string_view piece = take_columns(rest, page_columns - indent);
        if (const std::size_t space = piece.rfind(' ');
            !rest.empty() && rest.front() != ' ' && space != std::string_view::npos) {
            piece = piece.substr(0, space);
        }
        rest = trim(before.substr(piece.size()));
        line(start.append(piece));
        start.assign(hang).resize(indent, ' ');
    } while (!rest.empty());
}

void TextPage::labelled(std::size_t indent, std::string_view word, std::size_t width,
                        std::string_view text) {
    paragraph(fmt::format("{:{}}{}{:{}}", "", indent, painted(word, word), "", width - word.size()),
              indent + width, text);
}

std::string TextPage::painted(std::string_view name, std::string_view text) const {
    const std::string lower = ascii_lower(name);
    const char* const colour = lower == "fail" || lower == "error"    ? "1;31"
                               : lower == "warn"                      ? "1;33"
                               : lower == "pass"                      ? "32"
                               : lower == "note" || lower == "waived" ? "36"
                               : lower == "unknown"                   ? "1"
                                                                      : nullptr;
    if (!style_.colour || colour == nullptr) {
        return std::string(text);
    }
    return fmt::format("\x1b[{}m{}\x1b[0m", colour, text);
}

} // namespace panelcheck
