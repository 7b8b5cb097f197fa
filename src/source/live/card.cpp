#include "panelcheck/source/live/card.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include <algorithm>
#include <cerrno>
#include <functional>
#include <memory>
#include <system_error>

namespace panelcheck {
namespace {

// Takes over what a libdrm getter returned, and throws where it failed.
template <typename Object> auto own(Object* object, void (*release)(Object*)) {
    if (object == nullptr) {
        throw std::system_error(errno, std::generic_category());
    }
    return std::unique_ptr<Object, void (*)(Object*)>(object, release);
}

// libdrm counts its arrays in signed integers.
template <typename Item> std::span<Item> counted(Item* items, int count) {
    return {items, static_cast<std::size_t>(count)};
}

// Whoever opens a card that has no master becomes it, and locks a compositor out. So nothing may
// stand between these two system calls: not even a test of whether we are master, nor a call into
// libdrm, whose code might have to be paged in. The drop fails harmlessly where we are not.
UniqueFd open_without_master(const std::string& path) {
    const int fd = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (fd < 0) {
        throw std::system_error(errno, std::generic_category());
    }
    ioctl(fd, DRM_IOCTL_DROP_MASTER, nullptr);
    return UniqueFd(fd);
}

Mode mode_of(const drmModeModeInfo& mode) {
    Mode read{
        .timing =
            {
                .clock_khz = static_cast<int>(std::min<std::uint32_t>(mode.clock, max_clock_khz)),
                .hactive = mode.hdisplay,
                .hsync_start = mode.hsync_start,
                .hsync_end = mode.hsync_end,
                .htotal = mode.htotal,
                .vactive = mode.vdisplay,
                .vsync_start = mode.vsync_start,
                .vsync_end = mode.vsync_end,
                .vtotal = mode.vtotal,
                .vscan = mode.vscan > 1 ? mode.vscan : 0,
            },
    };
    set_drm_type(read, mode.type);
    set_drm_flags(read.timing, mode.flags);
    return read;
}

// As sysfs spells it, without the card: "eDP-1".
std::string name_of(const drmModeConnector& connector) {
    const char* type = drmModeGetConnectorTypeName(connector.connector_type);
    return std::string(type != nullptr ? type : "Unknown") + "-" +
           std::to_string(connector.connector_type_id);
}

std::string enum_name(const drmModePropertyRes& property, std::uint64_t value) {
    for (const auto& entry : counted(property.enums, property.count_enums)) {
        if (entry.value == value) {
            return entry.name;
        }
    }
    return "";
}

using PropertyVisitor =
    std::function<void(std::string_view name, const drmModePropertyRes&, std::uint64_t value)>;

void visit_properties(int fd, std::span<const std::uint32_t> ids, const std::uint64_t* values,
                      const PropertyVisitor& visit) {
    for (std::size_t index = 0; index < ids.size(); ++index) {
        const auto property = own(drmModeGetProperty(fd, ids[index]), drmModeFreeProperty);
        visit(property->name, *property, values[index]);
    }
}

std::uint32_t crtc_id_of(int fd, const drmModeConnector& connector) {
    if (connector.encoder_id == 0) {
        return 0;
    }
    return own(drmModeGetEncoder(fd, connector.encoder_id), drmModeFreeEncoder)->crtc_id;
}

void read_crtc(int fd, std::uint32_t crtc_id, Connector& connector) {
    const auto crtc = own(drmModeGetCrtc(fd, crtc_id), drmModeFreeCrtc);
    if (crtc->mode_valid == 0) {
        connector.activity = Activity::disabled;
        return;
    }
    const auto properties = own(drmModeObjectGetProperties(fd, crtc_id, DRM_MODE_OBJECT_CRTC),
                                drmModeFreeObjectProperties);
    visit_properties(fd, {properties->props, properties->count_props}, properties->prop_values,
                     [&](std::string_view name, const auto&, std::uint64_t value) {
                         if (name == "VRR_ENABLED") {
                             connector.vrr_enabled = value != 0;
                         } else if (name == "ACTIVE" && value == 0) {
                             connector.activity = Activity::blanked;
                         }
                     });
    if (connector.activity == Activity::on) {
        connector.requested = mode_of(crtc->mode);
    }
}

std::uint32_t read_connector(int fd, const drmModeConnector& source, Connector& connector) {
    connector.modes.clear();
    connector.has_unread_modes = false;
    for (const drmModeModeInfo& mode : counted(source.modes, source.count_modes)) {
        connector.modes.push_back(mode_of(mode));
    }
    visit_properties(fd, counted(source.props, source.count_props), source.prop_values,
                     [&](std::string_view name, const auto& property, std::uint64_t value) {
                         if (name == "scaling mode") {
                             connector.scaling_mode = enum_name(property, value);
                         } else if (name == "link-status") {
                             connector.is_link_bad = value == DRM_MODE_LINK_STATUS_BAD;
                         } else if (name == "vrr_capable") {
                             connector.vrr_capable = value != 0;
                         }
                     });
    const std::uint32_t crtc_id = crtc_id_of(fd, source);
    if (crtc_id != 0) {
        read_crtc(fd, crtc_id, connector);
    } else {
        connector.activity = Activity::disabled;
    }
    return crtc_id;
}

} // namespace

Card::Card(const std::string& device_path) : file_(open_without_master(device_path)) {
    // This shows the CRTC's ACTIVE property. Where the driver refuses, sysfs's dpms stands.
    drmSetClientCap(fd(), DRM_CLIENT_CAP_ATOMIC, 1);
}

std::uint32_t Card::read(Output& output) const {
    const auto resources = own(drmModeGetResources(fd()), drmModeFreeResources);
    for (const std::uint32_t id : counted(resources->connectors, resources->count_connectors)) {
        // Unlike drmModeGetConnector, this never probes.
        drmModeConnector* current = drmModeGetConnectorCurrent(fd(), id);
        if (current == nullptr && errno == ENOENT) {
            continue; // a dock's connectors come and go
        }
        const auto source = own(current, drmModeFreeConnector);
        if (output.connector && name_of(*source) == short_connector_name(output.name)) {
            output.connector->driver = own(drmGetVersion(fd()), drmFreeVersion)->name;
            const std::uint32_t crtc_id = read_connector(fd(), *source, *output.connector);
            const auto crtcs = counted(resources->crtcs, resources->count_crtcs);
            if (const auto crtc = std::ranges::find(crtcs, crtc_id); crtc != crtcs.end()) {
                output.connector->crtc_index = static_cast<int>(crtc - crtcs.begin());
            }
            return crtc_id;
        }
    }
    throw std::system_error(ENODEV, std::generic_category()); // though sysfs showed it
}

void read_card(const std::string& device_path, std::span<Output* const> lit_outputs) {
    std::optional<Card> card;
    for (Output* const output : lit_outputs) {
        try {
            (card ? *card : card.emplace(device_path)).read(*output);
        } catch (const std::system_error& failure) {
            const int error = failure.code().value();
            if (auto& connector = output->connector) {
                const bool denied = error == EACCES || error == EPERM;
                connector->activity = denied ? Activity::denied : Activity::unreadable;
                connector->error = device_path + ": " + errno_text(error);
            }
        }
    }
}

} // namespace panelcheck
