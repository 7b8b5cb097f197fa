#include "support/machine.hpp"

namespace panelcheck::test {
namespace {

TEST(Amdgpu, AddedModesOnlyLookOutOfSpec) {
    EXPECT_EQ(Machine("amdgpu").sends(hd720_in_native), native);
    EXPECT_EQ(Machine("amdgpu").report(hd720_in_native).verdict, Verdict::pass);
}

TEST(Amdgpu, CustomModesReallyGoOut) {
    EXPECT_EQ(Machine("amdgpu").report(cvt_60).verdict, Verdict::fail);
    EXPECT_EQ(Machine("amdgpu").sends(hd720), hd720);
    EXPECT_EQ(Machine("amdgpu", "6.18.2").sends(hd720), hd720);
}

TEST(Amdgpu, ScalingSendsTheNativeModeExceptForFreesyncModes) {
    Machine machine("amdgpu");
    machine.connector.scaling_mode = "Full aspect";
    EXPECT_EQ(machine.sends(cvt_60), native);
    const char* const longer_front_porch = "140.00 1920 1968 2068 2100 1080 1383 1384 1410";
    EXPECT_EQ(machine.sends(longer_front_porch), longer_front_porch);
    const char* const fastest = "280.00 1920 1968 2068 2100 1080 1083 1084 1110";
    machine.connector.modes.push_back(listed(fastest));
    EXPECT_EQ(machine.sends(fastest), fastest);
    EXPECT_EQ(machine.sends(longer_front_porch), native);
}

TEST(Amdgpu, OfTwoPreferredModesTheListsFirstIsNative) {
    Machine machine("amdgpu");
    machine.connector.scaling_mode = "Full";
    machine.connector.modes = {listed(native_120, true), listed(native, true)};
    EXPECT_EQ(machine.sends(hd720), native_120);
}

TEST(Amdgpu, PorchesAreNotJudgedWhereOnlyTheyDiffer) {
    const char* const own = "205.21 2048 2198 2203 2208 1536 1539 1540 1549";
    const char* const other_sync = "205.21 2048 2058 2108 2208 1536 1539 1540 1549";
    PanelDatabase panels;
    Panel panel = shipped_panels().require("LP097QX1-SPC1");
    panel.matches = {{"XYZ0001", "TABLET"}};
    panels.add(panel);
    Machine machine("amdgpu");
    machine.edid = EdidBuilder().text("TABLET").timing(own);
    machine.connector.modes = {listed(own, true)};
    EXPECT_EQ(machine.report(own, panels).modes.at(0).checks.size(), 14U);
    EXPECT_EQ(machine.report(other_sync, panels).modes.at(0).checks.size(), 8U);
}

} // namespace
} // namespace panelcheck::test
