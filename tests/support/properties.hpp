#pragma once

#include "support/fixtures.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cstdlib>

namespace panelcheck::test {

// The seed is fixed so that a run repeats; RC_PARAMS in the environment overrides it.
template <typename Property> void expect_property(Property property) {
    setenv("RC_PARAMS", "seed=1 max_success=300", 0);
    EXPECT_TRUE(rc::check(property));
}

inline int between(int least, int most) {
    return *rc::gen::resize(100, rc::gen::inRange(least, most + 1));
}

template <typename Items> auto one_of(const Items& items) {
    return items.at(static_cast<std::size_t>(between(0, static_cast<int>(items.size()) - 1)));
}

// One that a detailed timing descriptor can hold; its sync may overrun the total.
inline Timing any_timing(int hactive = between(64, 4095), int vactive = between(64, 4095)) {
    Timing t{.clock_khz = between(1000, 65535) * 10, .hactive = hactive, .vactive = vactive};
    t.hsync_start = hactive + between(1, 200);
    t.hsync_end = t.hsync_start + between(1, 200);
    t.htotal = hactive + between(3, 1000);
    t.vsync_start = vactive + between(1, 30);
    t.vsync_end = t.vsync_start + between(1, 30);
    t.vtotal = vactive + between(3, 1000);
    t.hsync_polarity = t.vsync_polarity = Polarity::negative;
    return t;
}

inline EdidBuilder any_edid() {
    const Timing first = any_timing();
    return EdidBuilder()
        .timing(first)
        .timing(any_timing(first.hactive, first.vactive))
        .limits(between(0, 100), between(0, 400), between(0, 700));
}

} // namespace panelcheck::test
