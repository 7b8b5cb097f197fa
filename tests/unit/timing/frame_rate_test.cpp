#include "panelcheck/timing/frame_rate.hpp"
#include "support/properties.hpp"

#include <gmock/gmock.h>

#include <cmath>

namespace panelcheck::test {
namespace {

using testing::HasSubstr;

// Each pair is a number of frames and their rate.
std::vector<Vblank> vblanks_at(const std::vector<std::pair<int, double>>& spells) {
    std::vector<Vblank> vblanks{{100, 5'000'000'000}};
    for (const auto& [frames, hz] : spells) {
        for (int frame = 0; frame < frames; ++frame) {
            vblanks.push_back(
                {vblanks.back().count + 1, vblanks.back().time_ns + std::llround(1e9 / hz)});
        }
    }
    return vblanks;
}

TEST(Property, InterruptsThatAreUpToHalfAMillisecondLateCostUnderATenthOfAPercent) {
    expect_property([] {
        const double hz = between(4800, 7000) / 100.0;
        std::vector<Vblank> vblanks = vblanks_at({{30, hz}});
        for (Vblank& vblank : vblanks) {
            vblank.time_ns += between(0, 500'000);
        }
        RC_ASSERT(std::abs(frame_rate_of(vblanks, false).refresh_hz / hz - 1) < 0.001);
    });
}

TEST(FrameRate, OneVeryLateInterruptAndMissedOnesAreLeftOut) {
    std::vector<Vblank> vblanks = vblanks_at({{30, 69}});
    vblanks.back().time_ns += 5'000'000;
    vblanks.erase(vblanks.begin() + 10, vblanks.begin() + 13);
    EXPECT_NEAR(frame_rate_of(vblanks, false).refresh_hz, 69, 0.001);
}

TEST(FrameRate, AtHalfTheClockEachInterruptMayAnswerTwoEvents) {
    std::vector<Vblank> vblanks;
    for (const Vblank& vblank : vblanks_at({{15, 30}})) {
        vblanks.insert(vblanks.end(), 2, {2 * vblank.count, vblank.time_ns});
    }
    EXPECT_NEAR(frame_rate_of(vblanks, false).refresh_hz, 30, 0.001);
}

TEST(FrameRate, ASwitchOfRateGivesTheCommonerOneAndNotTheirMean) {
    EXPECT_NEAR(frame_rate_of(vblanks_at({{12, 60}, {18, 40}}), false).refresh_hz, 40, 0.001);
}

TEST(FrameRate, UnevenFramesAreARangeOnlyUnderVariableRefresh) {
    const std::vector<Vblank> vblanks = vblanks_at({{10, 60}, {10, 48}, {10, 40}});
    EXPECT_THAT(frame_rate_of(vblanks, false).failure, HasSubstr("unevenly, at 40.0 to 60.0 Hz"));
    const Measurement measured = frame_rate_of(vblanks, true);
    EXPECT_NEAR(measured.slowest_hz, 40, 0.001);
    EXPECT_NEAR(measured.refresh_hz, 48, 0.001);
    EXPECT_NEAR(measured.fastest_hz, 60, 0.001);
}

TEST(FrameRate, NeedsEnoughFrames) {
    EXPECT_THAT(frame_rate_of({}, false).failure, HasSubstr("no frames"));
    EXPECT_THAT(frame_rate_of(vblanks_at({{7, 60}}), false).failure, HasSubstr("too few"));
    EXPECT_EQ(frame_rate_of(vblanks_at({{8, 60}}), false).frames, 8);
}

} // namespace
} // namespace panelcheck::test
