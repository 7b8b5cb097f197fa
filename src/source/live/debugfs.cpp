#include "panelcheck/source/live/debugfs.hpp"

#include "panelcheck/driver/driver.hpp"
#include "panelcheck/source/driver_texts.hpp"
#include "panelcheck/source/live/sysfs.hpp"
#include "panelcheck/source/vbt/vbt.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck {
namespace {

// The delays in use, and from the VBT what they lack.
void read_power(Output& output, const Driver& driver, const std::string& folder) {
    const std::string file =
        fmt::format("{}/{}", short_connector_name(output.name), driver.panel_delays_file);
    std::vector<PowerFigure> figures = delays_in(read_attribute(folder + file));
    for (PowerFigure& figure : figures) {
        figure.origin = file + " in debugfs";
    }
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

void read_debugfs(Snapshot& snapshot, const SystemRoots& roots) {
    for (Output& output : snapshot.outputs) {
        if (!output.connector || !output.connector->requested) {
            continue;
        }
        const Driver& driver = driver_of(*output.connector);
        const std::string_view minor = card_name_of(output.name).substr(std::size("card") - 1);
        const std::string folder = fmt::format("{}/kernel/debug/dri/{}/", roots.sys, minor);
        if (const auto pipe =
                driver.display_info_file.empty()
                    ? std::nullopt
                    : pipe_in(read_attribute(folder + std::string(driver.display_info_file)),
                              short_connector_name(output.name))) {
            output.connector->adjusted = pipe->adjusted;
            output.connector->link = pipe->link;
            output.connector->may_have_underrun = pipe->may_have_underrun;
        }
        if (!driver.vbt_file.empty() && output.connector->is_internal()) {
            read_power(output, driver, folder);
        }
    }
}

} // namespace panelcheck
