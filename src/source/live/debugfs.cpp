#include "panelcheck/source/live/debugfs.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/driver/driver.hpp"
#include "panelcheck/source/driver_texts.hpp"
#include "panelcheck/source/live/sysfs.hpp"
#include "panelcheck/source/vbt/vbt.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck {
namespace {

// The delays in use, and from the VBT what they lack.
void read_power(Output& output, const Driver& driver, const std::string& directory) {
    const std::string file =
        fmt::format("{}/{}", short_connector_name(output.name), driver.panel_delays_file);
    std::vector<PowerSetting> settings = delays_in(read_attribute(directory + file));
    for (PowerSetting& setting : settings) {
        setting.origin = file + " in debugfs";
    }
    const std::string table = read_attribute(directory + std::string(driver.vbt_file));
    std::string why_none = "they are in debugfs, which must be mounted, and only root may read";
    try {
        if (is_vbt(table)) {
            why_none = "the VBT sets none of them for this panel";
            for (PowerSetting& setting :
                 read_vbt(table, output.edid.bytes(), !output.name.ends_with("-1")).settings) {
                if (std::ranges::count(settings, setting.quantity, &PowerSetting::quantity) == 0) {
                    settings.push_back(std::move(setting));
                }
            }
        }
    } catch (const std::invalid_argument& error) {
        why_none = error.what();
    }
    std::ranges::stable_sort(settings, {}, &PowerSetting::quantity);
    output.why_power_unread = settings.empty() ? why_none : "";
    output.power.insert(output.power.end(), settings.begin(), settings.end());
}

// The file says "Current: 8". Reading it takes modeset locks, and wakes nothing.
std::optional<Link> link_with_depth(const std::string& path) {
    const std::string text = read_attribute(path);
    const std::vector<std::string_view> words = split_words(text);
    const int bits =
        words.size() >= 2 && words[0] == "Current:" ? parse_int(words[1]).value_or(0) : 0;
    return bits > 0 && bits <= 16 ? std::optional(Link{.bits_per_pixel = 3 * bits}) : std::nullopt;
}

} // namespace

void read_debugfs(Snapshot& snapshot, const SystemRoots& roots) {
    for (Output& output : snapshot.outputs) {
        if (!output.connector || !output.connector->requested) {
            continue;
        }
        const Driver& driver = driver_of(*output.connector);
        const std::string_view minor = card_name_of(output.name).substr(std::size("card") - 1);
        const std::string directory = fmt::format("{}/kernel/debug/dri/{}/", roots.sys, minor);
        if (const auto pipe =
                driver.display_info_file.empty()
                    ? std::nullopt
                    : pipe_in(read_attribute(directory + std::string(driver.display_info_file)),
                              short_connector_name(output.name))) {
            output.connector->adjusted = pipe->adjusted;
            output.connector->link = pipe->link;
            output.connector->may_have_underrun = pipe->may_have_underrun;
        }
        if (const auto index = output.connector->crtc_index; index && !driver.depth_file.empty()) {
            output.connector->link =
                link_with_depth(fmt::format("{}crtc-{}/{}", directory, *index, driver.depth_file));
        }
        if (!driver.vbt_file.empty() && output.connector->is_internal()) {
            read_power(output, driver, directory);
        }
    }
}

} // namespace panelcheck
