#include "panelcheck/import/layout/printed_table.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/import/layout/columns.hpp"

#include <algorithm>

namespace panelcheck {
namespace {

// Far beyond any datasheet; they bound the work on a text that is none.
constexpr std::size_t max_tables = 200;
constexpr std::size_t max_table_lines = 150;

constexpr int max_lines_between_rows = 12;
constexpr std::size_t heading_lines = 4;
constexpr std::size_t note_lines = 8;

// "6.3.1" for the line "6.3.1 Timing Characteristics".
std::string section_number(std::string_view line) {
    const std::vector<Word> words = words_of(line);
    if (words.size() < 2 || !is_digit(words[0].text[0]) || !is_upper(words[1].text[0])) {
        return {};
    }
    const std::string& number = words[0].text;
    const bool is_number = number.find_first_not_of("0123456789.-") == std::string::npos &&
                           number.find_first_of(".-") <= 2 && number.size() <= 9;
    return is_number && terms_of(words[1].text)[0].size() > 1 &&
                   unit_named(words[1].text) == Unit::none
               ? std::string(strip(number, ".-"))
               : "";
}

// Running heads and feet, which interrupt a table that goes on over the page.
bool is_page_furniture(const std::vector<SheetLine>& lines, std::size_t at) {
    const auto terms = terms_of(lines[at].text);
    if (mentions(terms, "page rev revision ver version date issued doc document confidential "
                        "copyright www com ltd corporation specification specifications")) {
        return true;
    }
    const int page = lines[at].place.page;
    const bool at_edge = (at > 0 && lines[at - 1].place.page != page) ||
                         (at + 1 < lines.size() && lines[at + 1].place.page != page);
    const std::vector<Cell> cells = cells_of(lines[at].text);
    return (terms.size() == 1 && terms[0] == "of") ||
           (terms.empty() && cells.size() == 3 && cells[1].text == "/") ||
           (terms.empty() && at_edge && std::ranges::count_if(cells, &Cell::is_figure) == 1);
}

bool starts_notes(std::string_view line, const TableHeader& header) {
    const std::vector<Word> words = words_of(line);
    const auto terms = terms_of(line);
    // A reference in the column of notes is short, and stands right of the figures.
    return !terms.empty() && is_among(terms[0], "note notes remark remarks") &&
           (words[0].begin < header.columns[0].centre || !header.was_found());
}

// A record of revisions quotes old tables. It stands before the first chapter, or at the end.
bool heads_history(std::string_view line) {
    const auto terms = terms_of(line);
    return terms.size() <= 12 &&
           ((mentions(terms, "revision revisions") && mentions(terms, "record records history")) ||
            (mentions(terms, "old before") && mentions(terms, "new after") &&
             mentions(terms, "description page")));
}

bool starts_first_chapter(std::string_view line) {
    const auto terms = terms_of(line);
    return !terms.empty() && terms.size() <= 5 && strip(line, " \t|").starts_with('1') &&
           is_among(terms[0], "general handling operating scope application introduction overview");
}

bool speaks_of_timing(const PrintedRow& row) {
    return row.has_figures() &&
           (row.unit == Unit::mhz || row.unit == Unit::hz ||
            (may_be_count(row.unit) && (row.unit != Unit::none || is_label(row.label()))));
}

class TableFinder {
public:
    explicit TableFinder(const std::vector<SheetLine>& lines) : lines_(lines) {}

    std::vector<PrintedTable> find() && {
        for (std::size_t at = 0; at < lines_.size() && tables_.size() < max_tables; ++at) {
            const std::size_t first = at;
            if (auto header = read_header(lines_, at)) {
                open(std::move(*header), first);
            } else {
                read_line(at);
            }
        }
        close();
        return std::move(tables_);
    }

private:
    void read_line(std::size_t at) {
        const SheetLine& line = lines_[at];
        PrintedRow row = is_open_ ? read_row(line, table_.header) : PrintedRow{};
        const bool is_full_row = row.cells.size() >= 3 && speaks_of_timing(row);
        if (std::string number = section_number(line.text); !number.empty() && !is_full_row) {
            close();
            section_ = std::move(number);
            section_start_ = at;
        }
        is_in_history_ =
            is_in_history_ ? !starts_first_chapter(line.text) : heads_history(line.text);
        if (!is_open_ || starts_notes(line.text, table_.header)) {
            close();
            // In case the header was lost.
            if (const auto terms = terms_of(line.text);
                terms.size() <= 8 && mentions(terms, "timing timings")) {
                open({}, at + 1);
            }
        } else if ((speaks_of_timing(row) && meaning_of_label(row.label()).part != Part::unknown) ||
                   is_full_row || !is_page_furniture(lines_, at)) {
            add(std::move(row), at);
        }
    }

    void add(PrintedRow row, std::size_t at) {
        if (row.has_figures()) {
            has_rows_ = true;
            rows_end_ = at + 1;
        }
        table_.rows.push_back(std::move(row));
        if (at + 1 - std::max(rows_end_, start_) > max_lines_between_rows ||
            table_.rows.size() >= max_table_lines) {
            close();
        }
    }

    void open(TableHeader header, std::size_t at) {
        close();
        table_ = {
            .header = std::move(header), .section = section_, .is_in_history = is_in_history_};
        const std::size_t first =
            std::max({at - std::min(at, heading_lines), section_start_, kept_rows_end_});
        std::string title = lines_[section_start_].text;
        for (std::size_t above = first; above < at; ++above) {
            table_.heading.push_back(lines_[above]);
            title += " " + lines_[above].text;
        }
        table_.is_titled_timing = mentions(terms_of(title), "timing timings") &&
                                  !mentions(terms_of(title), "power sequence lvds rx aux hpd");
        start_ = at;
        is_open_ = true;
        has_rows_ = false;
    }

    void close() {
        // Without a header, it takes more than a line or two to make a table.
        const auto timing_rows = std::ranges::count_if(table_.rows, speaks_of_timing);
        if (is_open_ &&
            (table_.header.was_found() ? timing_rows > 0 || (has_rows_ && table_.is_titled_timing)
                                       : timing_rows > 2)) {
            for (std::size_t at = rows_end_; at < std::min(rows_end_ + note_lines, lines_.size()) &&
                                             section_number(lines_[at].text).empty();
                 ++at) {
                table_.notes.push_back(lines_[at]);
            }
            fill_columns(table_.rows, table_.header);
            tables_.push_back(table_);
            kept_rows_end_ = rows_end_;
        }
        is_open_ = false;
    }

    const std::vector<SheetLine>& lines_;
    std::vector<PrintedTable> tables_;
    PrintedTable table_;
    bool is_open_ = false;
    bool has_rows_ = false;
    bool is_in_history_ = false;
    std::string section_;
    // Indices into `lines_`.
    std::size_t section_start_ = 0;
    std::size_t start_ = 0;
    std::size_t rows_end_ = 0;
    std::size_t kept_rows_end_ = 0;
};

} // namespace

std::vector<PrintedTable> find_tables(const std::vector<SheetLine>& lines) {
    return TableFinder(lines).find();
}

} // namespace panelcheck
