#pragma once

#include "panelcheck/edid/edid.hpp"
#include "panelcheck/panel/panel.hpp"
#include "panelcheck/source/image/connectors.hpp"

#include <optional>

namespace panelcheck::image {

// What is known of the panel that the image will meet.
struct Target {
    PanelConnectors connectors;
    std::optional<Edid> edid;
    const Panel* table = nullptr;

    // Whether the EDID, or else the table, gives this size.
    [[nodiscard]] bool has_size(int width, int height) const;
};

// Whether the table gives the panel's size at all.
bool states_size(const Panel& table);

// The whole rates at which the table says that the panel is meant to run, the likeliest first.
std::vector<int> nominal_rates_hz(const Panel& table);

// A timing at that rate from the table's typical figures, inside all of its limits; nothing where
// the figures are too few or contradict each other.
std::optional<Timing> typical_timing(const Panel& table, int refresh_hz);

} // namespace panelcheck::image
