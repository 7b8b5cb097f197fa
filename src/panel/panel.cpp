#include "panelcheck/panel/panel.hpp"

#include <algorithm>

namespace panelcheck {

std::string_view column_name(Column column) {
    if (column == &Range::typ) {
        return "typ";
    }
    return column == &Range::min ? "min" : "max";
}

double some_figure(const Range& range) {
    return range.typ.value_or(range.min.value_or(range.max.value_or(0)));
}

std::string Match::summary() const {
    if (timing) {
        return id + " with no text, and first " + modeline_figures(*timing);
    }
    return id.empty() ? "compatible \"" + compatible + '"' : id + " \"" + text + '"';
}

Range Panel::limits(Quantity quantity) const {
    Range range = printed[quantity];
    if (info(quantity).per_clock) {
        for (std::optional<double>* const figure : {&range.min, &range.typ, &range.max}) {
            if (*figure) {
                **figure *= pixels_per_clock;
            }
        }
    }
    return range;
}

Range Panel::limits(PowerQuantity quantity) const {
    const auto found = std::ranges::find(power, quantity, &PowerLimit::quantity);
    const Range row = found != power.end() ? found->printed : Range{};
    return quantity == PowerQuantity::ready
               ? Range{.min = std::max(row.min, row.max), .typ = row.max ? std::nullopt : row.typ}
               : row;
}

} // namespace panelcheck
