#include "panelcheck/timing/named_values.hpp"

#include "panelcheck/base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace panelcheck {
namespace {

// What follows the clock, for each axis.
enum class Layout : std::uint8_t {
    lengths,  // the picture, the front porch, sync, the back porch
    edges,    // where each of those ends
    sums,     // the picture, sync, sync with the back porch, the total
    firmware, // a Raspberry Pi's sixteen values, in its own order
};

struct NamingScheme {
    std::string_view names; // nine; or three, where each axis is a list; or one for all
    Layout layout;
    double clock_unit_hz; // 0 for a period in picoseconds
    Use use = Use::setting;
};

constexpr auto schemes = std::to_array<NamingScheme>({
    // A device tree, and a Raspberry Pi's parameters for one.
    {"clock-frequency hactive hfront-porch hsync-len hback-porch "
     "vactive vfront-porch vsync-len vback-porch",
     Layout::lengths, 1},
    {"clock-frequency hactive hfp hsync hbp vactive vfp vsync vbp", Layout::lengths, 1},
    // Linux's display_timing, fb_videomode and drm_display_mode.
    {"pixelclock hactive hfront_porch hsync_len hback_porch "
     "vactive vfront_porch vsync_len vback_porch",
     Layout::lengths, 1},
    {"pixclock xres right_margin hsync_len left_margin yres lower_margin vsync_len upper_margin",
     Layout::lengths, 0},
    {"clock hdisplay hsync_start hsync_end htotal vdisplay vsync_start vsync_end vtotal",
     Layout::edges, 1e3},
    // Allwinner's own trees.
    {"lcd_dclk_freq lcd_x lcd_hspw lcd_hbp lcd_ht lcd_y lcd_vspw lcd_vbp lcd_vt", Layout::sums,
     1e6},
    {"dpi_timings", Layout::firmware, 1},
    {"hdmi_timings", Layout::firmware, 1, Use::listed},
    // hwinfo --monitor, and two generations of Rockchip's summary in debugfs.
    {"frequencies horizontal vertical", Layout::edges, 1e6, Use::listed},
    {"real_clk h v", Layout::edges, 1e3, Use::in_use},
    {"real_dclk h v", Layout::edges, 1e3, Use::in_use},
});

constexpr std::size_t firmware_values = 16;
constexpr std::size_t firmware_rate_index = 13;
constexpr std::size_t firmware_interlace_index = 14;
constexpr std::array<std::size_t, 9> firmware_paths{15, 0, 2, 3, 4, 5, 7, 8, 9};

// Other things have these names too.
constexpr std::string_view everyday_names =
    "clock clock-frequency pixelclock pixclock hactive vactive hdisplay vdisplay xres yres lcd_x "
    "lcd_y hsync vsync left_margin right_margin upper_margin lower_margin frequencies horizontal "
    "vertical real_clk real_dclk h v";

struct Switch {
    std::string_view name;
    const char* if_zero;
    const char* otherwise;
};
// Without a switch of its own, sync follows the edge of the pixels.
constexpr auto switches = std::to_array<Switch>({
    {"hsync-active", "hsync-low", "hsync-high"},
    {"vsync-active", "vsync-low", "vsync-high"},
    {"de-active", "de-low", "de-high"},
    {"pixelclk-active", "pixdata-negedge", "pixdata-posedge"},
    {"syncclk-active", "sync-negedge", "sync-posedge"},
});

const std::vector<std::string_view>& names_of(const NamingScheme& scheme) {
    static const auto all = [] {
        std::array<std::vector<std::string_view>, schemes.size()> lists;
        std::ranges::transform(schemes, lists.begin(),
                               [](const NamingScheme& one) { return split_words(one.names); });
        return lists;
    }();
    return all.at(static_cast<std::size_t>(&scheme - schemes.data()));
}

const std::map<std::string, std::size_t, std::less<>>& counts_by_name() {
    static const auto counts = [] {
        std::map<std::string, std::size_t, std::less<>> all{
            {"lcd_used", 1}, {"vrefresh", 1}, {"refresh", 1}};
        for (const Switch& one : switches) {
            all.emplace(one.name, 1);
        }
        for (const NamingScheme& scheme : schemes) {
            const auto& names = names_of(scheme);
            for (std::size_t at = 0; at < names.size(); ++at) {
                all.emplace(names[at], names.size() == 1             ? firmware_values
                                       : names.size() == 3 && at > 0 ? 4
                                                                     : 1);
            }
        }
        return all;
    }();
    return counts;
}

Triple triple_of(const std::vector<double>& values, auto convert) {
    const auto at = [&](std::size_t index) {
        return std::llround(std::clamp(convert(values.at(index)), -1e15, 1e15));
    };
    return values.size() == 3 ? Triple{at(0), at(1), at(2)} : Triple::fixed(at(0));
}

// From an axis's four values, to the lengths of its four parts.
void to_lengths(Layout layout, std::span<Triple, 4> axis) {
    const std::array values{axis[0].typ, axis[1].typ, axis[2].typ, axis[3].typ};
    const auto set = [&](std::int64_t front, std::int64_t sync, std::int64_t back) {
        std::ranges::transform(std::array{front, sync, back}, axis.begin() + 1, Triple::fixed);
    };
    if (layout == Layout::edges) {
        set(values[1] - values[0], values[2] - values[1], values[3] - values[2]);
    } else if (layout == Layout::sums) {
        set(values[3] - values[0] - values[2], values[1], values[2] - values[1]);
    }
}

} // namespace

const std::vector<std::string>& NamedValues::names() {
    static const auto all = [] {
        std::vector<std::string> keys;
        for (const auto& [name, count] : counts_by_name()) {
            keys.push_back(name);
        }
        return keys;
    }();
    return all;
}

std::size_t NamedValues::count_after(std::string_view name) {
    const auto found = counts_by_name().find(name);
    return found != counts_by_name().end() ? found->second : 0;
}

void NamedValues::set(std::string_view name, std::vector<double> values) {
    values_[std::string(name)] = {std::move(values)};
}

void NamedValues::set_unknown(std::string_view name, std::string cause) {
    values_[std::string(name)] = {{}, std::move(cause)};
}

void NamedValues::take_flag(std::string_view word) {
    constexpr auto spellings = std::to_array<std::pair<const char*, std::string_view>>({
        {"hsync-low", "drm_mode_flag_nhsync display_flags_hsync_low"},
        {"hsync-high", "drm_mode_flag_phsync display_flags_hsync_high"},
        {"vsync-low", "drm_mode_flag_nvsync display_flags_vsync_low"},
        {"vsync-high", "drm_mode_flag_pvsync display_flags_vsync_high"},
        {"interlaced",
         "interlaced drm_mode_flag_interlace display_flags_interlaced fb_vmode_interlaced"},
        {"doublescan", "doublescan drm_mode_flag_dblscan display_flags_doublescan fb_vmode_double"},
        {"doubleclk", "doubleclk"},
    });
    constexpr std::size_t shortest_spelling = 9;
    for (const auto& [flag, words] : spellings) {
        if (word.size() >= shortest_spelling && is_among(word, words)) {
            flags_.insert(flag);
        }
    }
}

// The one of whose names it has the greatest share.
std::size_t NamedValues::scheme() const {
    const auto share = [&](const NamingScheme& scheme) {
        const auto& names = names_of(scheme);
        const auto held = std::ranges::count_if(names, [&](auto name) { return has(name); });
        return static_cast<double>(held) / static_cast<double>(names.size());
    };
    return static_cast<std::size_t>(std::ranges::max_element(schemes, {}, share) - schemes.begin());
}

bool NamedValues::is_of_a_timing() const {
    return !values_.empty() &&
           std::ranges::any_of(names_of(schemes.at(scheme())), [&](std::string_view name) {
               return has(name) && !is_among(name, everyday_names);
           });
}

bool NamedValues::has_all_names() const {
    return std::ranges::all_of(names_of(schemes.at(scheme())),
                               [&](std::string_view name) { return has(name); });
}

std::optional<double> NamedValues::first_of(std::string_view name) const {
    const auto found = values_.find(name);
    return found != values_.end() && !found->second.values.empty()
               ? std::optional(found->second.values.front())
               : std::nullopt;
}

bool NamedValues::is_switched_off() const {
    return first_of("lcd_used") == 0;
}

Use NamedValues::use() const {
    return schemes.at(scheme()).use;
}

std::optional<std::string> NamedValues::misstated_rate(const Timing& timing) const {
    constexpr double usual_rounding_ratio = 0.05;
    const auto list = values_.find(schemes.at(scheme()).names);
    const double stated_hz =
        list != values_.end() && list->second.values.size() > firmware_rate_index
            ? list->second.values[firmware_rate_index]
            : first_of(has("vrefresh") ? "vrefresh" : "refresh").value_or(0);
    if (stated_hz <= 0 || std::abs(timing.refresh_hz() / stated_hz - 1) <= usual_rounding_ratio) {
        return std::nullopt;
    }
    return fmt::format("says {} Hz, but its clock and totals give {:.2f} Hz", stated_hz,
                       timing.refresh_hz());
}

// The clock, and four values for each axis. A firmware's list has its interlace as a tenth.
std::vector<Triple> NamedValues::in_order() const {
    const NamingScheme& own = schemes.at(scheme());
    const auto as_it_is = [](double value) { return value; };
    const auto to_hz = [&](double clock) {
        return own.clock_unit_hz > 0 ? clock * own.clock_unit_hz : clock > 0 ? 1e12 / clock : 0;
    };
    std::vector<Triple> triples;
    const std::vector<std::string_view>& names = names_of(own);
    for (std::size_t at = 1; at <= names.size(); ++at) { // the clock last
        if (const std::string_view name = names[at % names.size()]; !has(name)) {
            throw std::invalid_argument(fmt::format("{} is missing", name));
        }
    }
    for (const std::string_view name : names) {
        const auto& [values, why_unknown] = values_.find(name)->second;
        const std::size_t count = count_after(name);
        if (!why_unknown.empty()) {
            throw std::invalid_argument(why_unknown);
        }
        if (count == 1 && values.size() != 1 && values.size() != 3) {
            throw std::invalid_argument(fmt::format("{} must have one cell or three", name));
        }
        if (values.size() < count) {
            throw std::invalid_argument(
                fmt::format("it needs {} values", count == firmware_values ? count + 1 : count));
        }
        const auto add = [&, &given = values](std::size_t index) {
            triples.push_back(triple_of({given[index]}, as_it_is));
        };
        if (count == firmware_values) {
            std::ranges::for_each(firmware_paths, add);
            add(firmware_interlace_index);
        } else if (count > 1) {
            std::ranges::for_each(std::array<std::size_t, 4>{0, 1, 2, 3}, add);
        } else {
            triples.push_back(triples.empty() ? triple_of(values, to_hz)
                                              : triple_of(values, as_it_is));
        }
    }
    return triples;
}

TimingRanges NamedValues::ranges() const {
    const Layout layout = schemes.at(scheme()).layout;
    std::vector<Triple> triples = in_order();
    if (layout == Layout::sums && triples.back().typ >= 2 * triples.at(5).typ) {
        throw std::invalid_argument("lcd_vt is twice the height, and only some chips halve it");
    }
    to_lengths(layout, std::span(triples).subspan<1, 4>());
    to_lengths(layout, std::span(triples).subspan<5, 4>());
    TimingRanges ranges{.flags = flags_};
    for (std::size_t at = 0; at < ranged_quantities.size(); ++at) {
        ranges.values[ranged_quantities.at(at)] = triples[at];
    }
    if (layout == Layout::firmware && triples.back().typ != 0) {
        ranges.flags.insert("interlaced");
    }
    for (const auto& [name, if_zero, otherwise] : switches) {
        const auto found =
            values_.find(name == "syncclk-active" && !has(name) ? "pixelclk-active" : name);
        if (found != values_.end() && !found->second.why_unknown.empty()) {
            throw std::invalid_argument(found->second.why_unknown);
        }
        if (const auto value = found != values_.end() ? first_of(found->first) : std::nullopt) {
            ranges.flags.insert(*value == 0 ? if_zero : otherwise);
        }
    }
    static_cast<void>(ranges.typical()); // it throws for values that make no timing
    return ranges;
}

std::vector<std::string> tree_properties(const TimingRanges& ranges) {
    std::vector<std::string> properties;
    const std::vector<std::string_view>& names = names_of(schemes.front());
    properties.reserve(names.size() + switches.size());
    for (std::size_t at = 0; at < names.size(); ++at) {
        properties.push_back(
            fmt::format("{} = <{}>", names[at], ranges.values[ranged_quantities.at(at)].typ));
    }
    for (const auto& [name, if_zero, otherwise] : switches) {
        const bool is_set = ranges.flags.contains(otherwise);
        const bool is_implied =
            name == "syncclk-active" &&
            ranges.flags.contains(is_set ? "pixdata-posedge" : "pixdata-negedge");
        if ((is_set || ranges.flags.contains(if_zero)) && !is_implied) {
            properties.push_back(fmt::format("{} = <{:d}>", name, is_set));
        }
    }
    if (ranges.flags.contains("doubleclk")) {
        properties.emplace_back("doubleclk");
    }
    return properties;
}

} // namespace panelcheck
