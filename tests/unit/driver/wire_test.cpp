#include "support/machine.hpp"

namespace panelcheck::test {
namespace {

TEST(FirmwareFramebuffers, AreNotJudged) {
    for (const char* const driver : {"simpledrm", "ofdrm", "efidrm", "vesadrm",
                                     "simple-framebuffer", "corebootdrm", "coreboot-framebuffer"}) {
        const OutputReport report =
            Machine(driver).report("124.416 1920 1920 1920 1920 1080 1080 1080 1080");
        EXPECT_EQ(report.verdict, Verdict::unknown) << driver;
        EXPECT_TRUE(report.modes.at(0).checks.empty());
    }
}

TEST(RadeonAndGma500, SendAPanelItsNativeModeAndAMonitorTheRequest) {
    for (const char* const driver : {"radeon", "gma500"}) {
        Machine machine(driver);
        machine.connector.type = "LVDS";
        EXPECT_EQ(machine.sends(cvt_60), native) << driver;
        EXPECT_EQ(machine.sends(hd720), native) << driver;
        machine.connector.type = "VGA";
        EXPECT_EQ(machine.sends(hd720), hd720) << driver;
    }
}

TEST(Nvidia, ADisabledPanelIsNotSaidToBeOff) {
    Machine machine("nvidia");
    machine.connector.activity = Activity::disabled;
    const OutputReport report = machine.report(native);
    EXPECT_EQ(report.verdict, Verdict::unknown);
    EXPECT_EQ(ids_with(Status::note, report.findings), Ids{"mode-hidden"});
}

TEST(DriversThatRoundClocks, PointToMeasuringUntilThatIsDone) {
    for (const char* const driver : {"rockchip", "vc4", "omapdrm"}) {
        Machine machine(driver);
        EXPECT_EQ(ids_with(Status::note, machine.report(native).findings),
                  Ids{"clock-may-be-rounded"});
        machine.connector.measured = {
            .frames = 30, .refresh_hz = 60, .slowest_hz = 60, .fastest_hz = 60};
        EXPECT_TRUE(machine.report(native).findings.empty());
    }
    EXPECT_TRUE(Machine("msm").report(native).findings.empty());
}

TEST(OtherDrivers, AreJudgedOnTheRequestedTiming) {
    const OutputReport report = Machine("msm").report(cvt_60);
    EXPECT_EQ(report.verdict, Verdict::fail);
    EXPECT_NE(report.modes.at(0).detail.find("requested timing"), std::string::npos);
}

} // namespace
} // namespace panelcheck::test
