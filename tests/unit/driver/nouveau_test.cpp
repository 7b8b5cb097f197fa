#include "support/machine.hpp"

namespace panelcheck::test {
namespace {

TEST(Nouveau, APanelGetsOnlyTheDriversOwnModesOfItsSize) {
    Machine machine("nouveau");
    EXPECT_EQ(machine.sends(cvt_60), native);
    EXPECT_EQ(machine.sends(listed(hd720)), native);
    EXPECT_EQ(machine.sends(listed(native_48)), native_48);
    machine.connector.type = "DP";
    EXPECT_EQ(machine.sends(cvt_60), cvt_60);
    machine.connector.scaling_mode = "Full";
    EXPECT_EQ(machine.sends(listed(native_48)), native);
}

TEST(Nouveau, WithoutAPreferredModeTheLargestIsNative) {
    Machine machine("nouveau");
    machine.connector.modes = {listed(hd720), listed(native_48), listed(native)};
    EXPECT_EQ(machine.sends(hd720), native);
}

TEST(Nouveau, OfTwoPreferredModesTheEdidsFirstIsNative) {
    Machine machine("nouveau");
    machine.edid.timing(native_120);
    machine.connector.modes = {listed(native_120, true), listed(native, true)};
    EXPECT_EQ(machine.sends(hd720), native);
}

} // namespace
} // namespace panelcheck::test
