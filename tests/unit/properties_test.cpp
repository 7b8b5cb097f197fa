#include "panelcheck/base/encoding.hpp"
#include "panelcheck/judge/checks.hpp"
#include "panelcheck/report/json_stream.hpp"
#include "panelcheck/source/paste/pasted_edid.hpp"
#include "panelcheck/suggest/suggest.hpp"
#include "support/fixtures.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>
#include <nlohmann/json.hpp>
#include <rapidcheck.h>

#include <cmath>
#include <cstdlib>

namespace panelcheck::test {
namespace {

// The seed is fixed so that a run repeats; RC_PARAMS in the environment overrides it.
template <typename Property> void expect_property(Property property) {
    setenv("RC_PARAMS", "seed=1 max_success=300", 0);
    EXPECT_TRUE(rc::check(property));
}

int between(int least, int most) {
    return *rc::gen::resize(100, rc::gen::inRange(least, most + 1));
}

template <typename Items> auto one_of(const Items& items) {
    return items.at(static_cast<std::size_t>(between(0, static_cast<int>(items.size()) - 1)));
}

// One that a detailed timing descriptor can hold; its sync may overrun the total.
Timing any_timing(int hactive = between(64, 4095), int vactive = between(64, 4095)) {
    Timing t{.clock_khz = between(1000, 65535) * 10, .hactive = hactive, .vactive = vactive};
    t.hsync_start = hactive + between(1, 200);
    t.hsync_end = t.hsync_start + between(1, 200);
    t.htotal = hactive + between(3, 1000);
    t.vsync_start = vactive + between(1, 30);
    t.vsync_end = t.vsync_start + between(1, 30);
    t.vtotal = vactive + between(3, 1000);
    t.hsync_polarity = t.vsync_polarity = Polarity::negative;
    return t;
}

EdidBuilder any_edid() {
    const Timing first = any_timing();
    return EdidBuilder()
        .timing(first)
        .timing(any_timing(first.hactive, first.vactive))
        .limits(between(0, 100), between(0, 400), between(0, 700));
}

Bytes scrambled(Bytes bytes) {
    for (int count = between(0, 40); count > 0; --count) {
        bytes.at(static_cast<std::size_t>(between(8, static_cast<int>(bytes.size()) - 1))) =
            static_cast<std::uint8_t>(between(0, 255));
    }
    return bytes;
}

TEST(Property, ATimingSurvivesAModelineAndAnEdid) {
    expect_property([] {
        const Timing timing = any_timing();
        RC_ASSERT(parse_modeline(modeline_figures(timing)) == timing);
        RC_ASSERT(EdidBuilder().timing(timing).parsed().timings.at(0) == timing);
    });
}

TEST(Property, WithoutATableEveryAdvertisedTimingPasses) {
    expect_property([] {
        const Edid edid = parse_edid(scrambled(any_edid().bytes())).value_or(Edid{});
        for (const Timing& timing : edid.timings) {
            RC_ASSERT(verdict_of(check_against_edid(timing, edid)) == Verdict::pass);
        }
    });
}

TEST(Property, NoDamageMakesAnEdidFailOrMaskingChangeItsReading) {
    expect_property([] {
        const Bytes bytes = scrambled(
            any_edid()
                .cta_block({}, {modeline_figures(any_timing())})
                .displayid_block(0x22, displayid_timing(modeline_figures(any_timing()), 1))
                .bytes());
        const OutputReport plain = judge(bytes);
        const OutputReport masked = judge(mask_serial_numbers(bytes));
        RC_ASSERT(plain.verdict != Verdict::fail);
        RC_ASSERT(masked.verdict == plain.verdict);
        RC_ASSERT(masked.edid.value_or(Edid{}).timings == plain.edid.value_or(Edid{}).timings);
    });
}

TEST(Property, HexIsFoundInAnyLayout) {
    expect_property([] {
        const Bytes bytes = any_edid().cta_block({}, {modeline_figures(any_timing())}).bytes();
        const std::string prefix =
            one_of(std::vector<std::string>{"", "> > ", "\t", "[  12.345] (II) modeset(0): "});
        const std::string separator = one_of(std::vector<std::string>{"", " ", ", ", ":", "\t"});
        const auto per_row = static_cast<std::size_t>(prefix.size() > 4 ? 16 : between(1, 70));
        const bool upper = between(0, 1) == 1;
        std::string text = "I added a dead 60 Hz panel, see:";
        for (std::size_t i = 0; i < bytes.size(); ++i) {
            text += i % per_row == 0 ? "\n" + prefix : separator;
            text += upper ? fmt::format("{:02X}", bytes[i]) : fmt::format("{:02x}", bytes[i]);
        }
        RC_ASSERT(find_edids(text + "\n\nBe a dear, 12 of 34 failed.\n", "post").at(0).bytes ==
                  bytes);
    });
}

TEST(Property, AFasterClockNeverMendsABrokenMaximum) {
    expect_property([] {
        const Panel& panel = *one_of(shipped_panels().all());
        Timing timing = any_timing();
        const Check before = check_against_datasheet(timing, panel, nullptr).at(0);
        timing.clock_khz += between(0, 100'000);
        const Check after = check_against_datasheet(timing, panel, nullptr).at(0);
        RC_ASSERT(before.status != Status::fail || before.bound != Bound::max ||
                  after.status == Status::fail);
    });
}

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

TEST(Property, AnyBytesStayTextInJsonAndOnATerminal) {
    expect_property([](const std::string& bytes) {
        const std::string safe = printable(bytes);
        RC_ASSERT(safe.find_first_of(std::string_view("\x1b\n\r\a\0", 5)) == std::string::npos);
        RC_ASSERT(nlohmann::json::accept(JsonStream().text(bytes).written()));
        RC_ASSERT(nlohmann::json::parse(JsonStream().text(safe).written()).get<std::string>() ==
                  safe);
    });
}

} // namespace
} // namespace panelcheck::test
