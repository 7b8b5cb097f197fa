#pragma once

#include <xf86drmMode.h>

#include <cstdint>
#include <string>
#include <vector>

namespace panelcheck::test {

// Answers the real libdrm's ioctls on one file as a laptop's card would, with what the virtual
// GPU of the real-kernel tests lacks: several connectors, scaling, and variable refresh.
struct FakeCard {
    struct Connector {
        std::uint32_t type = DRM_MODE_CONNECTOR_eDP;
        std::uint32_t type_id = 1;
        std::vector<drmModeModeInfo> modes;
        drmModeModeInfo requested{};
        std::uint64_t scaling_mode = 0; // None, Full, Center, Full aspect
        bool variable_refresh = false;
        bool active = true;
    };

    // Only one may exist at a time.
    FakeCard(const std::string& path, std::vector<Connector> card_connectors);
    FakeCard(const FakeCard&) = delete;
    FakeCard& operator=(const FakeCard&) = delete;
    ~FakeCard();

    std::vector<Connector> connectors;
    std::size_t calls_before_unplug = SIZE_MAX;

    std::vector<unsigned long> calls;
    bool asked_to_probe = false;
};

} // namespace panelcheck::test
