#include "panelcheck/datasheet/draft/refusal.hpp"

#include "panelcheck/datasheet/layout/printed_table.hpp"

#include <algorithm>
#include <map>

namespace panelcheck {

std::string why_no_table(const std::vector<SheetLine>& lines, std::ptrdiff_t pages) {
    const std::string advice = ". Recognise its text first, as with `ocrmypdf --force-ocr`";
    for (const PrintedTable& table : find_tables(lines)) {
        const auto row = std::ranges::find_if(table.rows, &PrintedRow::has_figures);
        if (table.is_titled_timing && !table.is_in_history && row != table.rows.end()) {
            return "the rows of the timing table at " + row->place.text() +
                   " were not understood. Write the panel file from them: see panelcheck-panel(5)";
        }
    }
    // Each line once, as a reseller stamps its own on every page.
    std::map<std::vector<std::string>, bool> is_garbled;
    for (const SheetLine& line : lines) {
        is_garbled[terms_of(line.text)] = line.is_garbled;
    }
    const auto garbled = std::ranges::count_if(lines, &SheetLine::is_garbled);
    const auto readable = std::ranges::count_if(is_garbled, [](const auto& line) {
        return !line.second && mentions(line.first, "the and of is to lcd tft display panel");
    });
    if (garbled > readable || (is_garbled.size() > 50 && readable * 20 < std::ssize(is_garbled))) {
        return "its text is in a font with no Unicode map, and cannot be read" + advice;
    }
    if (lines.empty() || (pages > 0 && std::ssize(is_garbled) < 2 * pages + 3)) {
        return "its pages hold no text, so it is a scan" + advice;
    }
    return "no timing table found in its text. The table may be a picture" + advice;
}

} // namespace panelcheck
