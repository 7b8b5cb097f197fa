#include "panelcheck/base/text.hpp"
#include "panelcheck/image/lines.hpp"
#include "panelcheck/image/sweep/signs.hpp"

#include <algorithm>

namespace panelcheck::image {
namespace {

// A player or a camera's program may have a "video=1920x1080" too.
bool is_about_booting(const std::string& path, const ScriptLine& line) {
    return holds_any(ascii_lower(path), "cmdline grub boot kernel karg linux") ||
           holds_any(ascii_lower(line.text),
                     "root= console= quiet splash args cmdline append kernel linux");
}

struct Option {
    std::string_view key;
    std::string_view value;
    std::size_t offset;
};

// A key may itself be the start of a value, as in extraargs=video=...
std::vector<Option> options_in(std::string_view text) {
    std::vector<Option> options;
    for (std::string_view word : split_words(text, " \t\v\"';")) {
        for (std::size_t equals = 0; !word.empty();
             word.remove_prefix(std::min(equals + 1, word.size()))) {
            equals = std::min(word.find('='), word.size());
            const std::string_view key = word.substr(0, equals);
            const std::string_view value = word.substr(std::min(equals + 1, word.size()));
            if (is_among(key, "video nomodeset firmware_class.path initrd drm.edid_firmware "
                              "drm.edid-firmware "
                              "drm_kms_helper.edid_firmware edid_firmware") &&
                (key == "nomodeset" || !value.empty())) {
                options.push_back(
                    {key, value, static_cast<std::size_t>(word.data() - text.data())});
                break;
            }
        }
    }
    return options;
}

} // namespace

bool may_hold_a_sign(std::string_view text) {
    // Every mode has two sizable figures close together.
    std::size_t digits = 0;
    std::size_t last_figure_end = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        constexpr std::size_t least_digits = 3;
        constexpr std::size_t widest_gap = 16;
        digits = text[at] >= '0' && text[at] <= '9' ? digits + 1 : 0;
        if (digits == least_digits && last_figure_end > 0 &&
            at - last_figure_end <= widest_gap + least_digits) {
            return true;
        }
        last_figure_end = digits >= least_digits ? at : last_figure_end;
    }
    return holds_any(
        ascii_lower(text),
        "video= edid newmode addmode modeline custom fdt clk clock fbset porch modetest");
}

void find_kernel_options(const std::string& path, bool is_boot_file,
                         const std::vector<ScriptLine>& lines, const Target& target,
                         std::vector<BootEntry>& entries, Evidence& evidence) {
    for (const ScriptLine& line : lines) {
        if (!holds_any(line.written, "video= edid_firmware= edid-firmware=")) {
            continue;
        }
        const bool is_for_kernel = is_boot_file || is_about_booting(path, line);
        const bool is_edit =
            line.text.starts_with("sed ") || line.text.find(" sed ") != std::string::npos;
        BootEntry entry;
        bool has_display_option = false;
        const std::vector<Option> options = options_in(line.text);
        if (constexpr std::size_t most_options = 256; options.size() > most_options) {
            throw InputError(
                {path, line.number, "more than 256 kernel options for displays on one line"});
        }
        for (const auto& [key, value, offset] : options) {
            const Place place{path, line.number_at(offset)};
            const std::string_view output = value.substr(0, value.find(':'));
            const bool names_output = output != value && is_output_name(output);
            const bool is_display_option = key == "video" || key.ends_with("firmware");
            if (key == "video" && !is_for_kernel && !names_output) {
                continue;
            }
            // "edid_firmware" alone is how modprobe is given it.
            const std::string word = (key == "edid_firmware" ? "drm." : "") + std::string(key) +
                                     "=" + std::string(value);
            if (!is_edit && value.find_first_of("$`%{") == std::string_view::npos) {
                entry.command_line.append(word + " ", place);
                has_display_option = has_display_option || is_display_option;
            } else if (is_display_option && (!names_output || target.connectors.resembles(output) ||
                                             value.find(',') != std::string_view::npos)) {
                evidence.not_judged(
                    place,
                    excerpt(word) +
                        (is_edit ? " may be put in or taken out by sed; set it in the image itself"
                                 : " depends on a variable that is not known; write it out"));
            }
        }
        if (has_display_option) {
            add_boot_entry(entries, std::move(entry));
        }
    }
}

} // namespace panelcheck::image
