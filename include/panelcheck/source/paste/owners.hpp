#pragma once

#include "panelcheck/source/paste/scene.hpp"

namespace panelcheck {

struct Owners {
    const SeenOutput* panel = nullptr; // the output that the text is about, if that is clear
    int unowned_line = 0;              // of a mode that could be given to no output
};

// Ties a scene together: each EDID and each loose mode to its output, and each name to its mode.
// Outputs that are only mentioned go.
Owners find_owners(Scene& scene);

} // namespace panelcheck
