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
        assert_sound(suggest_timing(hz, {panel, nullptr}), hz, {}, {.panel = panel->model});
        const EdidBuilder builder = any_edid();
        const Edid edid = builder.parsed();
        assert_sound(suggest_timing(hz, {nullptr, &edid}), hz, builder.bytes(), {});
    });
}

// A figure that a row allows. `reach` is how far above its least an open row is sampled.
int inside(const Range& range, double reach, double scale = 1) {
    RC_PRE(range.min || range.typ);
    const double low = range.min.value_or(range.typ.value_or(0));
    return between(static_cast<int>(std::lround(low * scale)),
                   static_cast<int>(std::lround(range.max.value_or(low * reach) * scale)));
}

TEST(Property, WhereATimingKeepsEveryBoundItsRateCanBeSuggested) {
    expect_property([] {
        using enum Quantity;
        const Panel& panel = *one_of(shipped_panels().all());
        // Porch limits narrow the totals further than the rows that are sampled here.
        RC_PRE(panel.printed[hfront].empty());
        const int step = panel.pixels_per_clock;
        // Where no bound is printed, blanking may grow but the clock may not.
        const Timing timing{.clock_khz = inside(panel.limits(clock), 1, 1000),
                            .hactive = inside(panel.limits(hactive), 1),
                            .htotal = inside(panel.limits(htotal), 1.5) / step * step,
                            .vactive = inside(panel.limits(vactive), 1),
                            .vtotal = inside(panel.limits(vtotal), 1.5)};
        RC_PRE(verdict_of(check_timing(timing, PanelLimits(&panel, nullptr).general(),
                                       {.porches_known = false})) != Verdict::fail);
        RC_ASSERT(suggest_timing(timing.refresh_hz(), {&panel, nullptr}).timing.has_value());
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
