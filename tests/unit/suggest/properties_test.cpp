#include "panelcheck/judge/checks.hpp"
#include "panelcheck/suggest/suggest.hpp"
#include "support/properties.hpp"

#include <cmath>

namespace panelcheck::test {
namespace {

void assert_sound(const Suggestion& suggestion, double hz, const Bytes& edid,
                  const Policy& policy) {
    if (!suggestion.timing) {
        RC_ASSERT(!suggestion.obstacle.empty());
        return;
    }
    const Timing& timing = *suggestion.timing;
    RC_ASSERT(std::abs(timing.refresh_hz() - hz) <= 0.01);
    RC_ASSERT(timing.hsync_end <= timing.htotal && timing.vsync_end <= timing.vtotal);
    RC_ASSERT(judge(edid, modeline_figures(timing), policy).verdict != Verdict::fail);
}

TEST(Property, NoSuggestionFailsCheck) {
    expect_property([] {
        const double hz = between(2000, 9000) / 100.0;
        const Panel* const panel = one_of(shipped_panels().all());
        assert_sound(suggest_timing(hz, panel, nullptr), hz, {}, {.panel = panel->model});
        const EdidBuilder builder = any_edid();
        const Edid edid = builder.parsed();
        assert_sound(suggest_timing(hz, nullptr, &edid), hz, builder.bytes(), {});
    });
}

TEST(Property, WhereATimingKeepsEveryBoundItsRateCanBeSuggested) {
    expect_property([] {
        const Panel* const panel = one_of(shipped_panels().all());
        const auto inside = [&](Quantity quantity, double scale) {
            const Range range = panel->limits(quantity);
            const double low = range.min.value_or(range.typ.value_or(0));
            return between(static_cast<int>(std::lround(low * scale)),
                           static_cast<int>(std::lround(range.max.value_or(low * 1.5) * scale)));
        };
        const int htotal =
            inside(Quantity::htotal, 1) / panel->pixels_per_clock * panel->pixels_per_clock;
        const double hz =
            inside(Quantity::clock, 1000) * 1000.0 / htotal / inside(Quantity::vtotal, 1);
        // Porch limits narrow the totals further than the rows that are sampled here.
        RC_PRE(panel->printed[Quantity::hfront].empty());
        RC_PRE(broken_bound(Quantity::refresh, hz, panel->limits(Quantity::refresh)) ==
               Bound::none);
        RC_ASSERT(suggest_timing(hz, panel, nullptr).timing.has_value());
    });
}

TEST(Property, TheNearestPassingTimingPasses) {
    expect_property([] {
        const Policy policy{.panel = one_of(shipped_panels().all())->model};
        const OutputReport report = judge({}, modeline_figures(any_timing()), policy);
        RC_PRE(report.verdict == Verdict::fail);
        RC_ASSERT(nearest_passing(report).has_value());
        RC_ASSERT(judge({}, modeline_figures(nearest_passing(report).value_or(Timing{})), policy)
                      .verdict == Verdict::pass);
    });
}

} // namespace
} // namespace panelcheck::test
