#include "panelcheck/base/text.hpp"
#include "panelcheck/driver/diagnosis_data.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <toml++/toml.h>

namespace panelcheck::test {
namespace {

TEST(DiagnosisData, EveryNameLeadsSomewhere) {
    const DiagnosisData& data = diagnosis_data();
    for (const KernelMessage& message : data.messages) {
        EXPECT_NE(data.kind(message.kind), nullptr) << message.kind;
    }
    for (const ErrorKind& kind : data.kinds) {
        EXPECT_GT(std::ranges::count(data.messages, kind.id, &KernelMessage::kind), 0) << kind.id;
    }
    for (const StatusFile& status : data.status_files) {
        for (const StatusRule& rule : status.rules) {
            EXPECT_THAT(feature_ids, testing::Contains(rule.feature));
        }
    }
    for (const Step& step : data.steps) {
        EXPECT_THAT(step.features, testing::IsSubsetOf(feature_ids));
        for (const std::string& kind : step.against) {
            EXPECT_NE(data.kind(kind), nullptr) << kind;
        }
        for (const std::string& thing : step.stops) {
            EXPECT_GT(std::ranges::count(data.workarounds, thing, &Workaround::stops), 0) << thing;
        }
    }
    for (const Workaround& row : data.workarounds) {
        EXPECT_NE(row.values.empty(), row.bits == 0) << row.parameter;
    }
}

TEST(DiagnosisData, EveryFactAboutLinuxNamesItsSource) {
    const toml::table file = toml::parse_file(PANELCHECK_SOURCE_DIR "/data/diagnosis.toml");
    for (const char* const list : {"message", "status", "workaround"}) {
        ASSERT_TRUE(file[list][0]);
        for (std::size_t index = 0; file[list][index]; ++index) {
            EXPECT_TRUE(holds_any(file[list][index]["source"].value_or(""), ".c .h"))
                << list << " " << index;
        }
    }
}

} // namespace
} // namespace panelcheck::test
