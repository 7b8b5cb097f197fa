#include "support/machine.hpp"

namespace panelcheck::test {
namespace {

TEST(KernelList, ExcusesItsOwnModeUpToFivePercentAboveTheEdidsRates) {
    const auto verdict_at = [](const std::string& mhz, bool userdef = false) {
        Machine machine("mediatek");
        machine.edid = EdidBuilder().timing(native);
        Mode mode = listed(mhz + " 1920 1968 2068 2100 1080 1083 1084 1110");
        mode.userdef = userdef;
        machine.connector.modes.push_back(mode);
        return machine.report(mode).verdict;
    };
    EXPECT_EQ(verdict_at("100"), Verdict::pass);
    EXPECT_EQ(verdict_at("146.9"), Verdict::pass);
    EXPECT_EQ(verdict_at("147.1"), Verdict::warn);
    EXPECT_EQ(verdict_at("100", true), Verdict::warn);
}

TEST(KernelList, DamageIsANoteWhereItCostNoTiming) {
    Bytes edid = EdidBuilder()
                     .timing(native)
                     .displayid_block(0x03, displayid_timing(native_120, 10))
                     .bytes();
    ++edid.at(128 + 3); // in the section's header; the block's own checksum stays right
    --edid.at(128 + 127);
    Connector connector = Machine("amdgpu").connector;
    connector.requested = listed(native);
    const auto report = [&] {
        return Pipeline(shipped_panels(), {})
            .judge({.lists_every_mode = true, .edid = edid, .connector = connector});
    };
    EXPECT_EQ(ids_with(Status::warn, report().findings), Ids{"displayid-checksum"});
    connector.modes.push_back(listed(native_120));
    EXPECT_EQ(ids_with(Status::note, report().findings),
              (Ids{"displayid-checksum", "faster-mode"}));
    EXPECT_EQ(report().verdict, Verdict::pass);
}

} // namespace
} // namespace panelcheck::test
