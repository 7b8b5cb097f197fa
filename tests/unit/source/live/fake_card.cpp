#include "fake_card.hpp"

#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <cstdarg>
#include <fstream>
#include <string_view>

namespace panelcheck::test {
namespace {

FakeCard* card = nullptr;
struct stat card_file = {};

// A connector, its encoder and its CRTC all have the connector's index + 1 as their id.
enum Property : std::uint32_t { scaling_mode, vrr_capable, vrr_enabled, active };
constexpr std::array property_names{"scaling mode", "vrr_capable", "VRR_ENABLED", "ACTIVE"};

// As the kernel does: copies where there is room, and always tells how much there is.
template <typename Item, typename Count>
void give(const std::vector<Item>& items, std::uint64_t address, Count& room) {
    if (address != 0 && room >= items.size()) {
        std::ranges::copy(items, std::bit_cast<Item*>(static_cast<std::uintptr_t>(address)));
    }
    room = static_cast<Count>(items.size());
}

template <typename Reply>
void give_properties(Reply& reply, const std::vector<std::uint32_t>& ids,
                     const std::vector<std::uint64_t>& values) {
    auto room = reply.count_props;
    give(ids, reply.props_ptr, room);
    give(values, reply.prop_values_ptr, reply.count_props);
}

void answer(drm_version& reply) {
    const std::string_view name = "amdgpu";
    for (char* field : {reply.name, reply.date, reply.desc}) {
        if (field != nullptr) {
            name.copy(field, name.size());
        }
    }
    reply.name_len = reply.date_len = reply.desc_len = name.size();
}

void answer(drm_mode_card_res& reply) {
    std::vector<std::uint32_t> ids(card->connectors.size());
    std::ranges::generate(ids, [id = 0U]() mutable { return ++id; });
    give(ids, reply.connector_id_ptr, reply.count_connectors);
    give(ids, reply.crtc_id_ptr, reply.count_crtcs);
}

void answer(drm_mode_get_connector& reply) {
    const FakeCard::Connector& connector = card->connectors.at(reply.connector_id - 1);
    card->asked_to_probe = card->asked_to_probe || reply.count_modes == 0;
    reply.connector_type = connector.type;
    reply.connector_type_id = connector.type_id;
    reply.encoder_id = reply.connector_id;
    give(connector.modes, reply.modes_ptr, reply.count_modes);
    give_properties(reply, {scaling_mode, vrr_capable},
                    {connector.scaling_mode, connector.variable_refresh});
}

void answer(drm_mode_get_encoder& reply) {
    reply.crtc_id = reply.encoder_id;
}

void answer(drm_mode_crtc& reply) {
    reply.mode = std::bit_cast<drm_mode_modeinfo>(card->connectors.at(reply.crtc_id - 1).requested);
    reply.mode_valid = reply.mode.clock != 0 ? 1 : 0;
}

void answer(drm_mode_obj_get_properties& reply) {
    const FakeCard::Connector& connector = card->connectors.at(reply.obj_id - 1);
    give_properties(reply, {vrr_enabled, active}, {connector.variable_refresh, connector.active});
}

void answer(drm_mode_get_property& reply) {
    std::string_view(property_names.at(reply.prop_id)).copy(reply.name, sizeof reply.name - 1);
    if (reply.prop_id == scaling_mode) {
        reply.flags = DRM_MODE_PROP_ENUM;
        give<std::uint64_t>({0, 1, 2, 3}, reply.values_ptr, reply.count_values);
        give<drm_mode_property_enum>({{0, "None"}, {1, "Full"}, {2, "Center"}, {3, "Full aspect"}},
                                     reply.enum_blob_ptr, reply.count_enum_blobs);
    }
}

template <typename Reply> int answer_as(void* argument) {
    answer(*static_cast<Reply*>(argument));
    return 0;
}

int answer(unsigned long request, void* argument) {
    card->calls.push_back(request);
    if (card->calls.size() > card->calls_before_unplug) {
        errno = ENODEV;
        return -1;
    }
    switch (request) {
    case DRM_IOCTL_VERSION:
        return answer_as<drm_version>(argument);
    case DRM_IOCTL_MODE_GETRESOURCES:
        return answer_as<drm_mode_card_res>(argument);
    case DRM_IOCTL_MODE_GETCONNECTOR:
        return answer_as<drm_mode_get_connector>(argument);
    case DRM_IOCTL_MODE_GETENCODER:
        return answer_as<drm_mode_get_encoder>(argument);
    case DRM_IOCTL_MODE_GETCRTC:
        return answer_as<drm_mode_crtc>(argument);
    case DRM_IOCTL_MODE_OBJ_GETPROPERTIES:
        return answer_as<drm_mode_obj_get_properties>(argument);
    case DRM_IOCTL_MODE_GETPROPERTY:
        return answer_as<drm_mode_get_property>(argument);
    default:
        errno = EINVAL;
        return -1;
    }
}

bool is_card(int fd) {
    struct stat status = {};
    return card != nullptr && fstat(fd, &status) == 0 && status.st_dev == card_file.st_dev &&
           status.st_ino == card_file.st_ino;
}

} // namespace

FakeCard::FakeCard(const std::string& path, std::vector<Connector> card_connectors)
    : connectors(std::move(card_connectors)) {
    std::ofstream(path).close();
    stat(path.c_str(), &card_file);
    card = this;
}

FakeCard::~FakeCard() {
    card = nullptr;
}

} // namespace panelcheck::test

// Takes the C library's place in the whole test program, libdrm included.
extern "C" int ioctl(int fd, unsigned long request, ...) noexcept {
    va_list rest;
    va_start(rest, request);
    void* argument = va_arg(rest, void*);
    va_end(rest);
    return panelcheck::test::is_card(fd)
               ? panelcheck::test::answer(request, argument)
               : static_cast<int>(syscall(SYS_ioctl, fd, request, argument));
}
