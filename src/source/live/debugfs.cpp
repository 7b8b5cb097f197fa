#include "panelcheck/source/live/debugfs.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/driver/driver.hpp"
#include "panelcheck/source/live/sysfs.hpp"
#include "panelcheck/source/vbt/vbt.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace panelcheck {
namespace {

// Only newer kernels have the last.
constexpr std::array<std::pair<std::string_view, Quantity>, 5> delay_labels{{
    {"Panel power up delay", Quantity::ready},
    {"Backlight on delay", Quantity::backlight_on},
    {"Backlight off delay", Quantity::backlight_off},
    {"Panel power down delay", Quantity::power_down},
    {"Panel power cycle delay", Quantity::off},
}};

std::vector<PowerFigure> delays_in(std::string_view text, const std::string& origin) {
    std::vector<PowerFigure> delays;
    for (const std::string_view line : split_lines(text)) {
        const auto parts = split_words(line, ":");
        const int delay_ms = parts.size() == 2 ? parse_int(trim(parts[1])).value_or(-1) : -1;
        for (const auto& [label, quantity] : delay_labels) {
            if (delay_ms >= 0 && trim(parts[0]) == label) {
                delays.push_back(
                    {quantity, static_cast<double>(delay_ms), PowerBasis::debugfs, origin});
            }
        }
    }
    return delays;
}

// DRM_MODE_FMT, after the name: HZ KHZ HDISP ... VTOTAL 0xTYPE 0xFLAGS
std::optional<Timing> kernel_mode_in(std::string_view line) {
    const std::vector<std::string_view> words = split_words(line.substr(line.rfind(':') + 1));
    if (words.size() != timing_counts.size() + 4 || !words.back().starts_with("0x")) {
        return std::nullopt;
    }
    Timing timing{.clock_khz = parse_int(words[1]).value_or(0)};
    bool is_sound = timing.clock_khz > 0 && timing.clock_khz <= max_clock_khz;
    for (std::size_t index = 0; index < timing_counts.size(); ++index) {
        const int count = timing.*timing_counts.at(index) = parse_int(words[index + 2]).value_or(0);
        is_sound = is_sound && count > 0 && count <= max_timing_count;
    }
    set_drm_flags(timing, static_cast<std::uint32_t>(
                              std::strtoul(std::string(words.back()).c_str(), nullptr, 16)));
    // The rate confirms that the figures are in this order.
    return is_sound && !first_disorder(timing) &&
                   std::abs(parse_int(words[0]).value_or(0) - timing.refresh_hz()) <= 1
               ? std::optional(timing)
               : std::nullopt;
}

// The delays in use, and from the VBT what they lack.
void read_power(Output& output, const Driver& driver, const std::string& folder) {
    const std::string file =
        fmt::format("{}/{}", short_connector_name(output.name), driver.panel_delays_file);
    std::vector<PowerFigure> figures =
        delays_in(read_attribute(folder + file), file + " in debugfs");
    const std::string table = read_attribute(folder + std::string(driver.vbt_file));
    std::string why_none = "they are in debugfs, which must be mounted, and only root may read";
    try {
        if (is_vbt(table)) {
            why_none = "the VBT sets none of them for this panel";
            for (PowerFigure& figure :
                 read_vbt(table, output.edid.bytes(), !output.name.ends_with("-1")).figures) {
                if (std::ranges::count(figures, figure.quantity, &PowerFigure::quantity) == 0) {
                    figures.push_back(std::move(figure));
                }
            }
        }
    } catch (const std::invalid_argument& error) {
        why_none = error.what();
    }
    std::ranges::stable_sort(figures, {}, &PowerFigure::quantity);
    output.why_power_unread = figures.empty() ? why_none : "";
    output.power.insert(output.power.end(), figures.begin(), figures.end());
}

} // namespace

std::optional<Timing> adjusted_mode_in(std::string_view display_info, std::string_view connector) {
    const std::string connector_end = fmt::format(":{}]", connector);
    bool is_active = false;
    std::optional<Timing> adjusted;
    for (const std::string_view whole : split_lines(display_info)) {
        // A CRTC's lines are indented under its own, and its connectors follow its modes.
        if (!whole.starts_with('\t') && !whole.starts_with(' ')) {
            is_active = false;
            adjusted.reset();
        }
        const std::string_view line = trim(whole);
        if (line.starts_with("hw:") && line.find(" active=") != std::string_view::npos) {
            is_active = line.find(" active=yes") != std::string_view::npos;
        }
        // Linux 5 has it on the line of `hw:`.
        if (is_active && (line.starts_with("adjusted_mode=") ||
                          line.find(", adjusted_mode=") != std::string_view::npos)) {
            adjusted = kernel_mode_in(line);
        } else if (adjusted && line.starts_with("[CONNECTOR:") && line.ends_with(connector_end)) {
            return adjusted;
        }
    }
    return std::nullopt;
}

void read_debugfs(Snapshot& snapshot, const SystemRoots& roots) {
    for (Output& output : snapshot.outputs) {
        if (!output.connector || !output.connector->requested) {
            continue;
        }
        const Driver& driver = driver_of(*output.connector);
        const std::string_view minor = card_name_of(output.name).substr(std::size("card") - 1);
        const std::string folder = fmt::format("{}/kernel/debug/dri/{}/", roots.sys, minor);
        if (!driver.display_info_file.empty()) {
            output.connector->adjusted =
                adjusted_mode_in(read_attribute(folder + std::string(driver.display_info_file)),
                                 short_connector_name(output.name));
        }
        if (!driver.vbt_file.empty() && output.connector->is_internal()) {
            read_power(output, driver, folder);
        }
    }
}

} // namespace panelcheck
