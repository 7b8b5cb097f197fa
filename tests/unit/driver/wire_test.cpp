#include "support/machine.hpp"

namespace panelcheck::test {
namespace {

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

} // namespace
} // namespace panelcheck::test
