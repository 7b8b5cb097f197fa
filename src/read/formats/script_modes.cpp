// The modes in commands and in desktops' plain settings. It decides for each whether it is the
// panel's, another output's, or neither can be told; then it claims nothing.
//
//     wlr-randr --output eDP-1 --custom-mode 1366x768@60
//     output eDP-1 mode --custom 1366x768@60Hz
#include "panelcheck/read/formats/edid_file.hpp"
#include "panelcheck/read/syntax/lines.hpp"
#include "panelcheck/timing/finder.hpp"
#include "read/formats/script.hpp"
#include "read/formats/settings_readers.hpp"
#include "read/formats/xrandr_commands.hpp"

#include <algorithm>

namespace panelcheck {
namespace {

constexpr std::string_view is_not_for_a_display = "nothing says that it is for a display";

// Tables of values have runs like a timing's too.
bool may_be_a_displays(const Timing& timing, const Words& words, const Target& target) {
    return find_word(words, "modeline mode timing timings --newmode") < words.size() ||
           timing.hsync_polarity != Polarity::unspecified ||
           target.has_size(timing.hactive, timing.vactive);
}

class ModeSettings {
public:
    ModeSettings(const Script& script, const ReaderContext& context)
        : script_(script), target_(context.target), files_(context.files) {}

    void read(const Statement& statement) {
        const Said said(statement);
        const Words& words = said.words;
        auto found = find_next_modes(words, 0);
        if (leads_to_an_example(found.empty() ? "" : words.written(0, found.front().first_word))) {
            return claims_.no_effect(said.origin(), is_an_example);
        }
        if (said.has("--newmode --addmode")) {
            return xrandr_.read(said);
        }
        if (found.empty() && !holds_any(statement.text, "video= edid_firmware=")) {
            read_keyword(said);
        }
        for (; !found.empty(); found = find_next_modes(words, found.back().end_word)) {
            if (!said.is_in_video_option(found.front())) {
                read_mode(found.front(), said);
            }
        }
    }

    Claims finish() && {
        claims_.add(xrandr_.claims());
        return std::move(claims_);
    }

private:
    // What it asks for counts only as far as its kind of file is known.
    void cast_doubt(const Said& said, const Origin& origin) {
        const bool is_command =
            said.has("wlr-randr hyprctl swaymsg kscreen-doctor niri edid_override edid_firmware");
        const std::string_view doubt = is_command ? script_.doubt_of_command(*said.statement.line)
                                                  : script_.doubt_of_setting();
        if (!doubt.empty()) {
            claims_.add(origin, Condition{std::string(doubt)});
        }
    }

    void read_mode(const FoundMode& mode, const Said& said) {
        const SizeAndRate size = mode.is_whole ? size_and_rate_of(mode.timing) : mode.shown;
        const std::string output = said.output_at(mode.first_word);
        const Owner owner = owner_of(target_, output, size);
        Origin origin = said.origin_of(said.words.written(mode.first_word, mode.end_word - 1));
        // The keyword that brings it in is explained with it.
        constexpr std::size_t reach_words = 6;
        for (std::size_t at = mode.first_word - std::min(mode.first_word, reach_words);
             at <= mode.first_word; ++at) {
            if (is_among(said.words[at], "modeline --custom --custom-mode custom-mode custom_mode "
                                         "addcustommode monitor mode timing timings")) {
                std::ranges::move(said.origin_of(said.words.written(at, at)).parts,
                                  std::back_inserter(origin.parts));
            }
        }
        if (owner == Owner::other) {
            claims_.no_effect(origin, for_another_output);
        } else if (mode.is_whole &&
                   (owner == Owner::panel || may_be_a_displays(mode.timing, said.words, target_))) {
            cast_doubt(said, origin);
            claims_.force(origin, mode.timing, "modeline",
                          owner == Owner::panel ? "a timing for " + quoted_output(output)
                                                : "a timing",
                          owner == Owner::panel ? "" : "it names no output");
        } else if (!mode.is_whole && said.asks_for_custom_mode()) {
            force_custom(size, output, said, origin);
        } else if (mode.is_whole || (owner != Owner::panel && !may_set_a_display(said, size))) {
            claims_.no_effect(origin, is_not_for_a_display);
        } else if (target_.has_mode(size) || selects(said, mode)) {
            claims_.no_effect(origin, picks_a_listed_mode);
        } else {
            claims_.unclear(
                origin, size.text() + " is not the panel's own mode, and some compositors compute "
                                      "a timing for such a one; give a modeline, or --edid");
        }
    }

    // Cameras and players have sizes and rates too.
    [[nodiscard]] bool may_set_a_display(const Said& said, const SizeAndRate& size) const {
        const bool names_display = said.has("monitor output screen display");
        return said.words[0] == "monitor" || said.has("hyprctl") ||
               (said.has("mode") && holds_any(script_.file.path(), "hypr")) ||
               (target_.has_size(size.hactive, size.vactive) ? names_display || said.has("mode")
                                                             : names_display && said.has("mode"));
    }

    // As xrandr does, and kanshi, Sway and niri with `mode 1366x768@75`, it picks among the
    // connector's modes.
    static bool selects(const Said& said, const FoundMode& mode) {
        return said.has("--mode --rate --refresh -r -s") ||
               (is_among(said.words[mode.first_word - 1], "mode res resolution") &&
                said.words.gap_after(mode.first_word - 1).find_first_of("=:") ==
                    std::string_view::npos);
    }

    void force_custom(const SizeAndRate& size, const std::string& output, const Said& said,
                      const Origin& origin) {
        if (owner_of(target_, output, size) == Owner::panel) {
            cast_doubt(said, origin);
            claims_.add(custom_mode_claims(
                size, origin, "the custom mode " + size.text() + " for " + quoted_output(output)));
        } else {
            claims_.unclear(origin, "the custom mode " + size.text() +
                                        " may be for the panel; name its output");
        }
    }

    // A statement with no mode in it.
    void read_keyword(const Said& said) {
        const Words& words = said.words;
        const std::string output =
            said.has("tvservice") ? "HDMI-A-1" : said.output_at(words.size() - 1);
        const Owner owner = owner_of(target_, output);
        // NVIDIA's option may go on to name other outputs.
        if (owner == Owner::other && !said.has("customedid") &&
            script_.has_hit(said.origin(), Item::Kind::keyword)) {
            return claims_.no_effect(said.origin(), for_another_output);
        }
        for (std::size_t at = 0;
             at < words.size() && said.asks_for_custom_mode() && !said.has("$ @"); ++at) {
            if (auto size = size_in(words[at]); size && owner != Owner::other) {
                size->refresh_hz = 60;
                return force_custom(*size, output, said, said.origin());
            }
        }
        if (is_among(words[0], "monitor mode") || said.has("hyprctl output")) {
            read_bare_size(said, output);
        }
        if (owner == Owner::panel && said.has("customedid edid_override edid_firmware")) {
            read_custom_edid(said);
        }
    }

    // Hyprland and Wayfire compute a timing for a size that the connector does not list.
    void read_bare_size(const Said& said, const std::string& output) {
        const std::size_t keyword = find_word(said.words, "monitor mode");
        std::size_t at = keyword;
        while (at < said.words.size() && !size_in(said.words[at])) {
            ++at;
        }
        const auto size = size_in(said.words[at]);
        if (!size || said.has("@ modeline")) {
            return;
        }
        const Origin origin = said.origin_of(said.words.written(keyword, at));
        if (owner_of(target_, output, *size) == Owner::other) {
            claims_.no_effect(origin, for_another_output);
        } else if (target_.has_size(size->hactive, size->vactive) ||
                   !(said.has("monitor") || holds_any(script_.file.path(), "hypr wayfire"))) {
            claims_.no_effect(origin, picks_a_listed_mode);
        }
    }

    void read_custom_edid(const Said& said) {
        if (said.has("reset")) {
            return claims_.no_effect(said.origin(), "it takes an override away");
        }
        for (const std::string_view word : split_words(said.statement.text, " \t<>\"'=:|")) {
            const std::string path(word);
            if (const auto edid = word.starts_with('/') && !word.starts_with("/sys/")
                                      ? edid_in_file(path, files_)
                                      : std::nullopt) {
                cast_doubt(said, said.origin());
                return claims_.add(
                    edid_override_claims(*edid, "this command", path, said.origin(), target_));
            }
        }
    }

    const Script& script_;
    const Target& target_;
    Surroundings& files_;
    Claims claims_;
    XrandrCommands xrandr_{script_, target_};
};

// A run of numbers may go on over many lines, and so lie in no statement.
void claim_tables(const Script& script, const Target& target, Claims& claims) {
    constexpr std::size_t reach_bytes = 200;
    const std::size_t first_byte = script.file.at(0, 0).begin;
    for (const Item& hit : script.hits) {
        const std::size_t at = hit.location.begin - first_byte;
        const std::string_view near = std::string_view(script.file.text())
                                          .substr(at - std::min(at, reach_bytes), 2 * reach_bytes);
        if (hit.timing && hit.form != Item::Form::named &&
            !may_be_a_displays(*hit.timing, Words(near), target)) {
            claims.no_effect(hit.location, is_not_for_a_display);
        }
    }
}

} // namespace

Claims read_script_modes(const Script& script, const ReaderContext& context) {
    ModeSettings settings(script, context);
    for (const Statement& statement : statements_of(script.lines)) {
        if (script.has_hit(statement.line->text.origin_of(statement.text)) ||
            (!script.role.has_own_reader && holds_any(statement.text, "--addmode --newmode"))) {
            settings.read(statement);
        }
    }
    Claims claims = std::move(settings).finish();
    claim_tables(script, context.target, claims);
    for (const Item& hit : script.hits) {
        if (hit.form == Item::Form::port && !context.target.connectors.names_a_port()) {
            claims.no_effect(hit.location, for_another_output);
        }
    }
    return claims;
}

} // namespace panelcheck
