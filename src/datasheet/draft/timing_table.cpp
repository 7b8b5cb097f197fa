#include "panelcheck/datasheet/draft/timing_table.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/datasheet/cross_check.hpp"
#include "panelcheck/datasheet/draft/placement.hpp"
#include "panelcheck/panel/axis_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace panelcheck {
namespace {

struct Candidate {
    PrintedTable table;
    std::vector<LabelledRow> rows;
    Placement placement;
    std::optional<double> headed_hz;
    Place headed_at;

    [[nodiscard]] bool is_timing_table() const {
        return placement.placed_rows >= 3 && placement.placed_counts >= 1;
    }
    [[nodiscard]] Place place() const { return rows.front().place; }
    [[nodiscard]] std::optional<double> rate_hz() const {
        const Worksheet& sheet = placement.sheet;
        if (headed_hz) {
            return headed_hz;
        }
        const auto& typical = sheet[Quantity::refresh].typ;
        return typical ? typical : rate_in(sheet.panel, &Range::typ);
    }
};

// Takes the rate that stands over a table, or over one of its groups of columns.
void read_heading(Candidate& candidate, std::size_t group) {
    for (const SheetLine& line : candidate.table.heading) {
        const std::vector<double> rates = figures_in(line.text, Unit::hz);
        if (rates.size() == candidate.table.header.group_count() &&
            rates[group] >= least_refresh_hz && rates[group] <= most_refresh_hz) {
            candidate.headed_hz = rates[group];
            candidate.headed_at = line.place;
        }
    }
}

bool lacks_axis(const LabelledRow& row) {
    return row.meaning.axis == Axis::unknown && may_be_count(row.unit) &&
           row.meaning.part < Part::frequency;
}

// A table goes on under a repeated header, or each axis has a table of its own.
bool continue_with(Candidate& earlier, const Candidate& later,
                   std::optional<Resolution> resolution) {
    constexpr int max_lines_apart = 70;
    const bool both_count =
        earlier.placement.placed_counts > 0 && later.placement.placed_counts > 0;
    if (earlier.table.is_in_history != later.table.is_in_history ||
        later.place().line - earlier.rows.back().place.line > max_lines_apart ||
        (earlier.table.section != later.table.section && !both_count) ||
        (earlier.headed_hz && later.headed_hz && earlier.headed_hz != later.headed_hz) ||
        earlier.table.header.group_count() + later.table.header.group_count() > 2) {
        return false;
    }
    PrintedTable table = earlier.table;
    table.rows.insert(table.rows.end(), later.table.rows.begin(), later.table.rows.end());
    table.notes = later.table.notes;
    std::vector<LabelledRow> rows = earlier.rows;
    rows.insert(rows.end(), later.rows.begin(), later.rows.end());
    if (std::ranges::any_of(rows, lacks_axis)) {
        rows = label_rows(table); // a group of rows may be cut in two
    }
    Placement placement = place_rows(rows, 0, resolution);
    if (placement.repeated_rows > earlier.placement.repeated_rows + later.placement.repeated_rows ||
        placement.placed_rows <=
            std::max(earlier.placement.placed_rows, later.placement.placed_rows)) {
        return false;
    }
    const Candidate& headed = earlier.headed_hz ? earlier : later;
    earlier = {std::move(table), std::move(rows), std::move(placement), headed.headed_hz,
               headed.headed_at};
    return true;
}

std::vector<Candidate> candidates_in(const std::vector<SheetLine>& lines,
                                     std::optional<Resolution> resolution) {
    std::vector<Candidate> candidates;
    for (const PrintedTable& table : find_tables(lines)) {
        const std::vector<LabelledRow> rows = label_rows(table);
        for (std::size_t group = 0; group < table.header.group_count(); ++group) {
            Candidate next{table, rows, place_rows(rows, group, resolution)};
            read_heading(next, group);
            if (candidates.empty() || !continue_with(candidates.back(), next, resolution)) {
                candidates.push_back(std::move(next));
            }
        }
    }
    return candidates;
}

// Some makers keep the clock and the refresh rate among the electrical characteristics. Such a
// table is believed only if its figures agree with the totals.
void borrow_frequencies(Worksheet& sheet, const std::vector<Candidate>& candidates) {
    for (const Candidate& other : candidates) {
        const Worksheet& lender = other.placement.sheet;
        Worksheet trial = sheet;
        for (const Quantity quantity : {Quantity::clock, Quantity::refresh}) {
            if (sheet[quantity].empty() && lender[quantity].typ && !other.is_timing_table()) {
                trial[quantity] = lender[quantity];
                trial.places[quantity] = lender.places[quantity];
                trial.doubt(quantity, fmt::format("the timing table has no {}, so it is taken from "
                                                  "another table",
                                                  info(quantity).label));
            }
        }
        const double rate_hz = rate_in(trial.panel, &Range::typ).value_or(0);
        const double stated_hz = trial[Quantity::refresh].typ.value_or(0);
        // The clock may be that of one of two links.
        if (sheet[Quantity::clock].empty() && stated_hz > 0 &&
            (nearly(rate_hz, stated_hz) || nearly(2 * rate_hz, stated_hz))) {
            sheet = std::move(trial);
        }
    }
}

// A rate in the heading is the table's typical one only if the table has no row for it.
void apply_heading(Candidate& chosen, bool has_other_rates) {
    Worksheet& sheet = chosen.placement.sheet;
    Range& refresh = sheet[Quantity::refresh];
    const std::optional<double> rate_hz = chosen.rate_hz();
    const std::optional<double> computed_hz = rate_in(sheet.panel, &Range::typ);
    if (refresh.empty() && chosen.headed_hz &&
        (!computed_hz || nearly(*computed_hz, *chosen.headed_hz) ||
         nearly(2 * *computed_hz, *chosen.headed_hz))) {
        refresh.typ = sheet.panel.table_hz = chosen.headed_hz;
        sheet.places[Quantity::refresh] = chosen.headed_at;
        sheet.explain(std::nullopt, "the rate stands in the table's heading, and has no row");
    } else if (has_other_rates && rate_hz) {
        sheet.panel.table_hz = std::round(refresh.typ.value_or(*rate_hz));
        sheet.explain(std::nullopt, "the sheet has other figures for other rates");
    }
}

void point_out_notes(Candidate& chosen) {
    for (const SheetLine& line : chosen.table.notes) {
        if (const auto clocks = figures_in(line.text, Unit::mhz); !clocks.empty()) {
            const Range& clock = chosen.placement.sheet[Quantity::clock];
            chosen.placement.sheet.remarks.push_back(
                {Quantity::clock, line.place,
                 fmt::format("a note below the table names {} MHz; a limit that only a note "
                             "implies is not taken",
                             short_number(clocks.back())),
                 clock.max != clocks.back() && clock.typ != clocks.back()});
        }
    }
}

} // namespace

std::optional<TimingTable> find_timing_table(const std::vector<SheetLine>& lines,
                                             std::optional<Resolution> resolution,
                                             std::optional<double> native_hz) {
    std::vector<Candidate> candidates = candidates_in(lines, resolution);
    const auto merit = [&](const Candidate& candidate) {
        return std::tuple(candidate.is_timing_table(), !candidate.table.is_in_history,
                          candidate.table.header.was_found(), candidate.placement.placed_counts,
                          native_hz && nearly(candidate.rate_hz().value_or(0), *native_hz),
                          candidate.placement.placed_rows);
    };
    const auto best = std::ranges::max_element(candidates, {}, merit);
    if (best == candidates.end() || !best->is_timing_table()) {
        return std::nullopt;
    }
    Worksheet& sheet = best->placement.sheet;
    bool has_other_rates = best->placement.has_other_rates;
    for (const Candidate& other : candidates) {
        if (&other == &*best || !other.is_timing_table() ||
            other.table.is_in_history != best->table.is_in_history ||
            other.table.header.was_found() != best->table.header.was_found() ||
            other.placement.sheet.panel.printed == sheet.panel.printed) {
            continue;
        }
        const std::optional<double> rate_hz = other.rate_hz();
        has_other_rates = has_other_rates || (rate_hz && *rate_hz >= least_refresh_hz &&
                                              !nearly(*rate_hz, best->rate_hz().value_or(0)));
        sheet.doubt(other.place(),
                    fmt::format("another timing table{} is left out: a panel file holds one",
                                rate_hz ? fmt::format(", for {:.0f} Hz,", *rate_hz) : ""));
    }
    if (!best->table.header.was_found()) {
        sheet.doubt(best->place(),
                    "the table has no header; its columns are read as min, typ, max");
    }
    if (best->table.is_in_history && best->table.section.empty()) {
        sheet.doubt(best->place(),
                    "the table may be an old one, quoted in the record of revisions");
    }
    borrow_frequencies(sheet, candidates);
    apply_heading(*best, has_other_rates);
    point_out_notes(*best);
    return TimingTable{std::move(sheet), best->table.section};
}

} // namespace panelcheck
