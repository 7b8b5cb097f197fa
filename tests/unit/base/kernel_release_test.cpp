#include "panelcheck/base/kernel_release.hpp"

#include <gtest/gtest.h>

namespace panelcheck::test {
namespace {

TEST(KernelSeries, IsTheFirstTwoNumbersOfARelease) {
    for (const char* const release : {"6.12", "6.12.9-amd64", "6.12+deb13", "6.12_1", "6.12rc3"}) {
        EXPECT_EQ(kernel_series(release), KernelSeries(6, 12)) << release;
    }
    for (const char* const release : {"", "6", "6-12", "linux.6.12", "99999999999.1"}) {
        EXPECT_EQ(kernel_series(release), std::nullopt) << release;
    }
}

} // namespace
} // namespace panelcheck::test
