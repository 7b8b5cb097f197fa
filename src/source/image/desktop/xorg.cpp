#include "panelcheck/base/text.hpp"
#include "panelcheck/source/image/desktop/display_servers.hpp"
#include "panelcheck/source/image/lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace panelcheck::image {
namespace {

using Words = std::vector<std::string>;

struct XorgMode {
    std::string name;
    std::string figures;
    Place place;
};

struct Section {
    std::string kind; // folded
    std::string identifier;
    std::vector<XorgMode> modes;
    Words used_modes; // folded names of Modes sections
    bool is_off = false;
};

// Xorg compares keywords and names without letter case, spaces and underscores.
std::string folded(std::string_view name) {
    return replace_all(fold_name(name), "_", "");
}

std::string arguments_of(const Words& words, std::ptrdiff_t first = 1) {
    return join({words.begin() + first, words.end()}, " ");
}

class XorgConfig {
public:
    void read(const TextFile& file) {
        sections_.emplace_back();
        for (const Line& line : content_lines(file)) {
            const Words words = quoted_words(line.text);
            const std::string keyword = folded(words.at(0));
            if (keyword == "endsection") {
                sections_.emplace_back();
            } else if (keyword == "endmode") {
                end_long_mode();
            } else if (words.size() > 1) {
                read_entry(keyword, words, {file.path, line.number});
            }
        }
    }

    void apply(const PanelConnectors& connectors, Evidence& evidence) const {
        std::set<std::string> tied_to_panel;
        std::set<std::string> tied_elsewhere;
        for (const auto& [output, monitor] : monitor_by_output_) {
            (connectors.resembles(output) ? tied_to_panel : tied_elsewhere).insert(monitor);
        }
        // Without an option, an output takes the section of its own name. Failing that, the first
        // output, which on a laptop is the panel, takes the Screen's.
        for (const bool by_name : {true, false}) {
            if (!tied_to_panel.empty()) {
                break;
            }
            for (const Section& section : sections_) {
                const std::string name = folded(section.identifier);
                const bool is_screens =
                    screen_monitors_.contains(name) && !is_output_name(section.identifier);
                if (section.kind == "monitor" && !tied_elsewhere.contains(name) &&
                    (by_name ? connectors.resembles(section.identifier) : is_screens)) {
                    tied_to_panel.insert(name);
                }
            }
        }
        std::set<std::string> used_modes;
        for (const Section& section : sections_) {
            const std::string name = folded(section.identifier);
            if (section.kind != "monitor" || section.is_off) {
                continue;
            }
            if (tied_to_panel.contains(name)) {
                force_modes(section, evidence);
                used_modes.insert(section.used_modes.begin(), section.used_modes.end());
            } else if (!section.modes.empty() && !tied_elsewhere.contains(name) &&
                       !is_output_name(section.identifier)) {
                evidence.not_judged(section.modes.front().place,
                                    fmt::format("nothing ties the Monitor section \"{}\" to the "
                                                "panel, so Xorg does not use its modes there",
                                                excerpt(section.identifier)));
            }
        }
        for (const Section& section : sections_) {
            if (section.kind == "modes" && used_modes.contains(folded(section.identifier))) {
                force_modes(section, evidence);
            }
        }
    }

private:
    static void force_modes(const Section& section, Evidence& evidence) {
        for (const XorgMode& mode : section.modes) {
            evidence.force_modeline(mode.figures, mode.place,
                                    fmt::format("Xorg mode \"{}\" in section \"{}\"",
                                                excerpt(mode.name), excerpt(section.identifier)));
        }
    }

    void read_entry(const std::string& keyword, const Words& words, const Place& place) {
        Section& section = sections_.back();
        if (keyword == "section") {
            sections_.push_back({.kind = folded(words[1])});
        } else if (keyword == "identifier") {
            section.identifier = excerpt(words[1]);
        } else if (keyword == "modeline") {
            section.modes.push_back({words[1], arguments_of(words, 2), place});
        } else if (keyword == "mode") {
            long_mode_ = {.name = words[1], .place = place};
            long_mode_parts_.clear();
        } else if (keyword == "usemodes") {
            section.used_modes.push_back(folded(words[1]));
        } else if (keyword == "monitor" && section.kind == "screen") {
            screen_monitors_.insert(folded(words[1]));
        } else if (keyword == "option") {
            read_option(folded(words[1]), folded(words.size() > 2 ? words[2] : "true"));
        } else {
            long_mode_parts_[keyword] = arguments_of(words);
        }
    }

    void read_option(const std::string& name, const std::string& value) {
        constexpr std::string_view tie = "monitor-";
        const bool is_true = value == "true" || value == "on" || value == "yes" || value == "1";
        if (name.starts_with(tie)) {
            monitor_by_output_[name.substr(tie.size())] = value;
        } else if (((name == "ignore" || name == "disable") && is_true) ||
                   (name == "enable" && !is_true)) {
            sections_.back().is_off = true;
        }
    }

    // Mode "name" ... EndMode spells a modeline out over several lines.
    void end_long_mode() {
        for (const char* part : {"dotclock", "htimings", "vtimings", "flags"}) {
            long_mode_.figures += long_mode_parts_[part] + " ";
        }
        if (const std::string& vscan = long_mode_parts_["vscan"]; !vscan.empty()) {
            long_mode_.figures += "vscan " + vscan;
        }
        if (long_mode_.place.line > 0) {
            sections_.back().modes.push_back(std::move(long_mode_));
        }
        long_mode_ = {};
        long_mode_parts_.clear();
    }

    std::vector<Section> sections_;
    std::map<std::string, std::string> monitor_by_output_;
    std::set<std::string> screen_monitors_;
    XorgMode long_mode_;
    std::map<std::string, std::string> long_mode_parts_;
};

} // namespace

void read_xorg_config(const std::vector<TextFile>& files, const PanelConnectors& connectors,
                      Evidence& evidence) {
    XorgConfig config;
    for (const TextFile& file : files) {
        config.read(file);
    }
    config.apply(connectors, evidence);
}

} // namespace panelcheck::image
