#include "panelcheck/source/paste/text_line.hpp"

#include "panelcheck/source/paste/scene.hpp"

#include <algorithm>

namespace panelcheck {
namespace {

// No program prints more, and a sweep of every word for each would not be linear.
constexpr std::size_t most_mentions = 64;

std::optional<bool> truth_of(std::string_view word) {
    if (is_among(word, "1 y yes true")) {
        return true;
    }
    return is_among(word, "0 n no false") ? std::optional(false) : std::nullopt;
}

// xrandr's first line for an output, whose name may be any word.
bool is_xrandr_header(const TextLine& line) {
    return is_among(line[1], "connected disconnected unknown") &&
           (line.has("normal") || line[2] == "connection" || line[2] == "primary" ||
            (size_in(line[2]) && line[3] == "+"));
}

} // namespace

std::size_t TextLine::find(std::string_view list, std::size_t end) const {
    for (std::size_t at = 0; at < std::min(end, size_); ++at) {
        if (is_among((*this)[at], list)) {
            return at;
        }
    }
    return size_;
}

std::string TextLine::written(std::size_t at, std::string_view stops) const {
    constexpr std::size_t most_bytes = 256;
    const std::string_view rest =
        at < size_ ? words_.written(first_ + at, first_ + size_ - 1).substr(0, most_bytes) : "";
    return std::string(rest.substr(0, rest.find_first_of(stops)));
}

std::vector<OutputMention> outputs_in(const TextLine& line) {
    if (is_xrandr_header(line)) {
        return {{0, line.written(0)}};
    }
    std::vector<OutputMention> mentions;
    if (is_among(line[0], "clones mirrorof encoder supported")) {
        return mentions;
    }
    for (std::size_t at = 0; at < line.size() && mentions.size() < most_mentions; ++at) {
        const std::string_view word = short_connector_name(line[at]);
        // The kernel names encoders in the same way: "[ENCODER:37:LVDS-37]".
        const bool is_name = is_connector_name(word) && line[at - 2] != "encoder";
        const bool is_type =
            (is_among(line[at - 1], "output --output --addmode identifier output_types") ||
             (at == 0 && is_among(line[1], "connected disconnected"))) &&
            !connector_type_named(word).empty();
        if (is_name || is_type) {
            mentions.push_back(
                {at, line.written(at, "").substr(line[at].size() - word.size(), word.size())});
        }
    }
    return mentions;
}

std::optional<CrtcMention> crtc_in(const TextLine& line) {
    const std::size_t at = line.find("crtc crtc_id");
    if (line[at] == "crtc_id" && line.is_number(line.size() - 1)) {
        return CrtcMention{.id = std::string(line.last()), .is_reference = true};
    }
    if (line[at] != "crtc" || line[at + 1].empty()) {
        return std::nullopt;
    }
    if (line.gap_after(at) == "=") {
        return CrtcMention{.name = line.written(at + 1, ","), .is_reference = true};
    }
    // xrandr's "CRTC: 0" is an index that nothing else uses.
    if (!line.is_number(at + 1) || line.gap_after(at).starts_with(": ")) {
        return std::nullopt;
    }
    return CrtcMention{std::string(line[at + 1]), line.written(at + 2, "]")};
}

std::vector<NamedUse> mode_names_in(const TextLine& line) {
    std::vector<NamedUse> uses;
    for (std::size_t at = 1; at < line.size() && uses.size() < most_mentions; ++at) {
        const std::string_view before = line[at - 1];
        const bool is_in_use = before == "mode" &&
                               (is_among(line[at - 2], "initial desired") ||
                                (line[at - 2] == "set" && line.gap_after(at - 1).starts_with(':')));
        if (is_in_use || before == "--mode" || line[at - 2] == "--addmode") {
            const bool is_quoted = line.gap_after(at - 1).ends_with('"');
            const std::string name = line.written(at, is_quoted ? "\"" : " \t]'\";");
            uses.push_back({at,
                            {.name = name.substr(0, longest_mode_name), .line = line.number()},
                            is_in_use});
        }
    }
    return uses;
}

std::optional<bool> says_lit(const TextLine& line, const OutputMention* mention) {
    if (mention != nullptr && is_xrandr_header(line)) {
        return line.has("+");
    }
    // The kernel's log shows that a mode was set, though perhaps not which.
    if (mention != nullptr && line.has("drm_mode_setcrtc")) {
        return true;
    }
    if (mention != nullptr && line[0] == "output" && is_among(line.last(), "disabled inactive")) {
        return false;
    }
    if (const std::size_t at = line.find("active");
        at < line.size() && line[at + 1] != "workspace") {
        return truth_of(line[at + 1] == "atomic" ? line.last() : line[at + 1]);
    }
    const std::size_t at = mention != nullptr ? mention->at + 1 : 0;
    if (!is_among(line[at], "enabled disabled") || (mention == nullptr && line.size() > 2)) {
        return std::nullopt;
    }
    return (line[at] == "enabled") == truth_of(line[at + 1]).value_or(true);
}

} // namespace panelcheck
