#pragma once

#include "panelcheck/panel/quantity.hpp"

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace panelcheck {

// One row's figures. A single figure in a panel file, `hactive = 960`, sets all three.
struct Range {
    std::optional<double> min;
    std::optional<double> typ;
    std::optional<double> max;

    [[nodiscard]] bool empty() const { return !min && !typ && !max; }
    bool operator==(const Range&) const = default;
};

// Min, typ or max.
using Column = std::optional<double> Range::*;
inline constexpr std::array<Column, 3> all_columns{&Range::min, &Range::typ, &Range::max};
std::string_view column_name(Column column);

// The typical figure, or else any; 0 for an empty row.
double some_figure(const Range& range);

// One value for each Quantity.
template <typename Value> class PerQuantity {
public:
    Value& operator[](Quantity quantity) { return values_.at(static_cast<std::size_t>(quantity)); }
    const Value& operator[](Quantity quantity) const {
        return values_.at(static_cast<std::size_t>(quantity));
    }
    bool operator==(const PerQuantity&) const = default;

private:
    std::array<Value, quantities.size()> values_{};
};

// An EDID that stands for a panel: the id and the text must both agree.
struct EdidMatch {
    std::string id;
    std::string text;
    std::string note; // said in every report that matches on it
    int line = 0;
};

struct Panel {
    std::string model;
    std::string maker;
    std::string source;
    std::vector<EdidMatch> matches;
    int pixels_per_clock = 1;
    std::optional<double> table_hz; // the one rate that the table describes, if it is so limited
    PerQuantity<Range> printed;     // as the datasheet prints them

    std::string file;
    PerQuantity<int> lines; // where each row stands in the file; 0 for an absent row

    // A row at one pixel per clock, as DRM counts.
    [[nodiscard]] Range limits(Quantity quantity) const;
};

} // namespace panelcheck
