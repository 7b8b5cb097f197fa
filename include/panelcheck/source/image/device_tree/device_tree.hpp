#pragma once

#include "panelcheck/timing/timing.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace panelcheck::image {

struct PanelTimingNode {
    std::string path;                    // "/panel/panel-timing"
    std::vector<std::string> compatible; // of the panel's node
    std::optional<Timing> timing;
    std::string fault; // why there is no timing
};

struct DeviceTree {
    std::string board; // the root's first `compatible`
    std::vector<PanelTimingNode> panels;
};

// The panel-timing nodes of a compiled tree or overlay, without those below a disabled node.
// Throws std::invalid_argument with the cause where the tree itself is damaged.
DeviceTree read_device_tree(std::string_view blob);

} // namespace panelcheck::image
