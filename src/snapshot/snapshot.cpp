#include "panelcheck/snapshot/snapshot.hpp"

#include <algorithm>

namespace panelcheck {

bool Connector::is_internal() const {
    return std::find(internal_connector_types.begin(), internal_connector_types.end(), type) !=
           internal_connector_types.end();
}

bool Connector::is_external() const {
    return !is_internal() && type != "Virtual" && type != "Unknown";
}

bool Output::may_have_edid() const {
    const bool is_edp =
        (connector && connector->type == "eDP") || std::ranges::count(compatibles, "edp-panel") > 0;
    const bool is_boards = has_tree_node() ||
                           (connector && (connector->type == "DSI" || connector->type == "DPI")) ||
                           std::ranges::any_of(given, [](const GivenMode& mode) {
                               return mode.basis == "device-tree" || mode.basis == "config-txt";
                           });
    return !edid.empty() || is_edp || !is_boards;
}

} // namespace panelcheck
