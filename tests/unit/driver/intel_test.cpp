#include "support/machine.hpp"

namespace panelcheck::test {
namespace {

class Intel : public testing::TestWithParam<const char*> {};
INSTANTIATE_TEST_SUITE_P(Drivers, Intel, testing::Values("i915", "xe"),
                         [](const auto& test) { return std::string(test.param); });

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

TEST_P(Intel, AnUnlistedModeOfItsOwnWasReadBackAndIsJudgedAsItIs) {
    Machine machine(GetParam());
    const char* const faster = "170.00 1920 1968 2068 2100 1080 1083 1084 1110";
    EXPECT_EQ(machine.report(listed(faster)).verdict, Verdict::fail);
    EXPECT_EQ(machine.sends(listed(cvt_60)), cvt_60);
    EXPECT_EQ(machine.sends(listed("170.00 1280 1968 2068 2100 720 1083 1084 1110")), faster);
    EXPECT_EQ(machine.sends(listed(hd720)), native);
}

TEST_P(Intel, AClockThatWasReadBackMayBeOnePercentOffTheEdids) {
    Machine machine(GetParam());
    machine.edid = EdidBuilder().timing(native);
    EXPECT_EQ(machine.report(listed("141.3 1920 1968 2068 2100 1080 1083 1084 1110")).verdict,
              Verdict::pass);
    EXPECT_EQ(machine.report(listed("141.5 1920 1968 2068 2100 1080 1083 1084 1110")).verdict,
              Verdict::warn);
}

TEST_P(Intel, AUsersModeAtAnotherRateIsNeverTheFirmwares) {
    const char* const at_73_hz = "170.00 1920 1968 2068 2100 1080 1083 1084 1110";
    Machine machine(GetParam());
    EXPECT_EQ(machine.sends(at_73_hz), "unknown");
    EXPECT_EQ(machine.last.reason.find("firmware"), std::string::npos);
    EXPECT_EQ(Machine(GetParam(), "5.15.0").sends(at_73_hz), native);
}

TEST_P(Intel, OfTwoPreferredModesTheEdidsFirstIsNative) {
    const char* const other_60 = "148.50 1920 2008 2052 2200 1080 1084 1089 1125";
    Machine machine(GetParam());
    machine.edid.timing(other_60);
    machine.connector.modes = {listed(other_60, true), listed(native, true)};
    EXPECT_EQ(machine.sends(hd720), native);
}

TEST_P(Intel, WhatDebugfsToldComesBeforeTheRules) {
    Machine machine(GetParam());
    machine.connector.adjusted = parse_modeline(cvt_60);
    const OutputReport report = machine.report(hd720);
    EXPECT_EQ(report.verdict, Verdict::fail);
    EXPECT_EQ(report.modes.at(0).basis, "debugfs");
    EXPECT_EQ(report.modes.at(0).requested, parse_modeline(hd720));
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

// It prefers 60 Hz, has 120 Hz too, and varies its rate between them.
Machine with_two_rates(const std::string& driver, const std::string& kernel) {
    Machine machine(driver, kernel);
    machine.connector.vrr_capable = true;
    machine.connector.modes.push_back(listed(native_120));
    machine.edid = EdidBuilder().timing(native).timing(native_120).limits(40, 120, 300);
    return machine;
}

constexpr const char* at_80_hz = "280.00 1920 1968 2068 2100 1080 1640 1641 1667";

TEST_P(Intel, Since73TheSlowestModeThatIsFastEnoughIsStretchedWithItsSync) {
    Machine machine = with_two_rates(GetParam(), "7.3.0");
    EXPECT_EQ(machine.sends(at_80_hz), at_80_hz);
    EXPECT_EQ(machine.report(at_80_hz).verdict, Verdict::pass);
    EXPECT_EQ(machine.sends(native_48), "140.00 1920 1968 2068 2100 1080 1362 1363 1389");
    EXPECT_NE(machine.last.reason.find("uncertain"), std::string::npos);
}

TEST_P(Intel, Before73ARateJustAboveThePreferredOneCannotWork) {
    Machine machine = with_two_rates(GetParam(), "7.2.13");
    EXPECT_EQ(machine.sends(at_80_hz), "unknown");
    EXPECT_NE(machine.last.reason.find("80 Hz cannot work without an override"), std::string::npos);
    EXPECT_EQ(machine.sends("280.00 1920 1968 2068 2100 1080 1306 1307 1333"),
              "280.00 1920 1968 2068 2100 1080 1083 1084 1333");
}

TEST_P(Intel, WithNoReleaseOnlyWhatBothRulesSendIsKnown) {
    Machine machine = with_two_rates(GetParam(), "");
    EXPECT_EQ(machine.sends(at_80_hz), "unknown");
    EXPECT_NE(machine.sends(native_48), "unknown");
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

TEST(I915, AFarRateWithinTheRangeShowsABackportedDriver) {
    for (const char* const kernel : {"5.14.0-570.el9", "6.1.0-30-amd64"}) {
        Machine machine("i915", kernel);
        machine.connector.vrr_capable = true;
        machine.edid.limits(40, 60, 150);
        EXPECT_EQ(machine.sends(native_48), "140.00 1920 1968 2068 2100 1080 1083 1084 1389");
    }
}

TEST(I915, AStretchedFramePassesWithoutATable) {
    Machine machine("i915");
    machine.connector.vrr_capable = machine.connector.vrr_enabled = true;
    machine.edid = EdidBuilder().timing(native).limits(40, 60, 150);
    const OutputReport report = machine.report(native_48);
    EXPECT_EQ(report.verdict, Verdict::pass);
    EXPECT_EQ(report.modes.at(0).timing.vtotal, 1389);
    EXPECT_EQ(ids_with(Status::note, report.findings), (Ids{"faster-mode", "variable-refresh"}));
}

} // namespace
} // namespace panelcheck::test
