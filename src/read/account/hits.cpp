#include "panelcheck/read/account/item.hpp"
#include "panelcheck/timing/finder.hpp"
#include "panelcheck/timing/named_values.hpp"
#include "read/account/keywords.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck {
namespace {

// Every mode has two sizable values close together, and most texts have none.
bool may_hold_a_mode(std::string_view text) {
    constexpr std::size_t least_digits = 3;
    constexpr std::size_t widest_gap = 16;
    std::size_t digits = 0;
    std::size_t last_value_end = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        digits = text[at] >= '0' && text[at] <= '9' ? digits + 1 : 0;
        if (digits == least_digits && last_value_end > 0 &&
            at - last_value_end <= widest_gap + least_digits) {
            return true;
        }
        last_value_end = digits >= least_digits ? at : last_value_end;
    }
    return false;
}

// A mode's name and flags may be taken from other lines, so it is placed at its width.
Item item_of(const FoundMode& mode, const Words& words, const TextFile& file) {
    const int width = mode.is_whole ? mode.timing.hactive : mode.shown.hactive;
    std::size_t at = mode.end_word - 1;
    while (at > mode.first_word &&
           leading_number(words[at]).value_or(PrintedNumber{}).value != width) {
        --at;
    }
    const Location location = file.at(words.offset(at), words.offset(at) + words[at].size());
    return mode.is_whole ? Item{Item::Kind::timing, location, "a timing", mode.timing}
                         : Item{Item::Kind::size_and_rate, location, mode.shown.text()};
}

void add_modes(const TextFile& file, std::vector<Item>& items) {
    const Words words(file.text());
    for (auto found = find_next_modes(words, 0); !found.empty();
         found = find_next_modes(words, found.back().end_word)) {
        if (found.front().is_whole || found.front().shown.hactive > 0) {
            items.push_back(item_of(found.front(), words, file));
        }
    }
}

// Each reaches to the end of its last line.
void add_named_timings(const TextFile& file, std::vector<Item>& items) {
    const std::string& text = file.text();
    for (const NamedTiming& named : find_named_timings(text)) {
        const std::optional<Timing>& timing = named.timing ? named.timing : named.quoted;
        if (timing && named.values.is_of_a_timing()) {
            std::size_t end = named.offset;
            for (int line = named.line; line <= named.last_line && end < text.size(); ++line) {
                end = std::min(text.find('\n', end + 1), text.size());
            }
            items.push_back(
                {Item::Kind::timing, file.at(named.offset, end),
                 named.quoted ? fmt::format("a timing of {:.2f} Hz in quotes", timing->refresh_hz())
                              : "a timing given by name",
                 timing, Item::Form::named});
        }
    }
}

// A mode is a part of the video= that it stands in, and a porch of its timing.
void drop_parts_of_others(std::vector<Item>& items) {
    std::ranges::sort(items, {}, [](const Item& item) {
        return std::pair(item.location.begin, ~item.location.end);
    });
    Item outer{.location = {.end = 0}};
    std::erase_if(items, [&](const Item& item) {
        if (item.location.begin < outer.location.end && item.form != Item::Form::option &&
            (outer.kind == Item::Kind::keyword || item.kind == Item::Kind::keyword)) {
            return true;
        }
        outer = item.location.end > outer.location.end ? item : outer;
        return false;
    });
}

} // namespace

std::vector<Item> hits_in(const TextFile& file) {
    const std::string lower = ascii_lower(file.text());
    std::vector<Item> items = keywords_in(file, lower);
    if (may_hold_a_mode(lower)) {
        add_modes(file, items);
    }
    if (holds_any(lower, "clk clock timings")) {
        add_named_timings(file, items);
    }
    drop_parts_of_others(items);
    return items;
}

} // namespace panelcheck
