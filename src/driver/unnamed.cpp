// For a source such as xrandr, which names no driver.
#include "panelcheck/driver/rule.hpp"

namespace panelcheck {
namespace {

// Infers only what the laptop drivers agree on.
WireTiming unnamed_driver_wire(const Situation& now) {
    const Timing& asked = now.requested.timing;
    if (asked.same_size(now.native)) {
        return now.as_requested("the requested timing; the driver is not known");
    }
    if (now.connector.scales() || asked.same_clock_and_totals(now.native)) {
        return {now.native, "the driver sends the native mode and scales the picture into it"};
    }
    if (now.connector.is_internal()) {
        return {std::nullopt, "some drivers scale a mode of this size and others send it, and the "
                              "driver is not known; run `panelcheck capture` on that machine"};
    }
    return now.as_requested("the requested timing; the driver is not known");
}

} // namespace

constexpr Driver unnamed_driver{
    .names = "",
    .rule = unnamed_driver_wire,
};

} // namespace panelcheck
