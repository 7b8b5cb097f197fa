#include "panelcheck/cli/this_machine.hpp"

#include "panelcheck/driver/driver.hpp"
#include "panelcheck/source/live/live.hpp"

#include <algorithm>
#include <chrono>
#include <thread>

namespace panelcheck {
namespace {

bool has_real_mode(const Output& output) {
    return output.connector && output.connector->activity == Activity::on &&
           !driver_of(*output.connector).is_firmware_framebuffer;
}

} // namespace

Snapshot read_this_machine(const Pipeline& pipeline, double wait_seconds) {
    using Clock = std::chrono::steady_clock;
    using Seconds = std::chrono::duration<double>;
    // A modeset sends no event. Looking costs nothing until one happens: no card is opened.
    constexpr Seconds interval{0.25};
    const auto deadline = Clock::now() + Seconds(wait_seconds);
    for (;;) {
        Snapshot snapshot =
            read_live_snapshot([&](const Output& output) { return pipeline.selects(output); });
        const Seconds left = deadline - Clock::now();
        if (left.count() <= 0 ||
            std::any_of(snapshot.outputs.begin(), snapshot.outputs.end(), has_real_mode)) {
            return snapshot;
        }
        std::this_thread::sleep_for(std::min(left, interval));
    }
}

} // namespace panelcheck
