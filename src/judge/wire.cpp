#include "panelcheck/judge/wire.hpp"

#include "panelcheck/base/text.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace panelcheck {
namespace {

// All that a driver's rule looks at.
struct Situation {
    const Connector& connector;
    const Mode& requested;
    const Edid* edid;
    std::vector<Mode> listed;
    Timing native;
};

WireTiming as_requested(const Mode& requested, std::string reason) {
    return {requested.timing, std::move(reason)};
}

int whole_hz(const Timing& timing) {
    return static_cast<int>(std::min(std::round(timing.refresh_hz()), 1e9));
}

// Whether the kernel is a later series than major.minor. An unknown release counts as recent.
bool is_after(const Connector& connector, int major, int minor) {
    const auto parts = split_words(connector.kernel_release, ".-+_");
    if (parts.size() < 2) {
        return true;
    }
    return std::pair(parse_int(parts[0]).value_or(0), parse_int(parts[1]).value_or(0)) >
           std::pair(major, minor);
}

bool scales(const Connector& connector) {
    return !connector.scaling_mode.empty() && connector.scaling_mode != "None";
}

bool same_sync_positions(const Timing& a, const Timing& b) {
    return a.hsync_start == b.hsync_start && a.hsync_end == b.hsync_end &&
           a.vsync_start == b.vsync_start && a.vsync_end == b.vsync_end;
}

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
            (!largest || std::tuple(timing.hactive, timing.vactive, whole_hz(timing)) >
                             std::tuple(largest->hactive, largest->vactive, whole_hz(*largest)))) {
            largest = timing;
        }
    }
    return largest;
}

// The native mode, then the others of its size in the EDID's order, which breaks ties.
std::vector<Timing> intel_fixed_modes(const Situation& now) {
    std::vector<Timing> fixed;
    for (const Mode& mode : now.listed) {
        if (mode.driver && mode.timing.same_size(now.native) && mode.timing.same_scan(now.native)) {
            fixed.push_back(mode.timing);
        }
    }
    if (now.edid != nullptr) {
        const auto place_in_edid = [&](const Timing& timing) {
            const auto& own = now.edid->timings;
            return std::find_if(own.begin(), own.end(), [&](const Timing& advertised) {
                return advertised.same_clock_and_totals(timing);
            });
        };
        std::stable_sort(fixed.begin(), fixed.end(), [&](const Timing& a, const Timing& b) {
            return place_in_edid(a) < place_in_edid(b);
        });
    }
    fixed.insert(fixed.begin(), now.native);
    return fixed;
}

WireTiming intel_wire(const Situation& now) {
    const Timing& asked = now.requested.timing;
    const int asked_hz = whole_hz(asked);
    const bool can_stretch = now.connector.vrr_capable && now.edid != nullptr &&
                             (now.connector.driver == "xe" || is_after(now.connector, 6, 1));
    const RangeLimits range =
        can_stretch ? now.edid->limits.value_or(RangeLimits{}) : RangeLimits{};
    const auto in_range = [&](int hz) {
        return hz > 0 && hz >= range.min_refresh_hz && hz <= range.max_refresh_hz;
    };

    Timing sent = now.native;
    for (const Timing& fixed : intel_fixed_modes(now)) {
        const int hz = whole_hz(fixed);
        const bool too_slow_to_stretch = in_range(asked_hz) && in_range(hz) && hz < asked_hz;
        if (!too_slow_to_stretch && std::abs(hz - asked_hz) < std::abs(whole_hz(sent) - asked_hz)) {
            sent = fixed;
        }
    }
    const std::string& driver = now.connector.driver;
    if (in_range(asked_hz) && in_range(whole_hz(sent)) && whole_hz(sent) != asked_hz) {
        sent.vtotal = static_cast<int>(std::min<double>(
            std::round(sent.clock_khz * 1000.0 / sent.htotal / asked_hz), max_timing_count));
        return {sent,
                driver + " sends the panel's fixed mode, with each frame stretched to the "
                         "requested rate",
                false};
    }
    if (std::abs(whole_hz(sent) - asked_hz) <= 1) {
        return {sent, driver + " sends the panel's fixed mode and scales the picture into it"};
    }
    // No modeset can have led here, so this is the firmware's mode, read back from the hardware.
    if (asked.same_size(now.native)) {
        return {asked,
                driver + " accepts no such mode, so this is the timing that the firmware left",
                true, true};
    }
    return {std::nullopt,
            driver + " still shows the firmware's scaled mode, whose timing it does not report; "
                     "check again once a desktop or the console has set a mode",
            true, true};
}

// The fastest listed mode of the native size, or that mode with another vertical front porch.
bool is_freesync_video_mode(const Situation& now) {
    Timing fastest = now.native;
    for (const Mode& mode : now.listed) {
        if (mode.timing.same_size(now.native) && whole_hz(mode.timing) > whole_hz(fastest)) {
            fastest = mode.timing;
        }
    }
    const Timing& asked = now.requested.timing;
    const int added_lines = asked.vtotal - fastest.vtotal;
    fastest.vsync_start += added_lines;
    fastest.vsync_end += added_lines;
    fastest.vtotal += added_lines;
    return asked.same_size(fastest) && asked.same_clock_and_totals(fastest) &&
           same_sync_positions(asked, fastest);
}

WireTiming amdgpu_wire(const Situation& now) {
    const Timing& asked = now.requested.timing;
    if (is_freesync_video_mode(now)) {
        return as_requested(now.requested, "amdgpu sends this mode as it is");
    }
    if (scales(now.connector)) {
        return {now.native, "amdgpu sends the native mode while scaling is on"};
    }
    if (asked.same_clock_and_totals(now.native)) {
        // Whether other sync positions go out depends on the kernel's point release.
        return {now.native, "amdgpu sends the native mode for any with its clock and totals",
                same_sync_positions(asked, now.native)};
    }
    if (now.connector.is_internal() && !asked.same_size(now.native) &&
        is_after(now.connector, 6, 12)) {
        return {std::nullopt, "amdgpu after Linux 6.12 may scale this mode by itself; set the "
                              "panel's own size, or a scaling mode, and check again"};
    }
    return as_requested(now.requested, "amdgpu sends a custom mode as it is");
}

WireTiming nouveau_wire(const Situation& now) {
    const bool is_panel = now.connector.type == "eDP" || now.connector.type == "LVDS";
    const bool is_own_mode = now.requested.driver && now.requested.timing.same_size(now.native);
    if (scales(now.connector) || (is_panel && !is_own_mode)) {
        return {now.native, "nouveau sends the native mode and scales the picture into it"};
    }
    return as_requested(now.requested, "nouveau sends this mode as it is");
}

// xrandr names no driver, so this infers only what the three above agree on.
WireTiming unnamed_driver_wire(const Situation& now) {
    const Timing& asked = now.requested.timing;
    if (asked.same_size(now.native)) {
        return as_requested(now.requested, "the requested timing; the driver is not known");
    }
    if (scales(now.connector) || asked.same_clock_and_totals(now.native)) {
        return {now.native, "the driver sends the native mode and scales the picture into it"};
    }
    if (now.connector.is_internal()) {
        return {std::nullopt, "some drivers scale a mode of this size and others send it, and the "
                              "driver is not known; run `panelcheck capture` on that machine"};
    }
    return as_requested(now.requested, "the requested timing; the driver is not known");
}

using Rule = WireTiming (*)(const Situation&);

Rule rule_for(const Connector& connector) {
    const std::string& driver = connector.driver;
    if (driver == "i915" || driver == "xe") {
        return connector.is_internal() ? intel_wire : nullptr;
    }
    if (driver == "amdgpu") {
        return amdgpu_wire;
    }
    if (driver == "nouveau") {
        return nouveau_wire;
    }
    return driver.empty() ? unnamed_driver_wire : nullptr;
}

} // namespace

WireTiming wire_timing(const Connector& connector, const Mode& requested, const Edid* edid) {
    if (connector.is_firmware_framebuffer()) {
        return {std::nullopt, connector.driver +
                                  " is a firmware framebuffer and invents the mode that it "
                                  "reports; check again once the GPU's own driver is loaded"};
    }
    const Rule rule = rule_for(connector);
    if (rule == nullptr) {
        return as_requested(requested, "the requested timing, as the CRTC reports it");
    }
    std::vector<Mode> listed = listed_modes(connector, edid);
    if (const auto native = native_timing(listed)) {
        return rule({connector, requested, edid, std::move(listed), *native});
    }
    if (!connector.is_internal() && !scales(connector)) {
        return as_requested(requested, "the requested timing, as the CRTC reports it");
    }
    return {std::nullopt, "the driver may send the panel's native mode instead, and lists none "
                          "yet; check again once a desktop has started"};
}

} // namespace panelcheck
