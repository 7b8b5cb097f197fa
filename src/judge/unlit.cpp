#include "panelcheck/judge/unlit.hpp"

#include "panelcheck/driver/driver.hpp"
#include "panelcheck/driver/wire.hpp"

namespace panelcheck {

void explain_missing_mode(const Connector& connector, OutputReport& report) {
    const Driver& driver = driver_of(connector);
    if (connector.activity == Activity::on && driver.is_firmware_framebuffer) {
        return report.give_up("timing-unknown", active_wire_timing(connector, nullptr).reason);
    }
    if (connector.activity == Activity::disabled && !driver.why_disabled_is_unsure.empty()) {
        return report.give_up("mode-hidden", std::string(driver.why_disabled_is_unsure));
    }
    switch (connector.activity) {
    case Activity::not_shown:
        return report.add_note("mode-not-shown", "the text does not show which mode is in use");
    case Activity::blanked:
        return report.give_up("display-off", "the screen is blanked; wake it and check again");
    case Activity::gpu_asleep:
        return report.give_up("gpu-asleep", "its GPU is asleep, and panelcheck does not wake it; "
                                            "check again while the panel is lit");
    case Activity::denied:
        return report.give_up("no-permission", "no permission to read the mode (" +
                                                   connector.error +
                                                   "); join the video group, or use sudo");
    case Activity::unreadable:
        return report.give_up("card-unreadable",
                              "the mode could not be read (" + connector.error + "); check again");
    case Activity::on:
    case Activity::disabled:
        return report.give_up("display-off",
                              "the panel is off: its lid is closed, or no mode is set "
                              "yet; light it, or use --wait");
    }
}

} // namespace panelcheck
