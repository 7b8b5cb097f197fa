#include "panelcheck/source/live/debugfs.hpp"

#include "panelcheck/driver/driver.hpp"
#include "panelcheck/source/live/sysfs.hpp"
#include "panelcheck/source/paste/scene.hpp"

#include <algorithm>

namespace panelcheck {

std::optional<Timing> adjusted_mode_in(std::string_view display_info, std::string_view connector) {
    Scene scene("debugfs");
    try {
        read_listings(display_info, {}, scene);
    } catch (const InputError&) {
        return std::nullopt;
    }
    const auto output = std::ranges::find(scene.outputs, connector, &SeenOutput::name);
    return output != scene.outputs.end() && !output->in_use.empty() ? output->in_use.back().adjusted
                                                                    : std::nullopt;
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
