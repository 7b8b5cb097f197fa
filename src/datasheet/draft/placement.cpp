#include "panelcheck/datasheet/draft/placement.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/panel/axis_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace panelcheck {
namespace {

// No panel has fewer active lines, or active clocks to a line.
constexpr double least_active = 100;

bool is_whole(const Range& range) {
    return std::ranges::all_of(all_columns, [&](Column column) {
        const double figure = (range.*column).value_or(0);
        return figure == std::floor(figure);
    });
}

// Whether `count` is the panel's width or height. A clock may carry several pixels.
bool is_size(double count, Axis axis, std::optional<Resolution> resolution) {
    if (!resolution) {
        return false;
    }
    const double width = resolution->width;
    return axis == Axis::vertical ? count == resolution->height
                                  : count == width || 2 * count == width || 4 * count == width;
}

Axis other_than(Axis axis) {
    return axis == Axis::vertical ? Axis::horizontal : Axis::vertical;
}

class Placer {
public:
    Placer(std::vector<LabelledRow> rows, std::size_t group, std::optional<Resolution> resolution)
        : rows_(std::move(rows)), group_(group), resolution_(resolution) {}

    Placement place() && {
        for (LabelledRow& row : rows_) {
            sort_out(row);
        }
        find_axes();
        place_axis(Axis::horizontal, horizontal_rows);
        place_axis(Axis::vertical, vertical_rows);
        for (const LabelledRow* row : counts_) {
            leave_out(*row, "it is not clear what it counts");
        }
        return std::move(result_);
    }

private:
    [[nodiscard]] Range figures(const LabelledRow& row) const {
        return group_ < row.figures.size() ? row.figures[group_] : Range{};
    }

    void leave_out(const LabelledRow& row, std::string_view why) {
        std::vector<std::string> words{row.label()};
        for (const Cell& cell : row.cells) {
            words.push_back(cell.text);
        }
        result_.sheet.doubt(
            row.place, fmt::format("the row \"{}\" is left out: {}", trim(join(words, " ")), why));
    }

    void put(const LabelledRow& row, Quantity quantity, const Range& range) {
        Worksheet& sheet = result_.sheet;
        const std::string_view label = info(quantity).label;
        if (!sheet[quantity].empty()) {
            ++result_.repeated_rows;
            if (sheet[quantity] != range) {
                result_.has_other_rates = result_.has_other_rates || !info(quantity).is_count;
                leave_out(row, fmt::format("the {} is taken from {}", label,
                                           sheet.places[quantity].text()));
            }
            return;
        }
        sheet[quantity] = range;
        sheet.places[quantity] = row.place;
        ++result_.placed_rows;
        result_.placed_counts += info(quantity).is_count ? 1 : 0;
        // An active size is the same in whichever column it stands.
        const bool is_size = quantity == Quantity::hactive || quantity == Quantity::vactive;
        if (!row.doubt.empty() && !(is_size && row.cells.size() == 1)) {
            sheet.doubt(quantity, fmt::format("{}: {}", label, row.doubt));
        }
        if (std::ranges::any_of(row.cells, [](const Cell& c) { return c.bracketed; })) {
            sheet.doubt(quantity, fmt::format("the {} is in brackets, so it is tentative", label));
        }
        for (const Cell& cell : row.cells) {
            if (cell.kind == CellKind::open && cell.text.size() > 1 &&
                !terms_of(cell.text).empty()) {
                sheet.explain(quantity, fmt::format("\"{}\" sets no bound", cell.text));
                break;
            }
        }
    }

    // Frequencies are placed at once. Counts wait until the whole of their axis is known.
    void sort_out(LabelledRow& row) {
        const Range range = figures(row);
        const std::string label = row.label();
        const Part part = row.meaning.part;
        const bool is_bare_frequency = row.unit == Unit::none && is_frequency(row);
        if (part == Part::foreign || row.unit == Unit::foreign) {
            return;
        }
        if (range.empty()) {
            if (!row.doubt.empty() && (part != Part::unknown || row.unit != Unit::none)) {
                leave_out(row, row.doubt);
            }
        } else if (row.unit == Unit::mhz || (is_bare_frequency && names_clock(label))) {
            put(row, Quantity::clock, range);
        } else if (!may_be_count(row.unit) && row.unit != Unit::time && names_clock(label) &&
                   some_figure(range) > 2000) {
            put(row, Quantity::clock, in_mhz(range, row.unit == Unit::khz ? 1e3 : 1e6));
            result_.sheet.explain(Quantity::clock, "the sheet's figures are converted to MHz");
        } else if ((row.unit == Unit::hz && meaning_of_label(label).axis != Axis::horizontal) ||
                   (is_bare_frequency && names_refresh(label))) {
            put(row, Quantity::refresh, range);
        } else if (is_bare_frequency && row.meaning.axis != Axis::horizontal) {
            leave_out(row, "it has no unit");
        } else if (may_be_count(row.unit) && part != Part::frequency) {
            if (is_whole(range)) {
                counts_.push_back(&row);
            } else if (row.unit != Unit::none && part != Part::unknown) {
                leave_out(row, "a count must be a whole number");
            }
        }
    }

    static bool is_frequency(const LabelledRow& row) {
        return row.meaning.part == Part::frequency ||
               (row.meaning.part == Part::unknown && names_clock(row.label()));
    }

    static Range in_mhz(Range range, double per_mhz) {
        for (const Column column : all_columns) {
            if (auto& figure = range.*column) {
                *figure /= per_mhz;
            }
        }
        return range;
    }

    // For groups of rows that no word ties to an axis: the active size does.
    void find_axes() {
        for (auto begin = counts_.begin(); begin != counts_.end();) {
            const auto end = std::find_if(begin, counts_.end(), [&](const LabelledRow* row) {
                return row->group != (*begin)->group;
            });
            if ((*begin)->meaning.axis == Axis::unknown) {
                const Axis axis = axis_by_size({begin, end});
                std::for_each(begin, end, [&](LabelledRow* row) { row->meaning.axis = axis; });
            }
            begin = end;
        }
    }

    [[nodiscard]] Axis axis_by_size(const std::vector<LabelledRow*>& group) const {
        for (const LabelledRow* row : group) {
            for (const Axis axis : {Axis::horizontal, Axis::vertical}) {
                const double count = some_figure(figures(*row));
                if (is_fixed(figures(*row)) && is_size(count, axis, resolution_) &&
                    !is_size(count, other_than(axis), resolution_)) {
                    return axis;
                }
            }
        }
        // The other axis has its own row of this name.
        for (const LabelledRow* row : counts_) {
            if (row->meaning.axis != Axis::unknown && row->meaning.part != Part::unknown &&
                row->meaning.part == group[0]->meaning.part && group.size() > 1) {
                return other_than(row->meaning.axis);
            }
        }
        return Axis::unknown;
    }

    // Places the first waiting row that passes `test`.
    template <typename Test> const LabelledRow* take(Axis axis, Quantity quantity, Test test) {
        const auto found = std::ranges::find_if(counts_, [&](const LabelledRow* row) {
            return (row->meaning.axis == axis || row->meaning.axis == Axis::unknown) &&
                   test(*row, figures(*row));
        });
        if (found == counts_.end() || !result_.sheet[quantity].empty()) {
            return nullptr;
        }
        const LabelledRow* row = *found;
        counts_.erase(found);
        put(*row, quantity, figures(*row));
        return row;
    }

    template <typename Test>
    void take_by_arithmetic(Axis axis, Quantity quantity, std::string_view reason, Test test) {
        if (const LabelledRow* row = take(axis, quantity, test)) {
            result_.sheet.doubt(quantity, fmt::format("the row \"{}\" is read as the {}, as {}",
                                                      row->label(), info(quantity).label, reason));
        }
    }

    template <typename Test> [[nodiscard]] bool any_waits(Axis axis, Test test) const {
        return std::ranges::any_of(counts_, [&](const LabelledRow* row) {
            return row->meaning.axis == axis && test(*row, figures(*row));
        });
    }

    // Blanking is typically less than the active size.
    static bool may_be_total(const Range& range, double active) {
        return some_figure(range) > active && some_figure(range) < 2 * active;
    }

    void place_active(Axis axis, Quantity active) {
        const auto is_named = [axis](const LabelledRow& row, const Range& range) {
            return row.meaning == Meaning{Part::active, axis} && some_figure(range) >= least_active;
        };
        const auto fits_panel = [&](const LabelledRow& row, const Range& range) {
            const double size = some_figure(range);
            // Blanking of 480 clocks is no active width, though it be a quarter of 1920.
            return row.meaning.axis == axis && is_fixed(range) &&
                   is_size(size, axis, resolution_) &&
                   (is_named(row, range) || !any_waits(axis, [&](const auto&, const Range& other) {
                        return some_figure(other) >= 2 * size;
                    }));
        };
        take(axis, active, [&](const auto& row, const Range& range) {
            return is_named(row, range) && fits_panel(row, range);
        });
        take_by_arithmetic(axis, active, "that is the panel's size", fits_panel);
        take(axis, active, [&](const auto& row, const Range& range) {
            return is_named(row, range) && is_fixed(range);
        });
        take_by_arithmetic(axis, active, "it is fixed, and just below the total",
                           [&](const auto& row, const Range& range) {
                               return row.meaning.axis == axis && is_fixed(range) &&
                                      some_figure(range) >= least_active &&
                                      any_waits(axis, [&](const auto&, const Range& other) {
                                          return may_be_total(other, some_figure(range));
                                      });
                           });
        // Only a misprint makes the active size vary, and then the total is another row.
        take(axis, active, [&](const auto& row, const Range& range) {
            return is_named(row, range) && any_waits(axis, [](const auto& other, const Range&) {
                       return other.meaning.part == Part::total;
                   });
        });
    }

    void place_total(Axis axis, const AxisRows& rows, double active) {
        const Meaning total{Part::total, axis};
        take(axis, rows.total, [&](const auto& row, const Range& range) {
            return row.meaning == total && some_figure(range) >= std::max(active, least_active);
        });
        // Swapped rows keep their names here, for mend() to put right.
        take(axis, rows.total, [&](const auto& row, const Range& range) {
            return row.meaning == total &&
                   any_waits(axis, [&](const auto& other, const Range& blank) {
                       return other.meaning.part == Part::blank &&
                              some_figure(blank) > some_figure(range) &&
                              (active == 0 || differ_by(blank, range, active));
                   });
        });
        take_by_arithmetic(axis, rows.total, "nothing else exceeds the active size",
                           [&](const auto& row, const Range& range) {
                               return row.meaning.axis == axis && may_be_total(range, active);
                           });
    }

    void place_axis(Axis axis, const AxisRows& rows) {
        const Worksheet& sheet = result_.sheet;
        const auto is = [axis](const LabelledRow& row, Part part) {
            return row.meaning == Meaning{part, axis};
        };
        place_active(axis, rows.active);
        const double active = some_figure(sheet[rows.active]);
        place_total(axis, rows, active);
        for (const auto& [part, quantity] : {std::pair{Part::blank, rows.blank},
                                             {Part::front, rows.front},
                                             {Part::sync, rows.sync},
                                             {Part::back, rows.back}}) {
            take(axis, quantity,
                 [&, wanted = part](const auto& row, const Range&) { return is(row, wanted); });
        }
        // Some makers call the time for which sync is asserted its "active width".
        take(axis, rows.sync, [&](const auto& row, const Range& range) {
            return is(row, Part::active) && some_figure(range) < active / 4 &&
                   mentions(terms_of(row.label()), "width pulse") &&
                   !differ_by(sheet[rows.total], range, active);
        });
        if (active > 0) {
            place_by_sums(axis, rows, active);
        }
        std::erase_if(counts_, [&](const LabelledRow* row) {
            const bool repeats =
                (is(*row, Part::total) && !sheet[rows.total].empty()) || is(*row, Part::blank);
            if (repeats) {
                put(*row, is(*row, Part::total) ? rows.total : rows.blank, figures(*row));
            }
            return repeats;
        });
    }

    void place_by_sums(Axis axis, const AxisRows& rows, double active) {
        const Worksheet& sheet = result_.sheet;
        constexpr std::string_view reason = "active + blanking = total";
        take_by_arithmetic(axis, rows.total, reason, [&](const auto&, const Range& range) {
            return differ_by(range, sheet[rows.blank], active);
        });

        take_by_arithmetic(axis, rows.blank, reason, [&](const auto&, const Range& range) {
            return differ_by(sheet[rows.total], range, active);
        });
    }

    std::vector<LabelledRow> rows_;
    std::size_t group_;
    std::optional<Resolution> resolution_;
    std::vector<LabelledRow*> counts_; // not yet placed
    Placement result_;
};

} // namespace

Placement place_rows(std::vector<LabelledRow> rows, std::size_t column_group,
                     std::optional<Resolution> resolution) {
    return Placer(std::move(rows), column_group, resolution).place();
}

} // namespace panelcheck
