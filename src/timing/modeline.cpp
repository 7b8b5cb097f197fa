#include "panelcheck/base/encoding.hpp"
#include "panelcheck/base/text.hpp"
#include "panelcheck/timing/timing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <stdexcept>

namespace panelcheck {
namespace {

struct Field {
    std::string_view name;
    decltype(&Timing::hactive) member;
};

constexpr std::array<Field, 8> count_fields{{
    {"HDISP", &Timing::hactive},
    {"HSTART", &Timing::hsync_start},
    {"HEND", &Timing::hsync_end},
    {"HTOTAL", &Timing::htotal},
    {"VDISP", &Timing::vactive},
    {"VSTART", &Timing::vsync_start},
    {"VEND", &Timing::vsync_end},
    {"VTOTAL", &Timing::vtotal},
}};

// The words of the text, without comments, the keyword and the mode's name.
std::vector<std::string> figure_words(std::string_view original) {
    const std::string text = plain_punctuation(decode_text(original));
    std::vector<std::string> words;
    for (std::size_t at = 0; at < text.size();) {
        const char letter = text[at];
        if (letter == '#') {
            at = text.find('\n', at);
        } else if (letter == '"' || letter == '\'') {
            const std::size_t end = text.find(letter, at + 1);
            if (end == std::string::npos) {
                throw std::invalid_argument("a quote is not closed");
            }
            // xorg.conf allows quotes around flags too; before the figures it is the name.
            if (words.size() > count_fields.size()) {
                words.push_back(ascii_lower(text.substr(at + 1, end - at - 1)));
            }
            at = end + 1;
        } else if (ascii_whitespace.find(letter) != std::string_view::npos) {
            ++at;
        } else {
            const std::size_t end = text.find_first_of(" \t\n\v\f#\"'", at);
            words.push_back(ascii_lower(text.substr(at, end - at)));
            at = end;
        }
    }
    if (!words.empty() && words.front() == "modeline") {
        words.erase(words.begin());
    }
    // xrandr --newmode takes the name without quotes, and Xorg's log adds "x60.0" to it.
    if (words.size() > count_fields.size() + 1 &&
        !parse_double(replace_all(words.front(), ",", ".")) && parse_int(words.at(9))) {
        words.erase(words.begin());
    }
    return words;
}

int parse_count(std::string_view word, std::string_view name, int least) {
    const auto count = parse_int(word);
    if (!count || *count < least || *count > max_timing_count) {
        throw std::invalid_argument(
            fmt::format("{} must be a whole number from {} to {}, not \"{}\"", name, least,
                        max_timing_count, word));
    }
    return *count;
}

void apply_flags(std::span<const std::string> words, Timing& timing) {
    for (std::size_t i = 0; i < words.size(); ++i) {
        const std::string& word = words[i];
        const Polarity polarity = word.starts_with('+') ? Polarity::positive : Polarity::negative;
        if (word == "+hsync" || word == "-hsync") {
            timing.hsync_polarity = polarity;
        } else if (word == "+vsync" || word == "-vsync") {
            timing.vsync_polarity = polarity;
        } else if (word == "interlace" || word == "interlaced") {
            timing.interlace = true;
        } else if (word == "doublescan") {
            timing.doublescan = true;
        } else if (word == "vscan" && i + 1 < words.size()) {
            timing.vscan = parse_count(words[++i], "VScan", 0);
        } else if (word == "hskew" && i + 1 < words.size()) {
            parse_count(words[++i], "HSkew", 0);
        } else if (word.starts_with('(')) {
            return; // Xorg's log ends a modeline with "(66.7 kHz eP)"
        } else if (word != "composite" && word != "csync" && word != "+csync" && word != "-csync") {
            throw std::invalid_argument(fmt::format("unknown flag \"{}\"", word));
        }
    }
}

// Sync may end after the total, as it does in real EDIDs.
void require_order(const Timing& timing) {
    constexpr std::array<std::pair<std::size_t, std::size_t>, 6> ascending{
        {{0, 1}, {1, 2}, {0, 3}, {4, 5}, {5, 6}, {4, 7}}};
    for (const auto& [low, high] : ascending) {
        const Field& first = count_fields.at(low);
        const Field& second = count_fields.at(high);
        if (timing.*second.member < timing.*first.member) {
            throw std::invalid_argument(fmt::format("{} {} is less than {} {}", second.name,
                                                    timing.*second.member, first.name,
                                                    timing.*first.member));
        }
    }
}

std::string polarity_flag(Polarity polarity, std::string_view signal) {
    if (polarity == Polarity::unspecified) {
        return {};
    }
    return fmt::format(" {}{}", polarity == Polarity::positive ? '+' : '-', signal);
}

} // namespace

Timing parse_modeline(std::string_view text) {
    const std::vector<std::string> words = figure_words(text);
    if (words.size() <= count_fields.size()) {
        throw std::invalid_argument(
            fmt::format("a modeline has 9 figures, MHZ HDISP HSTART HEND HTOTAL VDISP VSTART VEND "
                        "VTOTAL, and this has {}",
                        words.size()));
    }
    const double clock_khz = parse_double(replace_all(words[0], ",", ".")).value_or(0) * 1000;
    if (clock_khz < 1 || clock_khz > max_clock_khz) {
        throw std::invalid_argument(fmt::format("MHZ must be a number from 0.001 to {}, not \"{}\"",
                                                max_clock_khz / 1000, words[0]));
    }
    Timing timing{.clock_khz = static_cast<int>(std::lround(clock_khz))};
    for (std::size_t i = 0; i < count_fields.size(); ++i) {
        timing.*count_fields.at(i).member = parse_count(words[i + 1], count_fields.at(i).name, 1);
    }
    apply_flags(std::span(words).subspan(count_fields.size() + 1), timing);
    require_order(timing);
    return timing;
}

std::string modeline_figures(const Timing& timing) {
    std::string text =
        fmt::format("{:.{}f}", timing.clock_khz / 1000.0, timing.clock_khz % 10 == 0 ? 2 : 3);
    for (const Field& field : count_fields) {
        text += fmt::format(" {}", timing.*field.member);
    }
    text += polarity_flag(timing.hsync_polarity, "hsync");
    text += polarity_flag(timing.vsync_polarity, "vsync");
    text += timing.interlace ? " interlace" : "";
    text += timing.doublescan ? " doublescan" : "";
    text += timing.vscan > 1 ? fmt::format(" vscan {}", timing.vscan) : "";
    return text;
}

} // namespace panelcheck
