#include "support/fixtures.hpp"

#include <gtest/gtest.h>

namespace panelcheck::test {
namespace {

TEST(Matching, NeedsBothTheIdAndTheText) {
    EXPECT_EQ(judge(hd_panel().bytes()).identity.table->model, "B156XTT01.1");
    EXPECT_EQ(judge(EdidBuilder("AUO11ED").text("B156XTT01.1").bytes()).identity.table, nullptr);
    const OutputReport id_alone =
        judge(EdidBuilder("AUO11EC").text("B156XTT01.2").timing(hd_60).bytes());
    EXPECT_EQ(id_alone.limits, Source::edid_timings);
    EXPECT_NE(id_alone.findings.at(0).message.find("B156XTT01.1 and B156XW01 V1"),
              std::string::npos);
}

TEST(Matching, SaysWhereTheEdidNamesAnotherModel) {
    const OutputReport report = judge(EdidBuilder("AUO30ED").text("B156HAN03.0").bytes());
    EXPECT_EQ(report.identity.table->model, "G156HAN02.0");
    EXPECT_TRUE(ids_with(Status::note, report.findings).contains("match-note"));
}

TEST(Matching, ALaterFileReplacesAModelAndItsMatches) {
    PanelDatabase panels = shipped_panels();
    panels.add({.model = "b156 xtt01.1", .maker = "later"});
    EXPECT_EQ(panels.require("B156XTT01.1").maker, "later");
    EXPECT_EQ(panels.identify(hd_panel().parsed()).panel, nullptr);
}

} // namespace
} // namespace panelcheck::test
