#pragma once

#include "panelcheck/import/layout/cells.hpp"
#include "panelcheck/import/layout/table_header.hpp"

#include <optional>
#include <string>
#include <vector>

namespace panelcheck {

// One line of a table: a row of figures, or only pieces of the labels and units around it.
struct PrintedRow {
    SheetPlace place;
    std::vector<Word> phrases; // left of the figures: group, label and symbol
    std::vector<Cell> cells;   // as they stand; there may be fewer than columns
    Unit unit = Unit::none;
    bool is_spaced = false; // otherwise the places of its words tell nothing

    // Set by fill_columns().
    Range figures; // of the first group of columns
    std::string doubt;
    std::string unsure_because; // if set, no figure of the row is shown to be a bound

    [[nodiscard]] bool has_figures() const { return !cells.empty(); }
    [[nodiscard]] std::string label() const;
    // 'the row "Hsync 48" is left out: WHY'
    [[nodiscard]] std::string left_out(std::string_view why) const;
};

// Parts a line into label, figures and unit.
PrintedRow read_row(const SheetLine& line, const TableHeader& header);

} // namespace panelcheck
