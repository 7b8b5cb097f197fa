#include "read/listing/properties.hpp"

#include "panelcheck/driver/driver.hpp"

namespace panelcheck {

void read_properties(const PastedText& text, Passage block, FindValue find_value,
                     SeenOutput& output) {
    constexpr std::size_t most_words = 14;
    Connector& connector = output.connector;
    for (std::size_t at = block.first; at < block.end; ++at) {
        const Passage rest = block.from(at + (text[at] == "scaling" ? 2 : 1), most_words);
        const auto is = [&](std::string_view values) {
            return text.says(find_value(text, rest), values);
        };
        if (text.says(at, "scaling mode")) {
            connector.scaling_mode = is("1|2|3|full|center") ? "Full" : "None";
            if (text.has(rest, "supported|enums|enum full") && text.has(rest, "center")) {
                connector.driver = driver_names(&Driver::cannot_stop_scaling).at(0);
            }
        } else if (text[at] == "link-status") {
            connector.is_link_bad |= is("1|bad");
        } else if (text[at] == "vrr_capable") {
            connector.vrr_capable |= is("1");
            connector.shows_vrr_capable |= is("0") || is("1");
        } else if (text[at] == "vrr_enabled") {
            connector.vrr_enabled |= is("1");
        } else if (text.starts_line(at) || (text.integer(at - 1) && text.starts_line(at - 1))) {
            const std::string_view driver = driver_shown_by(text[at], false);
            connector.driver = driver.empty() ? connector.driver : std::string(driver);
        }
    }
}

std::size_t value_after_equals(const PastedText& text, Passage after_name) {
    for (std::size_t at = after_name.first; at < after_name.end; ++at) {
        if (text.gap_after(at - 1).find('=') != std::string_view::npos) {
            return at;
        }
    }
    return text.size();
}

} // namespace panelcheck
