#include "panelcheck/snapshot/snapshot.hpp"

#include "panelcheck/base/text.hpp"

#include <algorithm>

namespace panelcheck {

bool Connector::is_internal() const {
    return std::find(internal_connector_types.begin(), internal_connector_types.end(), type) !=
           internal_connector_types.end();
}

bool Connector::is_external() const {
    return !is_internal() && type != "Virtual" && type != "Unknown";
}

std::string_view short_connector_name(std::string_view name) {
    constexpr std::string_view card = "card";
    const std::size_t dash = name.find('-');
    if (name.starts_with(card) && dash != std::string_view::npos &&
        parse_int(name.substr(card.size(), dash - card.size()))) {
        name.remove_prefix(dash + 1);
    }
    return name;
}

std::string_view card_name_of(std::string_view name) {
    return short_connector_name(name) == name ? "" : name.substr(0, name.find('-'));
}

std::string_view connector_type_of(std::string_view short_name) {
    return short_name.substr(0, short_name.find_last_not_of("-0123456789") + 1);
}

bool names_connector(std::string_view wanted, std::string_view output_name) {
    const std::string lower = ascii_lower(wanted);
    return lower == ascii_lower(output_name) ||
           lower == ascii_lower(short_connector_name(output_name));
}

std::string edid_firmware_for(std::string_view parameter, std::string_view connector) {
    std::string_view fallback;
    for (const std::string_view entry : split_words(trim(parameter), ",")) {
        const std::size_t colon = entry.find(':');
        if (colon == std::string_view::npos) {
            fallback = entry;
        } else if (connector.starts_with(entry.substr(0, colon))) {
            return std::string(entry.substr(colon + 1));
        }
    }
    return std::string(fallback);
}

} // namespace panelcheck
