#include "support/fixtures.hpp"

#include <gtest/gtest.h>

namespace panelcheck::test {
namespace {

constexpr const char* hd_48 = "73.3 1366 1406 1438 1908 768 771 777 800";
constexpr const char* hd_fast = "85 1366 1406 1438 1526 768 771 777 800";

// 1920x1080 with totals of 2000 by 1250, so that each MHz is 0.4 Hz.
std::string fhd(const std::string& mhz, int htotal = 2000, int vtotal = 1250) {
    return mhz + " 1920 1930 1940 " + std::to_string(htotal) + " 1080 1083 1088 " +
           std::to_string(vtotal);
}

Ids first_mode(Status status, const OutputReport& report) {
    return ids_with(status, report.modes.at(0).checks);
}

TEST(DatasheetRules, FarFromTypicalWarnsUnlessTheEdidVouches) {
    EXPECT_EQ(judge(hd_panel().bytes(), "76.9 1366 1406 1438 1526 768 771 777 800").verdict,
              Verdict::pass);
    EXPECT_EQ(judge(hd_panel().bytes(), "76.92 1366 1406 1438 1526 768 771 777 800").verdict,
              Verdict::warn);
    EXPECT_EQ(first_mode(Status::warn, judge(hd_panel().bytes(), hd_48)), Ids{"refresh"});
    const std::string hd_65 = "79.35 1366 1406 1438 1526 768 771 777 800";
    const OutputReport vouched = judge(hd_panel().timing(hd_65).bytes(), hd_65);
    EXPECT_EQ(first_mode(Status::note, vouched), Ids{"refresh"});
    EXPECT_EQ(vouched.verdict, Verdict::pass);
}

TEST(DatasheetRules, InterlaceAndDoublescanFail) {
    for (const std::string flag : {"interlace", "doublescan"}) {
        EXPECT_EQ(first_mode(Status::fail, judge(hd_panel().bytes(), hd_60 + (" " + flag))),
                  Ids{flag});
    }
}

TEST(DatasheetRules, ABadAdvertisedTimingFailsAloneAndWarnsBesideAnother) {
    const Bytes edid = hd_panel().timing(hd_fast).bytes();
    EXPECT_EQ(judge(edid).verdict, Verdict::fail);
    EXPECT_EQ(judge(edid, hd_60).verdict, Verdict::warn);
    EXPECT_EQ(judge(edid, hd_fast).verdict, Verdict::fail);
}

TEST(DatasheetRules, ATableForOneRateSparesOnlyWhatTheEdidAdvertisesAtAnother) {
    const std::string slow = "61.14 1366 1502 1532 1592 768 776 788 800";
    auto edid = EdidBuilder("CMN1132")
                    .text("N116BGE-EA2")
                    .timing("76.42 1366 1502 1532 1592 768 776 788 800");
    EXPECT_EQ(first_mode(Status::fail, judge(edid.bytes(), slow)), Ids{"clock"});
    const OutputReport spared = judge(edid.timing(slow).bytes(), slow);
    EXPECT_EQ(spared.verdict, Verdict::pass);
    EXPECT_EQ(ids_with(Status::note, spared.findings), Ids{"beyond-table"});
}

TEST(EdidRules, AnAdvertisedTimingPassesInEitherRepair) {
    const Bytes edid = EdidBuilder().timing("65 1280 1328 1360 1337 800 803 809 810").bytes();
    EXPECT_EQ(judge(edid, "65 1280 1328 1360 1361 800 803 809 810").verdict, Verdict::pass);
    EXPECT_EQ(judge(edid, "65 1280 1328 1337 1337 800 803 809 810").verdict, Verdict::pass);
    EXPECT_EQ(judge(edid, "65 1280 1328 1360 1362 800 803 809 810").verdict, Verdict::warn);
}

TEST(EdidRules, PublishedLimitsFailWithTheirSlack) {
    const Bytes edid = EdidBuilder().timing(fhd("150")).limits(48, 70, 170).bytes();
    EXPECT_EQ(judge(edid, fhd("117.5")).verdict, Verdict::warn);
    EXPECT_EQ(first_mode(Status::fail, judge(edid, fhd("117.4"))), Ids{"refresh"});
    EXPECT_EQ(judge(edid, fhd("170.01")).verdict, Verdict::warn);
    EXPECT_EQ(first_mode(Status::fail, judge(edid, fhd("170.02"))), Ids{"clock"});
    EXPECT_EQ(first_mode(Status::fail, judge(edid, fhd("177.6"))), (Ids{"clock", "refresh"}));
}

TEST(EdidRules, ALimitThatTheEdidItselfBreaksIsNotUsed) {
    const Bytes edid = EdidBuilder().timing(fhd("150")).limits(48, 55, 140).bytes();
    EXPECT_EQ(judge(edid, fhd("200")).verdict, Verdict::warn);
    EXPECT_EQ(judge(edid, fhd("100")).verdict, Verdict::fail);
}

TEST(EdidRules, InsideTheSpanPassesAndOutsideWarns) {
    const Bytes edid = EdidBuilder().timing(fhd("150")).timing(fhd("100")).bytes();
    EXPECT_EQ(judge(edid, fhd("120")).verdict, Verdict::pass);
    EXPECT_EQ(first_mode(Status::warn, judge(edid, fhd("120", 2002))), Ids{"hblank"});
    EXPECT_EQ(first_mode(Status::warn, judge(edid, fhd("120", 2000, 1249))), Ids{"vblank"});
    EXPECT_EQ(first_mode(Status::warn, judge(edid, hd_60)), (Ids{"hactive", "vactive"}));
    EXPECT_TRUE(
        first_mode(Status::warn, judge(edid, fhd("120") + " doublescan")).contains("doublescan"));
}

TEST(EdidRules, AModeNamedBySizeAndRatePasses) {
    const std::string xga = "65 1024 1048 1184 1344 768 771 777 806";
    const std::string hd720 = "74.25 1280 1390 1430 1650 720 725 730 750";
    const std::string sxga = "108 1280 1328 1440 1688 1024 1025 1028 1066";
    const Bytes plain = EdidBuilder().timing(fhd("150")).bytes();
    const Bytes naming = EdidBuilder()
                             .timing(fhd("150"))
                             .byte(36, 0x08)
                             .byte(38, 0x81)
                             .byte(39, 0x80)
                             .cta_block({0x41, 4}, {})
                             .bytes();
    for (const std::string& mode : {xga, hd720, sxga}) {
        EXPECT_EQ(judge(plain, mode).verdict, Verdict::warn);
        EXPECT_EQ(judge(naming, mode).verdict, Verdict::pass);
    }
}

} // namespace
} // namespace panelcheck::test
