#include "panelcheck/source/image/evidence.hpp"

#include <fmt/format.h>

namespace panelcheck::image {

std::string Place::text() const {
    return line > 0 ? fmt::format("{}:{}", file, line) : file;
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
    if (is_new(place.text() + detail + modeline_figures(timing))) {
        given.push_back({timing, std::string(basis), place.text(), detail});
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

void Evidence::remark(Finding finding) {
    if (is_new(finding.id + finding.message)) {
        findings.push_back(std::move(finding));
    }
}

void Evidence::remark(std::string_view id, Status status, const Place& place,
                      const std::string& message) {
    remark({std::string(id), status, place.text() + ": " + message});
}

void Evidence::not_judged(const Place& place, const std::string& message) {
    remark("setting-not-judged", Status::note, place, message);
}

void Evidence::invalid(const Place& place, const std::string& message) {
    remark("setting-invalid", Status::warn, place, message);
}

void Evidence::problem(const Problem& problem) {
    if (is_new(problem.text())) {
        problems.push_back(problem);
    }
}

std::string excerpt(std::string_view text) {
    constexpr std::size_t max_bytes = 200;
    return std::string(text.substr(0, max_bytes)) + (text.size() > max_bytes ? "..." : "");
}

} // namespace panelcheck::image
