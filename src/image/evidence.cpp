#include "panelcheck/image/evidence.hpp"

#include <fmt/format.h>

namespace panelcheck::image {

std::string Place::text() const {
    return line > 0 ? fmt::format("{}:{}", file, line) : file;
}

Place Evidence::shown(Place place) const {
    if (shown_path && place.file.starts_with('/')) {
        place.file = shown_path(place.file);
    }
    return place;
}

bool Evidence::is_new(std::string key) {
    constexpr std::size_t max_entries = 10'000;
    if (seen_.size() >= max_entries) {
        throw LimitReached(fmt::format("more than {} files and settings to report", max_entries));
    }
    return seen_.insert(std::move(key)).second;
}

void Evidence::force(const Timing& timing, std::string_view basis, const Place& place,
                     const std::string& detail) {
    const std::string origin = shown(place).text();
    if (is_new(origin + detail + modeline_figures(timing))) {
        given.push_back({timing, std::string(basis), origin, detail});
    }
}

void Evidence::force_modeline(std::string_view figures, const Place& place,
                              const std::string& detail) {
    try {
        force(parse_modeline(figures), "modeline", place, detail);
    } catch (const std::invalid_argument& error) {
        problem({place.file, place.line, excerpt(error.what())});
    }
}

void Evidence::set_backlight(double pwm_hz, const Place& place) {
    const std::string origin = shown(place).text();
    if (is_new(fmt::format("{} {} Hz", origin, pwm_hz))) {
        power.push_back({PowerQuantity::pwm, pwm_hz, PowerBasis::device_tree, origin});
    }
}

void Evidence::remark(Finding finding) {
    if (is_new(finding.id + finding.message)) {
        findings.push_back(std::move(finding));
    }
}

void Evidence::remark(std::string_view id, Status status, const Place& place,
                      const std::string& message) {
    remark({std::string(id), status, shown(place).text() + ": " + message});
}

void Evidence::looked_at(const std::string& what) {
    remark({looked_at_id, Status::note, "read " + shown({what}).file});
}

void Evidence::not_judged(const Place& place, const std::string& message, std::string_view id) {
    Finding finding{std::string(id), Status::note, shown(place).text() + ": " + message};
    if (is_new(finding.id + finding.message)) {
        unjudged.push_back({shown(place).file, std::move(finding)});
    }
}

void Evidence::note(const Place& place, const std::string& message) {
    remark("setting-not-judged", Status::note, place, message);
}

void Evidence::invalid(const Place& place, const std::string& message) {
    remark("setting-invalid", Status::warn, place, message);
}

void Evidence::problem(const Problem& problem) {
    const Problem placed{shown({problem.file}).file, problem.line, problem.cause};
    if (is_new(placed.text())) {
        problems.push_back(placed);
    }
}

std::string excerpt(std::string_view text) {
    constexpr std::size_t max_bytes = 200;
    return std::string(text.substr(0, max_bytes)) + (text.size() > max_bytes ? "..." : "");
}

} // namespace panelcheck::image
