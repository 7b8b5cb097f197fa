#include "panelcheck/source/image/connectors.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/snapshot/snapshot.hpp"

#include <algorithm>
#include <array>

namespace panelcheck::image {
namespace {

constexpr std::array<std::string_view, 21> other_types{
    "VGA",     "DVI", "DVI-I",       "DVI-D", "DVI-A",     "HDMI",      "HDMI-A",
    "HDMI-B",  "DP",  "DisplayPort", "TV",    "Composite", "Component", "SVIDEO",
    "S-video", "DIN", "Virtual",     "USB",   "SPI",       "Writeback", "Unknown"};

bool is_one_of(const auto& types, std::string_view name) {
    const std::string type = ascii_lower(connector_type_of(name));
    return std::any_of(types.begin(), types.end(),
                       [&](std::string_view known) { return ascii_lower(known) == type; });
}

std::string folded(std::string_view name) {
    return replace_all(ascii_lower(name), "-", "");
}

// --connector ignores letter case, and the kernel does not.
std::string in_kernel_spelling(std::string_view name) {
    std::string spelt(name);
    const auto respell = [&](const auto& types) {
        for (const std::string_view type : types) {
            if (ascii_lower(type) == ascii_lower(connector_type_of(name))) {
                spelt.replace(0, type.size(), type);
            }
        }
    };
    respell(internal_connector_types);
    respell(other_types);
    return spelt;
}

} // namespace

PanelConnectors::PanelConnectors(const std::vector<std::string>& names) {
    for (const std::string& name : names) {
        names_.push_back(in_kernel_spelling(short_connector_name(name)));
    }
}

bool PanelConnectors::has(std::string_view name) const {
    if (!names_.empty()) {
        return std::find(names_.begin(), names_.end(), name) != names_.end();
    }
    const std::size_t dash = name.find('-');
    return dash != std::string_view::npos && parse_int(name.substr(dash + 1)).value_or(0) > 0 &&
           Connector{.type = std::string(name.substr(0, dash))}.is_internal();
}

bool PanelConnectors::resembles(std::string_view name) const {
    if (names_.empty()) {
        return is_one_of(internal_connector_types, name);
    }
    return std::any_of(names_.begin(), names_.end(), [&](const std::string& own) {
        return folded(name) == folded(own) || folded(name) == folded(connector_type_of(own));
    });
}

std::string PanelConnectors::completing(std::string_view prefix) const {
    for (const std::string& name : names_) {
        if (name.starts_with(prefix)) {
            return name;
        }
    }
    for (const char* ending : {"", "1", "-1"}) {
        if (std::string name = std::string(prefix) + ending; has(name)) {
            return name;
        }
    }
    return {};
}

bool is_output_name(std::string_view name) {
    return is_one_of(internal_connector_types, name) || is_one_of(other_types, name);
}

} // namespace panelcheck::image
