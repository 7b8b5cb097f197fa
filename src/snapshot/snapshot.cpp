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

} // namespace panelcheck
