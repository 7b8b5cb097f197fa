#pragma once

#include "panelcheck/edid/edid.hpp"

#include <optional>

namespace panelcheck {

// An eDP multi-SST panel is driven as 2 or 4 segments. Its EDID describes one of them, the driver
// reports the whole width, and a datasheet may do either.
struct MsoLayout {
    int segments = 1;
    int overlap_pixels = 0;

    [[nodiscard]] Timing whole(Timing segment) const;
    [[nodiscard]] Timing segment(Timing whole) const;
};

// The layout in which the EDID's segments make up this size; nothing where there is none.
std::optional<MsoLayout> mso_layout(const Edid& edid, int hactive, int vactive);

} // namespace panelcheck
