#include "panelcheck/source/paste/xrandr.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/driver/driver.hpp"
#include "panelcheck/source/paste/byte_dump.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

namespace panelcheck {
namespace {

using Lines = std::span<const std::string_view>;
using Words = std::vector<std::string_view>;

constexpr std::size_t most_outputs = 1000;

// Without the marks of a quoted post.
Words words_of(std::string_view line) {
    return split_words(line, " \t>|");
}

bool has(const Words& words, std::string_view word) {
    return std::find(words.begin(), words.end(), word) != words.end();
}

bool starts_output(std::string_view line) {
    if (line.find("connect") == std::string_view::npos) {
        return false;
    }
    const Words words = words_of(line);
    return words.size() >= 2 && (words[1] == "connected" || words[1] == "disconnected" ||
                                 (words.size() >= 3 && words[1] == "unknown"));
}

// From a mode's three lines:
//   1366x768 (0x47) 73.300MHz -HSync -VSync *current +preferred
//         h: width 1366 start 1406 end 1438 total 1526 skew 0 clock 48.03KHz
//         v: height 768 start 771 end 777 total 800 clock 60.04Hz
// Throws std::invalid_argument.
Timing parse_mode(const Words& title, const Words& across, const Words& down) {
    auto word = std::find_if(title.begin(), title.end(),
                             [](std::string_view w) { return w.ends_with("MHz"); });
    if (word == title.end() || across.size() < 9 || down.size() < 9 || down[0] != "v:") {
        throw std::invalid_argument("its three lines are not whole");
    }
    std::string modeline(word->substr(0, word->size() - 3));
    for (const Words* const axis : {&across, &down}) {
        modeline += fmt::format(" {} {} {} {}", (*axis)[2], (*axis)[4], (*axis)[6], (*axis)[8]);
    }
    for (++word; word != title.end(); ++word) {
        if (word->ends_with("Sync") || *word == "Interlace" || *word == "DoubleScan") {
            modeline += fmt::format(" {}", *word);
        }
    }
    return parse_modeline(modeline);
}

class OutputParser {
public:
    OutputParser(const std::string& file, Snapshot& snapshot) : file_(file), snapshot_(snapshot) {}

    void parse(Lines lines, int first_line) {
        Output output{.name = std::string(words_of(lines[0])[0])};
        const std::string_view text(lines.front().data(),
                                    lines.back().data() + lines.back().size());
        DumpedEdids edids = find_dumped_edids(text, file_);
        if (!edids.whole.empty()) {
            output.edid = std::move(edids.whole.front().bytes);
        } else if (!edids.broken_lines.empty()) {
            snapshot_.problems.push_back({file_, first_line + edids.broken_lines.front() - 1,
                                          "the EDID of " + output.name + " is cut short"});
        }
        edid_ = parse_edid(output.edid);
        connector_.type = connector_type_of(output.name);
        const Words none;
        std::vector<std::pair<Words, int>> filled;
        for (std::size_t i = 1; i < lines.size(); ++i) {
            if (Words words = words_of(lines[i]); !words.empty()) {
                filled.emplace_back(std::move(words), first_line + static_cast<int>(i));
            }
        }
        for (std::size_t i = 0; i < filled.size(); ++i) {
            const Words& next = i + 1 < filled.size() ? filled[i + 1].first : none;
            read_property(filled[i].first, next);
            if (i > 0 && filled[i].first[0] == "h:") {
                read_mode(filled[i - 1].first, filled[i].first, next, filled[i - 1].second);
            }
        }
        // Xwayland invents its modes, and a paste may end before them: the EDID then stands alone.
        if (!is_emulated_ && !connector_.modes.empty()) {
            output.connector = std::move(connector_);
        }
        snapshot_.outputs.push_back(std::move(output));
    }

private:
    void read_property(const Words& words, const Words& next) {
        if (words.size() >= 3 && words[0] == "scaling" && words[1] == "mode:") {
            connector_.scaling_mode = join({words.begin() + 2, words.end()}, " ");
            if (has(next, "supported:") && !has(next, "None,") && !has(next, "None")) {
                connector_.driver = driver_names(&Driver::cannot_stop_scaling).at(0);
            }
        } else if (words.size() >= 2 && words[0] == "vrr_capable:") {
            connector_.vrr_capable = words[1] == "1";
        } else if (words.size() >= 2 && words[0] == "RANDR" && words[1] == "Emulation:") {
            is_emulated_ = true;
        }
    }

    void read_mode(const Words& title, const Words& across, const Words& down, int line) {
        const bool is_current = has(title, "*current");
        try {
            Mode mode{parse_mode(title, across, down), has(title, "+preferred")};
            // X adds modes of its own to the kernel's, and does not mark them.
            mode.driver = mode.preferred || (edid_ && is_advertised(mode.timing, *edid_));
            connector_.modes.push_back(mode);
            if (is_current) {
                connector_.requested = mode;
                connector_.activity = Activity::on;
            }
        } catch (const std::invalid_argument& error) {
            if (is_current) {
                snapshot_.problems.push_back(
                    {file_, line,
                     fmt::format("the current mode cannot be read: {}", error.what())});
            }
        }
    }

    const std::string& file_;
    Snapshot& snapshot_;
    Connector connector_;
    std::optional<Edid> edid_;
    bool is_emulated_ = false;
};

} // namespace

std::optional<Snapshot> parse_xrandr(std::string_view text, const std::string& name) {
    if (text.find(" connected") == std::string_view::npos ||
        text.find("h:") == std::string_view::npos) {
        return std::nullopt;
    }
    const std::vector<std::string_view> lines = split_lines(text);
    Snapshot snapshot;
    for (auto start = std::find_if(lines.begin(), lines.end(), starts_output);
         start != lines.end();) {
        const auto end = std::find_if(start + 1, lines.end(), starts_output);
        if (words_of(*start)[1] == "connected") {
            OutputParser(name, snapshot)
                .parse(Lines(start, end), static_cast<int>(start - lines.begin()) + 1);
        }
        if (snapshot.outputs.size() > most_outputs) {
            throw InputError({name, static_cast<int>(start - lines.begin()) + 1,
                              fmt::format("more than {} outputs in one file", most_outputs)});
        }
        start = end;
    }
    const bool has_modes =
        std::any_of(snapshot.outputs.begin(), snapshot.outputs.end(),
                    [](const Output& output) { return output.connector.has_value(); });
    if (!has_modes && snapshot.problems.empty()) {
        return std::nullopt;
    }
    return snapshot;
}

} // namespace panelcheck
