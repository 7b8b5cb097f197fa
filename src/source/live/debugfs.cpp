#include "panelcheck/source/live/debugfs.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/driver/driver.hpp"
#include "panelcheck/source/live/sysfs.hpp"
#include "panelcheck/source/paste/seen_displays.hpp"
#include "panelcheck/source/vbt/vbt.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck {
namespace {

// Only newer kernels have the last.
constexpr std::array<std::pair<std::string_view, PowerQuantity>, 5> delay_labels{{
    {"Panel power up delay", PowerQuantity::ready},
    {"Backlight on delay", PowerQuantity::backlight_on},
    {"Backlight off delay", PowerQuantity::backlight_off},
    {"Panel power down delay", PowerQuantity::power_down},
    {"Panel power cycle delay", PowerQuantity::off},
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
                 read_vbt(table, output.edid, !output.name.ends_with("-1")).figures) {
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
    SeenDisplays displays("debugfs");
    try {
        read_listings(display_info, {}, displays);
    } catch (const InputError&) {
        return std::nullopt;
    }
    const auto output = std::ranges::find(displays.outputs, connector, &SeenOutput::name);
    return output != displays.outputs.end() && !output->in_use.empty()
               ? output->in_use.back().adjusted
               : std::nullopt;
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
