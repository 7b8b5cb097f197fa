// The kernel's video= option, as drm_modes.c and drm_probe_helper.c take it.
//
//     video=eDP-1:1366x768MR@60
#include "panelcheck/base/text.hpp"
#include "panelcheck/edid/mso.hpp"
#include "panelcheck/read/account/quoting.hpp"
#include "panelcheck/read/formats/kernel_command_line.hpp"
#include "panelcheck/source/tree/sent_timing.hpp"
#include "panelcheck/timing/computed_timing.hpp"
#include "panelcheck/timing/finder.hpp"
#include "read/account/video_mode.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace panelcheck {
namespace {

// One video= option for the panel.
class VideoSetting {
public:
    VideoSetting(const VideoMode& mode, const Parameter& option, Claims& claims)
        : mode_(mode), location_(option.location), text_(quoted_option("video", option.value)),
          claims_(claims) {}

    // Each driver that may take the panel has other modes for the option to select.
    void pick_for_each(const std::vector<std::vector<Timing>>& lists) {
        is_one_of_several_ = true;
        for (const std::vector<Timing>& listed : lists) {
            if (!pick_from(listed)) {
                compute();
            }
        }
    }

    // These three say whether the panel has a mode of its own that settles the matter.
    bool pick_from(const std::vector<Timing>& listed) {
        const auto found =
            std::ranges::find_if(listed, [&](const Timing& own) { return selects(own); });
        if (found != listed.end()) {
            force(*found, "kernel", text_ + ", which selects a mode that the panel's driver lists");
        }
        return found != listed.end();
    }

    [[nodiscard]] bool selects(const Timing& own) const {
        return own.hactive == mode_.request.width && own.vactive == mode_.request.height &&
               accepts_rate(own.whole_hz());
    }

    bool pick_from(const Edid& edid) {
        const ModeRequest& request = mode_.request;
        // The kernel lists a multi-SST panel at the width of its segments together.
        const MsoLayout layout =
            edid.declares_mso
                ? mso_layout(edid, request.width, request.height).value_or(MsoLayout{})
                : MsoLayout{};
        for (const Timing& own : edid.timings) {
            if (layout.whole(own).hactive == request.width && own.vactive == request.height &&
                accepts_rate(static_cast<int>(std::lround(own.refresh_hz())))) {
                force(layout.whole(own), "edid", text_ + ", which selects the EDID's timing");
                return true;
            }
        }
        for (const NamedMode& named : edid.named_modes) {
            if (named.hactive == request.width && named.vactive == request.height &&
                accepts_rate(named.refresh_hz)) {
                claims_.unclear(location_, text_ + " selects a standard mode that the EDID "
                                                   "names without giving its timing; judge the "
                                                   "booted unit with `panelcheck --once`");
                return true;
            }
        }
        return false;
    }

    // `kernel_table` is that of the driver which a board would usually take for it, or null.
    bool pick_from(const Panel& table, const Panel* kernel_table, const Target& target) {
        const std::vector<int> rates = nominal_rates_hz(table);
        const auto rate =
            std::find_if(rates.begin(), rates.end(), [&](int hz) { return accepts_rate(hz); });
        const bool has_size =
            Target{.table = &table}.has_size(mode_.request.width, mode_.request.height);
        if (rate == rates.end() || (states_size(table) && !has_size)) {
            return false;
        }
        const std::vector<Timing> typical = typical_timings(table, *rate);
        const auto keeps_table = [&](const Timing& timing) {
            return target.keeps_table != nullptr && target.keeps_table(timing, table);
        };
        if (kernel_table != nullptr && kernel_table->kernel &&
            std::ranges::none_of(kernel_table->kernel->modes,
                                 [&](const Timing& own) { return selects(own); })) {
            claims_.unclear(location_, text_ + " selects no mode of " + kernel_table->source +
                                           ", which would then compute a timing; check it "
                                           "together with the board's device tree");
        } else if (const auto timing = std::ranges::find_if(typical, keeps_table);
                   timing != typical.end()) {
            force(*timing, "typical",
                  text_ + ", which selects the panel's own timing; the datasheet's "
                          "typical values stand in for it");
        } else {
            claims_.unclear(location_, text_ + " may select the panel's own timing, which the "
                                               "table does not give; try --edid");
        }
        return true;
    }

    void compute() {
        auto timing =
            mode_.cvt ? cvt_timing(mode_.request, mode_.reduced) : gtf_timing(mode_.request);
        if (!timing) {
            claims_.invalid(location_, text_ + " asks for a size or rate that no display has");
            return;
        }
        // The formulas count in cells of 8 pixels, and the kernel corrects this one size
        // afterwards.
        if (mode_.request.width == 1366 && timing->hactive == 1368 && timing->vactive == 768) {
            timing->hactive = 1366;
            --timing->hsync_start;
            --timing->hsync_end;
        }
        if (!mode_.cvt) {
            force(*timing, "gtf", text_ + ", computed with GTF");
        } else if (mode_.reduced) {
            force(*timing, "cvt-reduced", text_ + ", computed with reduced CVT");
        } else {
            force(*timing, "cvt", text_ + ", computed with CVT");
        }
    }

private:
    void force(const Timing& timing, const char* basis, const std::string& detail) {
        claims_.add(location_, is_one_of_several_ ? ForcedTiming{{timing, basis, "", detail},
                                                                 std::string(kernel_decides),
                                                                 text_}
                                                  : ForcedTiming{{timing, basis, "", detail}});
    }

    [[nodiscard]] bool accepts_rate(int hz) const { return mode_.refresh_hz.value_or(hz) == hz; }

    VideoMode mode_;
    Origin location_;
    std::string text_;
    Claims& claims_;
    bool is_one_of_several_ = false;
};

// Without the connector's name and the named options.
std::string_view mode_text_of(const Parameter& option) {
    const std::string_view text = std::string_view(option.value).substr(option.value.find(':') + 1);
    return text.substr(0, text.find(','));
}

bool switches_off(const Parameter& option) {
    return parse_video_mode(mode_text_of(option)).switches_off || mode_text_of(option) == "d";
}

// Vendors' kernels take "video=mxcfb0:dev=ldb,1366x768M@75" and the like, by rules of their own.
bool may_be_for_a_vendors_driver(const Parameter& option, const Target& target) {
    const std::string text = ascii_lower(option.value);
    const auto words = split_words(text, ":,=@");
    const auto has = [&](std::string_view list) {
        return std::ranges::any_of(words,
                                   [&](std::string_view word) { return is_among(word, list); });
    };
    return !words.empty() && !is_output_name(words.front()) &&
           (target.connectors.names_a_port() || !has("hdmi vga")) &&
           !has("off efifb vesafb uvesafb simplefb hyperv_fb vfb") &&
           (has("dev") || holds_any(text, "clk clock") ||
            std::ranges::any_of(words,
                                [](std::string_view word) { return size_in(word).has_value(); }));
}

void read_video_option(const Parameter& option, const Target& target, Claims& claims) {
    if (option.value.find('$') != std::string::npos) {
        return claims.unclear(option.location,
                              quoted_option("video", option.value) +
                                  " depends on a variable that is not known; write it out");
    }
    const std::string_view text = mode_text_of(option);
    if (text.empty() || text.front() < '0' || text.front() > '9') {
        // Only a switch such as "e", an option such as "rotate=90", or a driver's name.
        return claims.no_effect(option.location, "it asks for no mode");
    }
    const VideoMode mode = parse_video_mode(text);
    if (mode.is_ignored || mode.is_mistyped) {
        claims.invalid(
            option.location,
            quoted_option("video", option.value) +
                " is not <x>x<y>[M][R][-<bpp>][@<whole Hz>][i][m][e|D|d], so the kernel " +
                (mode.is_ignored ? "ignores it" : "takes only what stands before the mistake"));
    }
    if (mode.is_ignored || mode.switches_off) {
        return mode.is_ignored ? void()
                               : claims.no_effect(option.location, "it switches the connector off");
    }
    VideoSetting setting(mode, option, claims);
    const Panel* const table = target.table;
    if (target.tree_modes.size() > 1) {
        return setting.pick_for_each(target.tree_modes);
    }
    bool is_own = !target.tree_modes.empty() && setting.pick_from(target.tree_modes.front());
    if (!is_own && target.edid && !target.edid->timings.empty()) {
        is_own = setting.pick_from(*target.edid);
    } else if (target.tree_modes.empty() && table != nullptr && table->kernel) {
        is_own = setting.pick_from(table->kernel->modes);
    } else if (target.tree_modes.empty() && table != nullptr) {
        is_own = setting.pick_from(*table,
                                   target.has_edid() || target.panels == nullptr
                                       ? nullptr
                                       : target.panels->kernel_table(*table),
                                   target);
    }
    if (!is_own) {
        setting.compute();
    }
}

} // namespace

Claims read_video_options(const std::vector<Parameter>& options, const Target& target) {
    Claims claims;
    if (!is_reader_on("video_option")) {
        return claims;
    }
    // For each connector the last option wins. One without a name serves those that have none.
    std::map<std::string, const Parameter*> by_connector;
    const Parameter* for_all = nullptr;
    for (const Parameter& option : options) {
        const std::size_t colon = option.value.find(':');
        const std::string connector = option.value.substr(0, colon);
        if (colon == std::string::npos || target.connectors.has(connector)) {
            const Parameter*& last = colon == std::string::npos ? for_all : by_connector[connector];
            if (const Parameter* const earlier = std::exchange(last, &option)) {
                claims.no_effect(earlier->location, later_one_wins);
            }
        } else if (target.connectors.resembles(connector)) {
            claims.note(option.location, quoted_option("video", option.value) +
                                             " has no effect: the kernel's names for "
                                             "connectors are spelt like eDP-1");
        } else if (target.connectors.named_count() == 0 && connector.starts_with("Unknown-")) {
            claims.add(option.location,
                       Condition{"a connector of no known type may be the panel's; "
                                 "name the panel's with --connector"});
            read_video_option(option, target, claims);
        } else if (connector.find('$') != std::string::npos) {
            read_video_option(option, target, claims);
        } else if (may_be_for_a_vendors_driver(option, target)) {
            claims.unclear(option.location,
                           quoted_option("video", option.value) +
                               " names no DRM connector, and a vendor's kernel may make "
                               "a timing of it; judge the booted unit with `panelcheck --once`");
        } else {
            claims.no_effect(option.location, for_another_output);
        }
    }
    for (const auto& [connector, option] : by_connector) {
        read_video_option(*option, target, claims);
    }
    // A connector that has its own option, and is not switched off by it, is taken for the panel.
    const auto is_settled = [&](const auto& item) {
        return target.connectors.named_count() > 0 || !switches_off(*item.second);
    };
    const auto settled = static_cast<std::size_t>(std::ranges::count_if(by_connector, is_settled));
    if (for_all != nullptr && settled < std::max<std::size_t>(target.connectors.named_count(), 1)) {
        read_video_option(*for_all, target, claims);
    } else if (for_all != nullptr) {
        claims.no_effect(for_all->location, "the panel's connector has an option of its own");
    }
    return claims;
}

} // namespace panelcheck
