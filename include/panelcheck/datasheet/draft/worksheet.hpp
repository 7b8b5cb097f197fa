#pragma once

#include "panelcheck/datasheet/text/sheet_text.hpp"
#include "panelcheck/panel/panel.hpp"

#include <optional>
#include <string>
#include <vector>

namespace panelcheck {

// Something that whoever proofreads a draft should know.
struct Remark {
    std::optional<Quantity> row; // the draft's row that it stands over
    Place place;
    std::string text;
    bool is_doubt = true; // said on standard error too
};

struct Resolution {
    int width = 0;
    int height = 0;
};

// A panel on its way from a datasheet to a draft.
struct Worksheet {
    Panel panel;
    PerQuantity<Place> places;
    std::vector<Remark> remarks;

    Range& operator[](Quantity quantity) { return panel.printed[quantity]; }
    const Range& operator[](Quantity quantity) const { return panel.printed[quantity]; }

    void doubt(Quantity row, std::string text) {
        remarks.push_back({row, places[row], std::move(text)});
    }
    void doubt(Place place, std::string text) {
        remarks.push_back({std::nullopt, place, std::move(text)});
    }
    // For what is certain, and only needs a comment in the draft.
    void explain(std::optional<Quantity> row, std::string text) {
        remarks.push_back({row, {}, std::move(text), false});
    }
};

} // namespace panelcheck
