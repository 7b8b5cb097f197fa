#include "support/fixtures.hpp"

#include <gtest/gtest.h>

namespace panelcheck::test {
namespace {

TEST(Verdicts, WithNothingToJudgeByTheVerdictIsUnknown) {
    EXPECT_EQ(judge({}, hd_60).verdict, Verdict::unknown);
    EXPECT_EQ(judge(EdidBuilder().bytes()).verdict, Verdict::unknown);
    EXPECT_EQ(judge({}, hd_60, {.panel = "B156XTT01.1"}).verdict, Verdict::pass);
}

TEST(Verdicts, ExitCodesRankErrorThenViolationThenNothingJudged) {
    Summary summary;
    summary.counts = {1, 0, 0, 0};
    EXPECT_EQ(summary.exit_code(), exit_unjudged);
    summary.counts = {1, 0, 1, 0};
    EXPECT_EQ(summary.exit_code(), exit_pass);
    summary.counts = {1, 1, 1, 1};
    EXPECT_EQ(summary.exit_code(), exit_violation);
    summary.problems.emplace_back();
    EXPECT_EQ(summary.exit_code(), exit_error);
}

TEST(Waivers, HoldThroughTheirLastDayAndOnlyForTheirBound) {
    const Waiver waiver{"b156xtt01.1", "clock", Side::max, "known", Date{2030, 6, 30}};
    const auto verdict = [&](const char* mode, Date today) {
        return judge(hd_panel().bytes(), mode, {.waivers = {waiver}, .today = today}).verdict;
    };
    const char* const fast = "81 1366 1406 1438 1688 768 771 777 800";
    EXPECT_EQ(verdict(fast, {2030, 6, 30}), Verdict::pass);
    EXPECT_EQ(verdict(fast, {2030, 7, 1}), Verdict::fail);
    EXPECT_EQ(verdict("66 1366 1406 1438 1440 768 771 777 790", {2030, 1, 1}), Verdict::fail);
}

TEST(Selection, TakesPanelsMatchedDisplaysAndBoundOnes) {
    const auto selects = [](const Policy& policy, const std::string& type, const Bytes& edid = {}) {
        return Pipeline(shipped_panels(), policy)
            .selects({.name = "card1-" + type + "-1",
                      .edid = edid,
                      .connector = Connector{.type = type}});
    };
    for (const char* const type : {"eDP", "LVDS", "DSI", "DPI"}) {
        EXPECT_TRUE(selects({}, type));
    }
    EXPECT_FALSE(selects({}, "DP"));
    EXPECT_TRUE(selects({}, "DP", hd_panel().bytes()));
    EXPECT_TRUE(selects({.all = true}, "DP"));
    EXPECT_TRUE(selects({.bindings = {{"dp-1", "B156XTT01.1"}}}, "DP"));
    EXPECT_TRUE(selects({.connectors = {"card1-DP-1"}}, "DP"));
    EXPECT_FALSE(selects({.connectors = {"DP-1"}}, "eDP"));
}

TEST(Selection, ANamedTableSparesAMonitorUnlessItsConnectorIsNamedToo) {
    const auto table = [](const std::string& type, const std::vector<std::string>& connectors) {
        return Pipeline(shipped_panels(),
                        {.panel = "B156XTT01.1", .connectors = connectors, .all = true})
            .identify({.name = type + "-1",
                       .edid = EdidBuilder().timing(hd_60).bytes(),
                       .connector = Connector{.type = type}})
            .table;
    };
    EXPECT_NE(table("eDP", {}), nullptr);
    EXPECT_EQ(table("DP", {}), nullptr);
    EXPECT_NE(table("DP", {"DP-1"}), nullptr);
}

TEST(Pipeline, ASecondGpusDarkPortWithNoEdidIsNoPanel) {
    const auto outputs_left = [](const std::string& name, const Bytes& edid,
                                 const Policy& policy = {}) {
        const Connector dark{.type = "eDP", .activity = Activity::disabled};
        Snapshot machine{{{.name = "card0-eDP-1", .edid = hd_panel().bytes(), .connector = dark},
                          {.name = name, .edid = edid, .connector = dark}}};
        Pipeline(shipped_panels(), policy).skip_unused_ports(machine);
        return machine.outputs.size();
    };
    EXPECT_EQ(outputs_left("card1-eDP-2", {}), 1U);
    EXPECT_EQ(outputs_left("card1-eDP-2", hd_panel().bytes()), 2U);
    EXPECT_EQ(outputs_left("card0-eDP-2", {}), 2U);
    EXPECT_EQ(outputs_left("card1-eDP-2", {}, {.bindings = {{"eDP-2", "B156XTT01.1"}}}), 2U);
}

TEST(Pipeline, ABareEdidWithNoTableSaysThatOnlyItsSoundnessWasChecked) {
    const Bytes edid = EdidBuilder().timing(hd_60).bytes();
    EXPECT_EQ(ids_with(Status::note, judge(edid).findings), Ids{"soundness-only"});
    EXPECT_TRUE(judge(edid, hd_60).findings.empty());
    EXPECT_TRUE(judge(hd_panel().bytes()).findings.empty());
}

} // namespace
} // namespace panelcheck::test
