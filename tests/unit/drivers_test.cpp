#include "panelcheck/driver/wire.hpp"
#include "panelcheck/source/capture/capture.hpp"
#include "support/fixtures.hpp"

#include <gtest/gtest.h>

namespace panelcheck::test {
namespace {

// B156HTN03.0: its own timing, and others that a desktop might ask for.
constexpr const char* native = "140.00 1920 1968 2068 2100 1080 1083 1084 1110";
constexpr const char* native_48 = "140.00 1920 1968 2068 2625 1080 1083 1084 1110";
constexpr const char* cvt_60 = "173.00 1920 2048 2248 2576 1080 1083 1088 1120";
constexpr const char* hd720 = "74.25 1280 1390 1430 1650 720 725 730 750";
constexpr const char* hd720_in_native = "140.00 1280 1968 2068 2100 720 1083 1084 1110";

Mode listed(const std::string& modeline, bool preferred = false) {
    return {parse_modeline(modeline), preferred, true, false};
}

class Machine {
public:
    explicit Machine(const std::string& driver, const std::string& kernel = "6.12.1-amd64")
        : connector{.type = "eDP",
                    .driver = driver,
                    .kernel_release = kernel,
                    .activity = Activity::on,
                    .modes = {listed(native, true)},
                    .scaling_mode = "None"} {}

    // What reaches the panel when the user's own modeline is asked for.
    std::string sends(const std::string& modeline) {
        return sends({parse_modeline(modeline), false, false, true});
    }
    std::string sends(const Mode& mode) {
        const Edid parsed = edid.parsed();
        last = wire_timing(connector, mode, &parsed);
        return last.timing ? modeline_figures(*last.timing) : "unknown";
    }

    // Through a capture file, as a bug report would bring it.
    OutputReport report(const std::string& modeline,
                        const PanelDatabase& panels = shipped_panels()) {
        connector.requested = Mode{parse_modeline(modeline)};
        const Snapshot live{
            {{.name = "card0-eDP-1", .edid = edid.bytes(), .connector = connector}}};
        const Output replayed =
            parse_capture(write_capture(live), "capture").value_or(Snapshot{}).outputs.at(0);
        EXPECT_EQ(replayed.connector, connector);
        return Pipeline(panels, {}).judge(replayed);
    }

    Connector connector;
    EdidBuilder edid = EdidBuilder("AUO30ED").text("B156HTN03.0").timing(native);
    WireTiming last;
};

class Intel : public testing::TestWithParam<const char*> {};
INSTANTIATE_TEST_SUITE_P(Drivers, Intel, testing::Values("i915", "xe"));

TEST_P(Intel, SendsTheFixedModeAndScales) {
    Machine machine(GetParam());
    EXPECT_EQ(machine.sends(cvt_60), native);
    const OutputReport report = machine.report(hd720);
    EXPECT_EQ(report.verdict, Verdict::pass);
    EXPECT_EQ(report.modes.at(0).basis, "inferred");
    EXPECT_EQ(report.modes.at(0).requested, parse_modeline(hd720));
    EXPECT_EQ(machine.report(native).modes.at(0).basis, "crtc");
}

TEST_P(Intel, TakesTheNearestFixedModeAndIgnoresTheUsersOwn) {
    Machine machine(GetParam());
    machine.connector.modes.push_back(
        {parse_modeline("60 1920 1968 2068 2100 1080 1083 1084 1110"), false, false, true});
    machine.connector.modes.push_back(listed(native_48));
    EXPECT_EQ(machine.sends("60.6 1280 1390 1430 1650 720 725 730 750"), native_48);
    machine.sends("60 1920 1968 2068 2100 1080 1083 1084 1110");
    EXPECT_TRUE(machine.last.refused);
}

TEST_P(Intel, TiesGoToTheNativeModeAndThenToTheEdidsOrder) {
    const char* const other_60 = "148.50 1920 2008 2052 2200 1080 1084 1089 1125";
    const char* const other_48 = "112.00 1920 1968 2068 2100 1080 1083 1084 1110";
    Machine machine(GetParam());
    machine.connector.modes = {listed(other_60), listed(native, true), listed(native_48),
                               listed(other_48)};
    machine.edid.timing(other_48).timing(native_48);
    EXPECT_EQ(machine.sends(other_60), native);
    EXPECT_EQ(machine.sends(native_48), other_48);
}

TEST_P(Intel, AModeThatItWouldRefuseIsTheFirmwares) {
    Machine machine(GetParam());
    const char* const firmware = "170.00 1920 1968 2068 2100 1080 1083 1084 1110";
    EXPECT_EQ(machine.report(firmware).verdict, Verdict::fail);
    EXPECT_EQ(machine.report("90 1280 1390 1430 1650 720 725 730 750").verdict, Verdict::unknown);
}

TEST_P(Intel, StretchesTheFrameWithinTheVariableRange) {
    Machine machine(GetParam());
    machine.connector.vrr_capable = true;
    machine.connector.modes.push_back(listed(native_48));
    machine.edid.limits(40, 60, 150);
    // 50 Hz is nearer to 48, but only a faster mode can be stretched to it.
    EXPECT_EQ(machine.sends("61.875 1280 1390 1430 1650 720 725 730 750"),
              "140.00 1920 1968 2068 2100 1080 1083 1084 1333");
    EXPECT_EQ(machine.sends("43.3 1280 1390 1430 1650 720 725 730 750"), "unknown");
}

TEST_P(Intel, LeavesExternalDisplaysAlone) {
    Machine machine(GetParam());
    machine.connector.type = "DP";
    EXPECT_EQ(machine.sends(cvt_60), cvt_60);
}

TEST_P(Intel, FallsBackOnTheEdidWhileTheListIsEmpty) {
    Machine machine(GetParam());
    machine.connector.modes.clear();
    EXPECT_EQ(machine.sends(hd720), native + std::string(" -hsync -vsync"));
    machine.connector.edid_firmware = "edid/other.bin";
    EXPECT_EQ(machine.sends(hd720), "unknown");
}

TEST(I915, DoesNotStretchOnLinux61) {
    Machine machine("i915", "6.1.0-30-amd64");
    machine.connector.vrr_capable = true;
    machine.edid.limits(40, 60, 150);
    EXPECT_EQ(machine.sends("73 1280 1390 1430 1650 720 725 730 750"), native);
}

TEST(I915, AStretchedFramePassesWithoutATable) {
    Machine machine("i915");
    machine.connector.vrr_capable = machine.connector.vrr_enabled = true;
    machine.edid = EdidBuilder().timing(native).limits(40, 60, 150);
    const OutputReport report = machine.report(native_48);
    EXPECT_EQ(report.verdict, Verdict::pass);
    EXPECT_EQ(report.modes.at(0).timing.vtotal, 1389);
    EXPECT_EQ(ids_with(Status::note, report.findings), Ids{"variable-refresh"});
}

TEST(Mso, IsJudgedOnTheBasisOfTheTableOrElseOfTheEdid) {
    const char* const segment = "70.00 964 988 1038 1054 1080 1083 1084 1110";
    Machine machine("i915");
    machine.edid =
        EdidBuilder("AUO30ED").timing(segment).displayid_block(0x7e, {0x3a, 0x02, 0x92, 0, 0x24});
    const OutputReport by_segment = machine.report(native);
    EXPECT_EQ(by_segment.verdict, Verdict::pass);
    EXPECT_EQ(modeline_figures(by_segment.modes.at(0).timing), segment);

    machine.edid.text("B156HTN03.0");
    const OutputReport whole = machine.report(native);
    EXPECT_EQ(whole.verdict, Verdict::pass);
    EXPECT_EQ(whole.modes.at(0).timing.hactive, 1920);
    EXPECT_EQ(whole.modes.at(1).timing.htotal, 2100);
    EXPECT_EQ(judge(machine.edid.bytes()).verdict, Verdict::pass);
}

TEST(Mso, IsRecognisedOnIntelWithoutTheVendorBlock) {
    Machine machine("i915");
    machine.edid = EdidBuilder().timing("35 480 492 517 525 1080 1083 1084 1110");
    EXPECT_EQ(machine.report(native).verdict, Verdict::pass);
}

TEST(Amdgpu, AddedModesOnlyLookOutOfSpec) {
    EXPECT_EQ(Machine("amdgpu").sends(hd720_in_native), native);
    EXPECT_EQ(Machine("amdgpu").report(hd720_in_native).verdict, Verdict::pass);
}

TEST(Amdgpu, CustomModesReallyGoOut) {
    EXPECT_EQ(Machine("amdgpu").report(cvt_60).verdict, Verdict::fail);
    EXPECT_EQ(Machine("amdgpu").sends(hd720), hd720);
    EXPECT_EQ(Machine("amdgpu", "6.18.2").sends(hd720), "unknown");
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

TEST(FirmwareFramebuffers, AreNotJudged) {
    for (const char* const driver :
         {"simpledrm", "ofdrm", "efidrm", "vesadrm", "simple-framebuffer"}) {
        const OutputReport report =
            Machine(driver).report("124.416 1920 1920 1920 1920 1080 1080 1080 1080");
        EXPECT_EQ(report.verdict, Verdict::unknown) << driver;
        EXPECT_TRUE(report.modes.at(0).checks.empty());
    }
}

TEST(OtherDrivers, AreJudgedOnTheRequestedTiming) {
    const OutputReport report = Machine("msm").report(cvt_60);
    EXPECT_EQ(report.verdict, Verdict::fail);
    EXPECT_NE(report.modes.at(0).detail.find("requested timing"), std::string::npos);
}

TEST(OtherDrivers, TheKernelsOwnMendingOfAnEdidIsNoWarning) {
    const char* const mended = "135.00 1920 1968 2068 2100 1080 1083 1084 1110";
    Machine machine("msm");
    machine.edid = EdidBuilder().timing(native);
    EXPECT_EQ(machine.report(mended).verdict, Verdict::warn);
    machine.connector.modes = {listed(mended, true)};
    EXPECT_EQ(machine.report(mended).verdict, Verdict::pass);
}

TEST(Connectors, APanelThatIsNotLitIsUnknownWithTheReason) {
    const std::vector<std::pair<Activity, std::string>> cases{
        {Activity::blanked, "display-off"},
        {Activity::disabled, "display-off"},
        {Activity::gpu_asleep, "gpu-asleep"},
        {Activity::denied, "no-permission"},
        {Activity::unreadable, "card-unreadable"}};
    for (const auto& [activity, finding] : cases) {
        Machine machine("amdgpu");
        machine.connector.activity = activity;
        const OutputReport report = machine.report(cvt_60);
        EXPECT_EQ(report.verdict, Verdict::unknown);
        EXPECT_EQ(ids_with(Status::note, report.findings), Ids{finding});
    }
}

TEST(Connectors, AnEdidOverrideIsReported) {
    Machine machine("i915");
    machine.connector.edid_firmware = "edid/panel.bin";
    EXPECT_EQ(ids_with(Status::note, machine.report(native).findings), Ids{"edid-override"});
}

} // namespace
} // namespace panelcheck::test
