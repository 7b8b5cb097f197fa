#include "panelcheck/driver/wire.hpp"

#include "panelcheck/driver/rule.hpp"

#include <tuple>

namespace panelcheck {
namespace {

// The list is empty until somebody probes; the kernel would then make it from the EDID.
std::vector<Mode> listed_modes(const Connector& connector, const Edid* edid) {
    std::vector<Mode> modes = connector.modes;
    if (modes.empty() && edid != nullptr && !edid->declares_mso &&
        connector.edid_firmware.empty()) {
        for (const Timing& timing : edid->timings) {
            modes.push_back({.timing = timing, .preferred = modes.empty(), .driver = true});
        }
    }
    return modes;
}

// The first preferred mode, or else the largest that the user did not add.
std::optional<Timing> native_timing(const std::vector<Mode>& modes) {
    std::optional<Timing> largest;
    for (const Mode& mode : modes) {
        if (mode.preferred) {
            return mode.timing;
        }
        const Timing& timing = mode.timing;
        if ((mode.driver || !mode.userdef) &&
            (!largest || std::tuple(timing.hactive, timing.vactive, timing.whole_hz()) >
                             std::tuple(largest->hactive, largest->vactive, largest->whole_hz()))) {
            largest = timing;
        }
    }
    return largest;
}

} // namespace

WireTiming wire_timing(const Connector& connector, const Mode& requested, const Edid* edid) {
    const Driver& driver = driver_of(connector);
    if (driver.is_firmware_framebuffer) {
        return {std::nullopt, connector.driver +
                                  " is a firmware framebuffer and invents the mode that it "
                                  "reports; check again once the GPU's own driver is loaded"};
    }
    if (driver.rule != nullptr && (connector.is_internal() || !driver.rule_is_for_panels_only)) {
        std::vector<Mode> listed = listed_modes(connector, edid);
        if (const auto native = native_timing(listed)) {
            return driver.rule({connector, requested, edid, std::move(listed), *native});
        }
        if (connector.is_internal() || connector.scales()) {
            return {std::nullopt,
                    "the driver may send the panel's native mode instead, and lists none "
                    "yet; check again once a desktop has started"};
        }
    }
    return {requested.timing, "the requested timing, as the CRTC reports it"};
}

} // namespace panelcheck
