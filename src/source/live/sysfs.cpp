#include "panelcheck/source/live/sysfs.hpp"

#include "panelcheck/base/file.hpp"
#include "panelcheck/base/folder.hpp"
#include "panelcheck/base/problem.hpp"
#include "panelcheck/base/text.hpp"

#include <fcntl.h>
#include <sys/utsname.h>

#include <algorithm>
#include <cstring>

namespace panelcheck {
namespace {

// Empty for an attribute that this kernel lacks, or whose device has just gone.
std::string read_attribute(const std::string& path) {
    const UniqueFd file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
    try {
        return file ? read_all(file.get(), path, max_edid_bytes) : "";
    } catch (const InputError&) {
        return "";
    }
}

std::string read_word(const std::string& path) {
    return std::string(trim(read_attribute(path)));
}

// "card0-eDP-1" and its like, with card2 before card10.
std::vector<std::string> connector_names(const std::string& drm_folder) {
    std::vector<std::string> names = list_folder(drm_folder).names;
    std::erase_if(names, [](const auto& name) { return short_connector_name(name) == name; });
    std::ranges::sort(names, [](const std::string& left, const std::string& right) {
        return strverscmp(left.c_str(), right.c_str()) < 0;
    });
    return names;
}

std::string kernel_release() {
    utsname system{};
    return uname(&system) == 0 ? system.release : "";
}

std::string driver_of(const std::string& card_folder) {
    const std::string driver = read_link(card_folder + "/device/driver");
    return driver.substr(folder_of(driver).size());
}

Activity activity_of(const std::string& card_folder, const std::string& connector_folder) {
    // A device without runtime power management says "unsupported", and is awake.
    const std::string power = read_word(card_folder + "/device/power/runtime_status");
    if (power == "suspended" || power == "suspending") {
        return Activity::gpu_asleep;
    }
    if (read_word(connector_folder + "/enabled") != "enabled") {
        return Activity::disabled;
    }
    return read_word(connector_folder + "/dpms") == "On" ? Activity::on : Activity::blanked;
}

// A status of "unknown" is what a connector has before its first probe or without a way to
// detect, and what nouveau gives a panel under a closed lid.
bool has_display(const Connector& connector, const std::string& connector_folder) {
    if (connector.type == "Writeback") {
        return false;
    }
    const std::string status = read_word(connector_folder + "/status");
    return status == "connected" ||
           (status == "unknown" &&
            (connector.is_internal() || read_word(connector_folder + "/enabled") == "enabled"));
}

} // namespace

std::vector<SysfsCard> read_sysfs_cards(const std::string& sys_root) {
    const std::string drm_folder = sys_root + "/class/drm/";
    const std::string edid_firmware = read_word(sys_root + "/module/drm/parameters/edid_firmware");

    std::vector<SysfsCard> cards;
    for (const std::string& name : connector_names(drm_folder)) {
        const std::string_view short_name = short_connector_name(name);
        const std::string card_name = name.substr(0, name.find('-'));
        const std::string folder = drm_folder + name;

        Connector connector{.type = std::string(connector_type_of(short_name))};
        if (!has_display(connector, folder)) {
            continue;
        }
        connector.driver = driver_of(drm_folder + card_name);
        connector.kernel_release = kernel_release();
        connector.activity = activity_of(drm_folder + card_name, folder);
        connector.edid_firmware = edid_firmware_for(edid_firmware, short_name);
        const std::string edid = read_attribute(folder + "/edid");

        if (cards.empty() || cards.back().name != card_name) {
            cards.push_back({.name = card_name});
        }
        cards.back().outputs.push_back(
            {.name = name, .edid = {edid.begin(), edid.end()}, .connector = std::move(connector)});
    }
    return cards;
}

} // namespace panelcheck
