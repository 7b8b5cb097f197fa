#pragma once

#include "panelcheck/panel/panel.hpp"
#include "panelcheck/snapshot/snapshot.hpp"
#include "panelcheck/source/tree/panel_nodes.hpp"

namespace panelcheck {

// What Linux makes of a panel's node.
struct SentTiming {
    std::vector<GivenMode> modes; // without their origins
    std::string_view doubt;       // static: why none of them is sure
    std::vector<Timing> listed;   // all that the connector will list
    std::vector<Fact> facts;
    std::string why_unknown; // with what to do
};

// `table` is Linux's for the node, or null.
SentTiming sent_timing(const PanelNode& node, const Panel* table);

// A board may have a second display, such as a small one for status. This goes by the node's name
// for the panel, or else by its size. `kernel_table` is the node's, and each of the three may be
// null.
bool seems_to_be(const PanelNode& node, const Panel* kernel_table, const Panel* table,
                 const Edid* edid);

} // namespace panelcheck
