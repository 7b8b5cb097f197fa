#include "panelcheck/image/evidence.hpp"

#include "panelcheck/image/storage/root.hpp"
#include "panelcheck/source/tree/sent_timing.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck::image {

Place Evidence::shown(Place place) const {
    if (shown_path && place.file.starts_with('/')) {
        place.file = shown_path(place.file);
    }
    return place;
}

bool Evidence::is_in_a_spare_file(const Place& place) const {
    return std::ranges::any_of(
        spare_files, [&](const std::string& file) { return is_within(shown(place).file, file); });
}

std::string_view Evidence::doubt_at(const Place& place) const {
    const std::string_view doubt = ledger.doubt_at(place);
    return doubt.empty() && is_in_a_spare_file(place)
               ? "its file system lies beside a root, and may never be started"
               : doubt;
}

bool Evidence::is_new(std::string key) {
    constexpr std::size_t max_entries = 10'000;
    if (seen_.size() >= max_entries) {
        throw LimitReached(fmt::format("more than {} files and settings to report", max_entries));
    }
    return seen_.insert(std::move(key)).second;
}

void Evidence::force(const Timing& timing, std::string_view basis, const Place& place,
                     const std::string& detail, std::string_view doubt) {
    const std::string origin = shown(place).text();
    GivenMode mode{timing, std::string(basis), origin, detail};
    ledger[place].is_settled = true;
    if (doubt = doubt.empty() ? doubt_at(place) : doubt; !doubt.empty()) {
        leave_open(place,
                   {"place-not-judged", fmt::format("{} ({}) may or may not take effect: {}",
                                                    detail, modeline_figures(timing), doubt)},
                   std::move(mode));
    } else if (is_new(origin + detail + modeline_figures(timing))) {
        given.push_back(std::move(mode));
    }
}

void Evidence::force_one_of(const std::string& choice, const GivenMode& mode, const Place& place) {
    const std::string_view doubt = doubt_at(place);
    const std::size_t earlier = unjudged.size();
    force(mode.timing, mode.basis, place, mode.detail, doubt.empty() ? kernel_decides : doubt);
    if (doubt.empty() && unjudged.size() > earlier) {
        unjudged.back().choice = shown(place).text() + choice;
    }
}

void Evidence::force_modeline(std::string_view figures, const Place& place,
                              const std::string& detail) {
    ledger[place].is_settled = true;
    try {
        force(parse_modeline(figures), "modeline", place, detail);
    } catch (const std::invalid_argument& error) {
        problem({place.file, place.line, without_cited_words(error.what())});
    }
}

void Evidence::set_power(PowerFigure figure, const Place& place) {
    figure.origin = shown(place).text();
    if (doubt_at(place).empty() &&
        is_new(fmt::format("{} {} {}", figure.origin, info(figure.quantity).id, figure.value))) {
        power.push_back(std::move(figure));
    }
}

void Evidence::offer_range(const Edid& override_edid, const Place& place) {
    const std::string origin = shown(place).text();
    if (const auto& range = override_edid.limits;
        range && !override_edid.timings.empty() && doubt_at(place).empty() &&
        is_new(fmt::format("{} {}-{} Hz", origin, range->min_refresh_hz, range->max_refresh_hz))) {
        offered_ranges.push_back({*range, override_edid.timings.front(), origin});
    }
}

void Evidence::remark(Fact fact) {
    if (is_new(std::string(fact.id.text()) + fact.message)) {
        facts.push_back(std::move(fact));
    }
}

void Evidence::remark(const Place& place, Fact fact) {
    ledger[place].is_settled = true;
    if (const std::string_view doubt = doubt_at(place);
        !doubt.empty() && fact.id.effect() >= Effect::warn) {
        return not_judged(place,
                          fmt::format("{}. That may or may not matter: {}", fact.message, doubt));
    }
    fact.message.insert(0, shown(place).text() + ": ");
    remark(std::move(fact));
}

void Evidence::looked_at(const std::string& what) {
    remark({"looked-at", "read " + shown({what}).file});
}

void Evidence::not_judged(const Place& place, const std::string& message) {
    not_judged(place, message, "place-not-judged");
}

void Evidence::not_judged(const Place& place, const std::string& message, FindingId id) {
    ledger[place].is_settled = true;
    leave_open(place, {id, message});
}

void Evidence::leave_open(const Place& place, Fact fact, std::optional<GivenMode> mode) {
    if (const std::string_view excuse = ledger.about({place.file}).excuse; !excuse.empty()) {
        return set_aside(place, mode ? mode->detail : "a setting", excuse);
    }
    fact.message.insert(0, shown(place).text() + ": ");
    if (is_new(std::string(fact.id.text()) + fact.message)) {
        const std::string file = shown(place).file;
        unjudged.push_back(
            {file.empty() ? std::nullopt : std::optional(file), std::move(fact), std::move(mode)});
    }
}

void Evidence::set_aside(const Place& place, std::string_view what, std::string_view why) {
    constexpr std::size_t most_named = 1000;
    ledger[place].is_settled = true;
    if (set_aside_.size() >= most_named) {
        return remark({"set-aside", fmt::format("only the first {} are named", most_named)});
    }
    const auto [message, is_first] = set_aside_.insert(
        fmt::format("{}: left out {}: {}", shown(place).text(), excerpt(what), why));
    if (is_first) {
        facts.push_back({"set-aside", *message});
    }
}

void Evidence::note(const Place& place, const std::string& message) {
    remark(place, {"setting-not-judged", message});
}

void Evidence::invalid(const Place& place, const std::string& message) {
    remark(place, {"setting-invalid", message});
}

void Evidence::problem(const Problem& problem) {
    if (const Place place{problem.file, problem.line}; is_in_a_spare_file(place)) {
        return not_judged(place, problem.cause);
    }
    const Problem placed{shown({problem.file}).file, problem.line, problem.cause};
    if (is_new(placed.text())) {
        problems.push_back(placed);
    }
}

} // namespace panelcheck::image
