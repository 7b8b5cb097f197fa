#pragma once

#include "panelcheck/import/text/sheet_text.hpp"
#include "panelcheck/import/text/vocabulary.hpp"

#include <cstdint>
#include <string_view>
#include <vector>

namespace panelcheck {

enum class CellKind : std::uint8_t {
    word,
    figure,
    open,    // fills a column but sets no bound: a dash, "TBD", "1080+A"
    garbled, // holds figures that cannot be read as one: "1O80", "50~76"
    note,    // "Note 2", "*1"
};

struct Cell : Word {
    CellKind kind = CellKind::word;
    double value = 0;
    bool bracketed = false; // a tentative figure, or the number of a note
    Unit unit = Unit::none; // where it is written against the figure: "60Hz"

    [[nodiscard]] bool is_figure() const { return kind == CellKind::figure; }
    [[nodiscard]] bool fills_column() const {
        return kind != CellKind::word && kind != CellKind::note;
    }
};

// A line's words, with formulas joined.
std::vector<Cell> cells_of(std::string_view line);

// The figures in a line that are followed by this unit, with or without a space.
std::vector<double> figures_in(std::string_view line, Unit unit);

} // namespace panelcheck
