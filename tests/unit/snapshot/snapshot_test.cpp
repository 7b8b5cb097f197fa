#include "panelcheck/snapshot/snapshot.hpp"

#include <gtest/gtest.h>

namespace panelcheck::test {
namespace {

TEST(EdidFirmware, FirstPrefixWinsAndElseTheLastWithoutAName) {
    EXPECT_EQ(edid_firmware_for("a.bin,eDP:b.bin,eDP-1:c.bin,d.bin\n", "eDP-1"), "b.bin");
    EXPECT_EQ(edid_firmware_for("a.bin,DP-1:b.bin,d.bin\n", "eDP-1"), "d.bin");
    EXPECT_EQ(edid_firmware_for("DP-1:b.bin", "eDP-1"), "");
}

} // namespace
} // namespace panelcheck::test
