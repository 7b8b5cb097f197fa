#include "support/fixtures.hpp"

#include <gtest/gtest.h>

#include <algorithm>

namespace panelcheck::test {
namespace {

constexpr const char* fhd_60 = "141.00 1920 1936 1952 2104 1080 1083 1097 1116 -hsync -vsync";
constexpr const char* fhd_40 = "94.00 1920 1936 1952 2104 1080 1083 1097 1116 -hsync -vsync";
constexpr const char* qhd_165 = "667.90 2560 2608 2640 2735 1440 1443 1449 1480 -hsync -vsync";
constexpr const char* qhd_fine = "667.901 2560 2608 2640 2735 1440 1443 1449 1480 -hsync -vsync";

using Texts = std::vector<std::string>;

Texts modelines(const Edid& edid) {
    Texts lines;
    for (const Timing& timing : edid.timings) {
        lines.push_back(modeline_figures(timing));
    }
    return lines;
}

Edid parsed(const Bytes& bytes) {
    return parse_edid(bytes).value_or(Edid{});
}

TEST(Edid, ReadsIdTextAndTimingsFromEveryKindOfBlock) {
    const Edid edid = EdidBuilder("AUO30ED")
                          .timing(fhd_60)
                          .text("AUO")
                          .text("B156 X ", 0xfc)
                          .text("SERIAL1", 0xff)
                          .cta_block({}, {fhd_40})
                          .displayid_block(0x03, displayid_timing(qhd_165, 10))
                          .displayid_block(0x22, displayid_timing(qhd_fine, 1))
                          .parsed();
    EXPECT_EQ(edid.id, "AUO30ED");
    EXPECT_EQ(edid.text, (Texts{"AUO", "B156 X"}));
    EXPECT_EQ(modelines(edid), (Texts{fhd_60, fhd_40, qhd_165, qhd_fine}));
    EXPECT_TRUE(edid.damage.empty());
}

TEST(Edid, AnyUnprintableByteSplitsText) {
    for (const char separator : {'\x80', '\0', '\n'}) {
        EXPECT_EQ(EdidBuilder().text(std::string("1K0XP") + separator + "B156XTT").parsed().text,
                  (Texts{"1K0XP", "B156XTT"}));
    }
}

TEST(Edid, InterlacedTimingCountsWholeFrames) {
    const Edid edid =
        EdidBuilder().timing("74.25 1920 2008 2052 2200 540 542 547 562 interlace").parsed();
    EXPECT_EQ(size_and_rate(edid.timings.at(0)), "1920x1080i at 60.00 Hz");
}

TEST(Edid, RangeLimitOffsetsCountFromRevision4) {
    const auto limits = [](const EdidBuilder& builder) {
        const RangeLimits read = builder.parsed().limits.value_or(RangeLimits{});
        return std::vector{read.min_refresh_hz, read.max_refresh_hz, read.max_clock_khz};
    };
    EXPECT_EQ(limits(EdidBuilder().limits(60, 360, 800)), (std::vector{60, 360, 800'000}));
    EXPECT_EQ(limits(EdidBuilder().limits(300, 480, 2550)), (std::vector{300, 480, 0}));
    EXPECT_EQ(limits(EdidBuilder().limits(60, 360, 800).byte(19, 3)),
              (std::vector{60, 105, 800'000}));
}

TEST(Edid, BadChecksumWarnsAndTheTimingsAreStillRead) {
    for (const std::size_t offset : {127U, 255U}) {
        Bytes bytes = EdidBuilder().timing(fhd_60).cta_block({}, {fhd_40}).bytes();
        ++bytes[offset];
        EXPECT_EQ(ids_with(Status::warn, parsed(bytes).damage), Ids{"edid-checksum"});
        EXPECT_EQ(modelines(parsed(bytes)), (Texts{fhd_60, fhd_40}));
    }
}

TEST(Edid, DisplayIdHasAChecksumOfItsOwn) {
    const Edid edid = EdidBuilder()
                          .displayid_block(0x03, displayid_timing(qhd_165, 10))
                          .byte(128 + 3, 1)
                          .parsed();
    EXPECT_EQ(ids_with(Status::warn, edid.damage), Ids{"displayid-checksum"});
    EXPECT_EQ(modelines(edid), Texts{qhd_165});
}

TEST(Edid, MissingBlockWarnsEvenWherePaddingStandsInItsPlace) {
    Bytes bytes = EdidBuilder().timing(fhd_60).byte(126, 1).bytes();
    EXPECT_EQ(ids_with(Status::warn, parsed(bytes).damage), Ids{"edid-missing-block"});
    bytes.resize(256, 0xff);
    EXPECT_EQ(ids_with(Status::warn, parsed(bytes).damage), Ids{"edid-missing-block"});
}

TEST(Edid, HarmlessDamageIsOnlyANote) {
    Bytes no_size(18);
    no_size[1] = 0x2e;
    const Edid edid = EdidBuilder()
                          .timing("65 1280 1328 1360 1337 800 803 809 810")
                          .descriptor(no_size)
                          .cta_block({}, {fhd_40})
                          .byte(126, 0)
                          .parsed();
    EXPECT_EQ(ids_with(Status::note, edid.damage),
              (Ids{"edid-sync-overrun", "edid-descriptor", "edid-extra-block"}));
    EXPECT_EQ(ids_with(Status::warn, edid.damage), Ids{});
    EXPECT_EQ(edid.timings.size(), 2U);
}

TEST(Edid, NeedsAWholeBlockWithMostOfItsHeader) {
    EXPECT_FALSE(parse_edid(Bytes(128, 0xff)));
    EXPECT_FALSE(parse_edid(Bytes(edid_header.begin(), edid_header.end())));
    EXPECT_TRUE(parse_edid(EdidBuilder().byte(1, 0).byte(2, 0).bytes()));
    EXPECT_FALSE(parse_edid(EdidBuilder().byte(1, 0).byte(2, 0).byte(3, 0).bytes()));
}

TEST(Edid, MaskingRemovesSerialNumbersAndKeepsChecksumsAsTheyWere) {
    const Bytes product_block{1, 2, 3, 4, 5, 'S', 'S', 'S', 'S', 1, 20, 0};
    Bytes bytes = EdidBuilder()
                      .byte(12, 'S')
                      .timing(fhd_60)
                      .text("SSSSSSSS", 0xff)
                      .displayid_block(0x20, product_block)
                      .displayid_block(0x29, Bytes(16, 'S'))
                      .bytes();
    const Bytes masked = mask_serial_numbers(bytes);
    EXPECT_EQ(masked[12], 0);
    EXPECT_EQ(std::search_n(masked.begin(), masked.end(), 2, 'S'), masked.end());
    EXPECT_TRUE(parsed(masked).damage.empty());
    ++bytes[127];
    EXPECT_EQ(ids_with(Status::warn, parsed(mask_serial_numbers(bytes)).damage),
              Ids{"edid-checksum"});
}

TEST(Modeline, TakesWhatPeopleType) {
    const std::string clean = "138.50 1920 1968 2000 2080 1080 1083 1088 1111 +hsync -vsync";
    for (const char* const typed : {
             "# 1920x1080 59.93 Hz (CVT 2.07M9-R) hsync: 66.59 kHz; pclk: 138.50 MHz\n"
             "Modeline \"1920x1080R\"  138.50  1920 1968 2000 2080  1080 1083 1088 1111 +hsync "
             "-vsync\n",
             "modeline “a name”\t138,5\t1920 1968 2000 2080 1080 1083 1088 1111 +HSync −VSync",
             "1920x1080_60 138.5 1920 1968 2000 2080 1080 1083 1088 1111 \"+hsync\" \"-vsync\"\r\n",
             "\"1080\" 138.5\u00a01920 1968 2000 2080 1080 1083 1088 1111 +hsync -vsync (66.6 kHz "
             "eP)",
             "Modeline \"1920x1080\"x59.9  138.50  1920 1968 2000 2080  1080 1083 1088 1111 +hsync "
             "-vsync",
         }) {
        EXPECT_EQ(modeline_figures(parse_modeline(typed)), clean) << typed;
    }
}

TEST(Modeline, SaysWhatIsWrong) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"72 1366 1414", "this has 3"},
        {"nan 1366 1414 1446 1486 768 771 775 806", "MHZ must be"},
        {"72 1366 1414 1446 1486 768 771 775 0", "VTOTAL must be"},
        {"72 1366 1414 1446 99999999999 768 771 775 806", "HTOTAL must be"},
        {"72 1366 48 32 1486 768 771 775 806", "HSTART 48 is less than HDISP 1366"},
        {"72 1366 1414 1446 1486 768 771 775 806 hsync", "unknown flag"},
        {"\"name 72 1366 1414 1446 1486 768 771 775 806", "quote"},
    };
    for (const auto& [text, cause] : cases) {
        try {
            parse_modeline(text);
            ADD_FAILURE() << "accepted: " << text;
        } catch (const std::invalid_argument& error) {
            EXPECT_NE(std::string(error.what()).find(cause), std::string::npos) << error.what();
        }
    }
}

TEST(Timing, RefreshAllowsForInterlaceDoublescanAndVscan) {
    const std::string base = "60 900 910 920 1000 900 910 920 1000";
    EXPECT_DOUBLE_EQ(parse_modeline(base).refresh_hz(), 60);
    EXPECT_DOUBLE_EQ(parse_modeline(base + " interlace").refresh_hz(), 120);
    EXPECT_DOUBLE_EQ(parse_modeline(base + " doublescan").refresh_hz(), 30);
    EXPECT_DOUBLE_EQ(parse_modeline(base + " vscan 3").refresh_hz(), 20);
}

TEST(EdidFirmware, FirstPrefixWinsAndElseTheLastWithoutAName) {
    EXPECT_EQ(edid_firmware_for("a.bin,eDP:b.bin,eDP-1:c.bin,d.bin\n", "eDP-1"), "b.bin");
    EXPECT_EQ(edid_firmware_for("a.bin,DP-1:b.bin,d.bin\n", "eDP-1"), "d.bin");
    EXPECT_EQ(edid_firmware_for("DP-1:b.bin", "eDP-1"), "");
}

} // namespace
} // namespace panelcheck::test
