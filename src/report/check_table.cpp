#include "panelcheck/base/text.hpp"
#include "panelcheck/report/text_page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace panelcheck {
namespace {

struct BarGlyphs {
    std::string_view low, high, open, line, typical, value, below, above;
};
constexpr BarGlyphs unicode_glyphs{"├", "┤", "┄", "─", "┼", "●", "◀", "▶"};
constexpr BarGlyphs ascii_glyphs{"[", "]", ".", "-", "+", "o", "<", ">"};

constexpr std::size_t bar_columns = 15;
// The outermost cells are for a value beyond its bound.
constexpr std::size_t low_cell = 1;
constexpr std::size_t high_cell = bar_columns - 2;

std::string limit_text(const std::optional<double>& limit) {
    return limit ? short_number(*limit, 2) : "-";
}

std::string value_text(const Check& check) {
    const bool is_rate = check.unit == "MHz" || check.unit == "Hz";
    return is_rate ? fmt::format("{:.2f}", check.value) : short_number(check.value);
}

// ", by 5 MHz (6.3 %)"
std::string excess_text(const Check& check) {
    const auto limit = check.bound == Bound::min ? check.limits.min : check.limits.max;
    if (!limit || check.unit.empty() || check.status == Status::note) {
        return {};
    }
    const double excess = std::abs(check.value - *limit);
    const std::string share = *limit > 0 ? fmt::format(" ({:.2g} %)", excess / *limit * 100) : "";
    return fmt::format(", by {} {}{}", short_number(excess),
                       check.unit == "lines" && excess == 1 ? "line" : check.unit,
                       excess >= *limit * 0.995 ? "" : share);
}

} // namespace

std::string range_bar(const Check& check, bool unicode) {
    const BarGlyphs& glyphs = unicode ? unicode_glyphs : ascii_glyphs;
    const Range& limits = check.limits;
    std::array<std::string_view, bar_columns> cells;
    cells.fill(" ");
    if (!limits.empty()) {
        // An open side reaches far enough to show both the value and the typical figure.
        const double centre = some_figure(limits);
        const double reach =
            std::max({std::abs(check.value - centre) * 1.25, centre * 0.02,
                      centre - limits.min.value_or(centre), limits.max.value_or(centre) - centre});
        const double low = limits.min.value_or(centre - reach);
        const double high = limits.max.value_or(centre + reach);
        const auto cell = [&](double value) -> std::string_view& {
            const double share =
                high > low ? std::clamp((value - low) / (high - low), 0.0, 1.0) : 0.5;
            return cells.at(low_cell +
                            static_cast<std::size_t>(std::lround(share * (high_cell - low_cell))));
        };
        if (high > low) {
            std::fill(cells.begin() + low_cell, cells.begin() + high_cell, glyphs.line);
            cell(low) = limits.min ? glyphs.low : glyphs.open;
            cell(high) = limits.max ? glyphs.high : glyphs.open;
        }
        if (limits.typ || high == low) {
            cell(centre) = glyphs.typical;
        }
        if (check.bound == Bound::min && limits.min) {
            cells.front() = glyphs.below;
        } else if (check.bound == Bound::max && limits.max) {
            cells.back() = glyphs.above;
        } else {
            cell(check.value) = glyphs.value;
        }
    }
    std::string bar;
    for (const std::string_view glyph : cells) {
        bar += glyph;
    }
    return bar;
}

void write_check_table(TextPage& page, const std::vector<Check>& checks) {
    if (checks.empty()) {
        return;
    }
    // A long name takes its room from the value.
    const auto start = [](std::string_view name, std::string_view value) {
        constexpr std::size_t columns = 19;
        return fmt::format("{} {:>{}}", name, value, columns - 1 - name.size());
    };
    constexpr std::string_view row = "    {} {:<5} {:>7} {:>7} {:>7}  {} {}";
    page.line(fmt::format(row, start("check", "value"), "", "min", "typ", "max", "", ""));
    for (const Check& check : checks) {
        const std::string_view status = name_of(check.status);
        const std::string bar = range_bar(check, page.style().unicode);
        page.line(fmt::format(row, start(check.id, value_text(check)), check.unit,
                              limit_text(check.limits.min), limit_text(check.limits.typ),
                              limit_text(check.limits.max),
                              check.status == Status::pass ? bar : page.painted(status, bar),
                              page.painted(status, status)));
    }
    if (std::any_of(checks.begin(), checks.end(),
                    [](const Check& c) { return !c.message.empty(); })) {
        page.line();
    }
    write_check_messages(page, checks);
}

void write_check_messages(TextPage& page, const std::vector<Check>& checks) {
    for (const Check& check : checks) {
        if (check.message.empty()) {
            continue;
        }
        page.labelled(
            4, name_of(check.status), 8,
            check.message + excess_text(check) +
                (check.status == Status::waived ? "; accepted: " + check.waiver_reason : ""));
    }
}

} // namespace panelcheck
