#include "panelcheck/source/live/debugfs.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/driver/driver.hpp"
#include "panelcheck/source/live/card.hpp"
#include "panelcheck/source/live/sysfs.hpp"

#include <charconv>
#include <cmath>
#include <span>
#include <stdexcept>

namespace panelcheck {
namespace {

// `"name": HZ KHZ HDISP HSTART HEND HTOTAL VDISP VSTART VEND VTOTAL 0xTYPE 0xFLAGS`
std::optional<Timing> kernel_mode(std::string_view text) {
    const auto words = split_words(text.substr(text.rfind(':') + 1));
    if (words.size() < 12 || !words[11].starts_with("0x")) {
        return std::nullopt;
    }
    std::string modeline = short_number(parse_int(words[1]).value_or(0) / 1000.0);
    for (const std::string_view count : std::span(words).subspan(2, 8)) {
        modeline += " " + std::to_string(parse_int(count).value_or(0));
    }
    Timing timing;
    try {
        timing = parse_modeline(modeline);
    } catch (const std::invalid_argument&) {
        return std::nullopt;
    }
    std::uint32_t flags = 0;
    std::from_chars(words[11].data() + 2, words[11].data() + words[11].size(), flags, 16);
    set_drm_flags(timing, flags);
    // The printed rate confirms the reading.
    const bool is_sound = std::abs(timing.refresh_hz() - parse_int(words[0]).value_or(0)) <= 1 &&
                          timing.hsync_end <= timing.htotal && timing.vsync_end <= timing.vtotal;
    return is_sound ? std::optional(timing) : std::nullopt;
}

} // namespace

std::optional<Timing> adjusted_mode_in(std::string_view display_info, std::string_view connector) {
    constexpr std::string_view label = "adjusted_mode=";
    const std::string connector_end = ":" + std::string(connector) + "]";
    std::optional<Timing> adjusted;
    bool is_live = false;
    for (const std::string_view line : split_lines(display_info)) {
        const std::string_view text = trim(line);
        // Each CRTC's lines are indented under it, and name the connectors that it drives.
        if (!line.starts_with('\t') && !line.starts_with(' ')) {
            adjusted.reset();
            is_live = false;
        } else if (text.starts_with("[CONNECTOR:") && text.ends_with(connector_end) && is_live) {
            return adjusted;
        } else if (text.starts_with("hw:")) {
            is_live = text.find("active=yes") != std::string_view::npos;
        }
        if (const std::size_t at = text.find(label); at != std::string_view::npos) {
            adjusted = kernel_mode(text.substr(at + label.size()));
        }
    }
    return std::nullopt;
}

void read_adjusted_modes(Snapshot& snapshot, const SystemRoots& roots) {
    for (Output& output : snapshot.outputs) {
        if (!output.connector || !output.connector->requested) {
            continue;
        }
        const std::string_view file = driver_of(*output.connector).display_info_file;
        if (!file.empty()) {
            const std::string_view minor = card_name_of(output.name).substr(std::size("card") - 1);
            output.connector->adjusted =
                adjusted_mode_in(read_attribute(roots.sys + "/kernel/debug/dri/" +
                                                std::string(minor) + "/" + std::string(file)),
                                 short_connector_name(output.name));
        }
    }
}

} // namespace panelcheck
