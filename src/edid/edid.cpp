// Reads an EDID's timings, ranges and texts, and notes the damage for which Linux would drop or
// repair a timing. layout.hpp has the offsets and names the specifications.

#include "panelcheck/edid/edid.hpp"

#include "edid/ranges.hpp"
#include "edid/timings.hpp"
#include "panelcheck/base/text.hpp"
#include "panelcheck/edid/mso.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace panelcheck {
namespace {

using namespace edid_layout;

// The kernel drops smaller sizes, and edid-decode takes slower clocks for misplaced data.
constexpr int least_usable_size = 64;
constexpr int least_usable_clock_khz = 10'000;

// E-EDID 1.4, section 3.4: three letters of five bits each, high byte first, with 1 for "A". The
// product code has its low byte first.
std::string read_id(View block) {
    std::string id;
    const int maker =
        block[base_offset::manufacturer_name] << 8 | block[base_offset::manufacturer_name + 1];
    for (const int shift : {10, 5, 0}) {
        id += static_cast<char>('@' + (maker >> shift & 0x1f));
    }
    const int product =
        block[base_offset::product_code] | (block[base_offset::product_code + 1] << 8);
    for (const int shift : {12, 8, 4, 0}) {
        id += "0123456789ABCDEF"[product >> shift & 0xf];
    }
    return id;
}

// E-EDID 1.4, section 3.6.1: a digital input has its depth in bits 6-4. Earlier revisions have
// none.
int read_bits_per_colour(View base) {
    const int input = base[base_offset::video_input];
    const int code = input >> 4 & 0x07;
    const bool is_stated = base[base_offset::revision] >= 4 && input >= 0x80 && code % 7 != 0;
    return is_stated ? 4 + 2 * code : 0;
}

void add_text(View bytes, Edid& edid) {
    const auto is_text = [](std::uint8_t byte) { return byte >= 0x20 && byte < 0x7f; };
    for (auto start = bytes.begin(); start != bytes.end();) {
        const auto end = std::find_if_not(start, bytes.end(), is_text);
        const std::string piece(start, end);
        if (const auto text = trim(piece); !text.empty()) {
            edid.text.emplace_back(text);
        }
        start = std::find_if(end, bytes.end(), is_text);
    }
}

// `flaw` is what makes the kernel drop the timing, if anything does.
void add_timing(const Timing& timing, std::size_t block_index, Edid& edid,
                std::string_view flaw = {}) {
    const int longest =
        std::max({timing.htotal, timing.hsync_end, timing.vtotal, timing.vsync_end});
    if (std::min(timing.hactive, timing.vactive) < least_usable_size ||
        longest > max_timing_count || timing.clock_khz < least_usable_clock_khz ||
        timing.clock_khz > max_clock_khz) {
        edid.damage.push_back(
            {"edid-descriptor",
             fmt::format("EDID block {} has a descriptor that is no usable timing ({}x{} at {} "
                         "MHz); it is ignored",
                         block_index, timing.hactive, timing.vactive,
                         short_number(timing.clock_khz / 1000.0))});
        return;
    }
    if (!flaw.empty()) {
        edid.damage.push_back(
            {"edid-descriptor", fmt::format("the EDID's {} has {}, so the kernel does not list it",
                                            size_and_rate(timing), flaw)});
        edid.dropped_timings.push_back(timing);
        return;
    }
    if (timing.hsync_end > timing.htotal || timing.vsync_end > timing.vtotal) {
        edid.damage.push_back(
            {"edid-sync-overrun", fmt::format("in the EDID's {}, sync ends after the total; the "
                                              "kernel repairs that",
                                              size_and_rate(timing))});
    }
    edid.timings.push_back(timing);
}

void add_detailed_timing(View descriptor, std::size_t block_index, Edid& edid) {
    const Timing timing = detailed_timing(descriptor);
    std::string_view flaw;
    if ((descriptor[timing_flags::offset] & timing_flags::stereo) != 0) {
        flaw = "the stereo flag";
    } else if (timing.hsync_end == timing.hsync_start || timing.vsync_end == timing.vsync_start) {
        flaw = "a sync width of 0";
    }
    add_timing(timing, block_index, edid, flaw);
}

void read_descriptors(const std::vector<View>& descriptors, View base, std::size_t block_index,
                      Edid& edid) {
    for (const View descriptor : descriptors) {
        const std::uint8_t tag = descriptor[display_descriptor::tag_offset];
        if (is_timing(descriptor)) {
            add_detailed_timing(descriptor, block_index, edid);
        } else if (block_index > 0) {
            return; // a CTA-861 block has only padding after its timings
        } else if (tag == display_descriptor::product_name_tag ||
                   tag == display_descriptor::data_string_tag) {
            add_text(descriptor.subspan(display_descriptor::data_offset), edid);
        } else if (tag == display_descriptor::range_limits_tag) {
            add_base_range(descriptor, base, edid);
        }
    }
}

void read_cta(View block, View base, std::size_t block_index, Edid& edid) {
    constexpr std::uint8_t video_tag = 2; // CTA-861-H, section 7.5.1: Video Data Block
    read_descriptors(cta_descriptors(block), base, block_index, edid);
    for (const DataBlock& data : cta_data_blocks(block)) {
        if (data.tag == video_tag) {
            add_cta_named_modes(data.payload, edid.named_modes);
        }
    }
}

// struct displayid_vesa_vendor_specific_block, which starts with VESA's OUI, 3A-02-92.
void read_vesa_mso(View payload, Edid& edid) {
    constexpr std::size_t mso_offset = 4;
    constexpr int mode_mask = 0x60;    // DISPLAYID_VESA_MSO_MODE
    constexpr int overlap_mask = 0x0f; // DISPLAYID_VESA_MSO_OVERLAP
    constexpr int most_overlap_pixels = 8;
    const bool is_vesa = payload.size() > mso_offset && payload[0] == 0x3a && payload[1] == 0x02 &&
                         payload[2] == 0x92;
    if (is_vesa && (payload[mso_offset] & mode_mask) != 0) {
        edid.declares_mso = true;
        edid.mso_overlap_pixels = std::min(payload[mso_offset] & overlap_mask, most_overlap_pixels);
    }
}

void read_displayid(View block, std::size_t block_index, Edid& edid) {
    namespace tag = displayid_data_tag;
    const View section = displayid_section(block);
    const bool is_sound = !section.empty() && byte_sum(section) == 0;
    if (!is_sound) {
        edid.damage.push_back(
            {"displayid-checksum",
             fmt::format("the DisplayID section in EDID block {} has a wrong {}, so the kernel "
                         "may drop its timings",
                         block_index, section.empty() ? "length" : "checksum")});
    }
    for (const DataBlock& data : displayid_data_blocks(block)) {
        if (data.tag == tag::vendor_specific_2) {
            read_vesa_mso(data.payload, edid);
        } else if (data.tag == tag::type_1_timing || data.tag == tag::type_7_timing) {
            for (const View descriptor : displayid_descriptors(data, displayid_timing_bytes)) {
                const Timing timing =
                    displayid_timing(descriptor, data.tag == tag::type_1_timing ? 10 : 1);
                // An override's section names a product, and so must repeat the preferred timing.
                const bool is_repeat = data.tag == tag::type_1_timing &&
                                       block[displayid_offset::product_type] != 0 &&
                                       !edid.timings.empty() && timing == edid.timings.front();
                if (!is_repeat) {
                    add_timing(timing, block_index, edid);
                }
            }
        } else if (data.tag == tag::type_9_timing || data.tag == tag::type_10_timing) {
            for (const View descriptor : displayid_descriptors(data, displayid_formula_bytes)) {
                if (const auto [mode, timing] = displayid_formula_timing(descriptor); timing) {
                    add_timing(*timing, block_index, edid);
                    edid.formula_timings.push_back(*timing);
                } else {
                    edid.named_modes.push_back(mode);
                }
            }
        } else if (is_sound) { // a damaged limit must not fail a mode
            add_displayid_ranges(data, edid);
        }
    }
}

void check_sum(View block, std::size_t block_index, Edid& edid) {
    if (byte_sum(block) != 0) {
        edid.damage.push_back(
            {"edid-checksum",
             fmt::format("EDID block {} has a wrong checksum, so the kernel may drop its timings",
                         block_index)});
    }
}

void read_extensions(View bytes, Edid& edid) {
    const View base = block_at(bytes, 0);
    const std::size_t counted = base[extension_count_offset];
    std::size_t present = 0;
    std::size_t uncounted = 0;
    for (std::size_t index = 1; index < bytes.size() / edid_block_bytes; ++index) {
        const View block = block_at(bytes, index);
        if (std::equal(block.begin(), block.end(), base.begin())) {
            break; // a small EEPROM repeats itself
        }
        if (is_padding(block)) {
            continue;
        }
        if (index <= counted) {
            ++present;
            check_sum(block, index, edid);
        } else if (byte_sum(block) == 0) {
            ++uncounted;
        } else {
            continue;
        }
        if (block[0] == cta_tag) {
            read_cta(block, base, index, edid);
        } else if (block[0] == displayid_tag) {
            read_displayid(block, index, edid);
        }
    }
    if (present < counted) {
        edid.damage.push_back(
            {"edid-missing-block",
             fmt::format("the EDID counts {} extension block(s) but has {}, so timings may be "
                         "missing",
                         counted, present)});
    }
    if (uncounted > 0) {
        edid.damage.push_back(
            {"edid-extra-block",
             fmt::format("the EDID has {} block(s) more than it counts", uncounted)});
    }
}

// Where sync ends after the total, Linux 6.1 grows the total; 6.12 shortens the sync.
bool is_total_or_repair(int total, int advertised_total, int advertised_sync_end) {
    return total == advertised_total ||
           (advertised_sync_end > advertised_total && total == advertised_sync_end + 1);
}

} // namespace

std::vector<std::string> distinct_texts(const Edid& edid) {
    std::vector<std::string> distinct;
    for (const std::string& text : edid.text) {
        if (std::ranges::count(distinct, text) == 0) {
            distinct.push_back(text);
        }
    }
    return distinct;
}

bool is_variant_of(const Timing& timing, const Timing& own, double clock_slack_ratio) {
    return timing.same_size(own) && timing.same_scan(own) && timing.vscan <= 1 &&
           std::abs(timing.clock_khz - own.clock_khz) <=
               clock_slack_khz + own.clock_khz * clock_slack_ratio &&
           is_total_or_repair(timing.htotal, own.htotal, own.hsync_end) &&
           is_total_or_repair(timing.vtotal, own.vtotal, own.vsync_end);
}

bool is_advertised(const Timing& timing, const Edid& edid, double clock_slack_ratio) {
    // Programs round a formula's clock in different ways, within CVT's step.
    constexpr double cvt_step_khz = 250;
    return std::ranges::any_of(edid.timings, [&](const Timing& own) {
        const bool is_formula = std::ranges::count(edid.formula_timings, own) > 0;
        return is_variant_of(timing, own,
                             clock_slack_ratio + (is_formula ? cvt_step_khz / own.clock_khz : 0));
    });
}

std::optional<Timing> advertised_timing(const SizeAndRate& shown, const Edid& edid) {
    const MsoLayout layout =
        edid.declares_mso ? mso_layout(edid, shown.hactive, shown.vactive).value_or(MsoLayout{})
                          : MsoLayout{};
    const auto distance = [&](const Timing& timing) {
        return std::abs(timing.refresh_hz() - shown.refresh_hz);
    };
    std::optional<Timing> nearest;
    for (const Timing& segment : edid.timings) {
        // Where sync ends after the total, Linux 6.1 grows the total, which lowers the rate.
        const Timing own = layout.whole(segment);
        Timing repaired = own;
        repaired.htotal = own.hsync_end > own.htotal ? own.hsync_end + 1 : own.htotal;
        repaired.vtotal = own.vsync_end > own.vtotal ? own.vsync_end + 1 : own.vtotal;
        for (const Timing& variant : {own, repaired}) {
            if (shown.shows(size_and_rate_of(variant)) &&
                (!nearest || distance(variant) < distance(*nearest))) {
                nearest = variant;
            }
        }
    }
    return nearest;
}

bool is_named_by(const SizeAndRate& shown, const Edid& edid) {
    return std::ranges::any_of(edid.named_modes, [&](const NamedMode& mode) {
        return mode.hactive == shown.hactive && mode.vactive == shown.vactive &&
               mode.interlace == shown.interlace &&
               std::abs(shown.refresh_hz - mode.refresh_hz) < 1;
    });
}

std::optional<Edid> parse_edid(std::span<const std::uint8_t> bytes) {
    if (bytes.size() < edid_block_bytes || !starts_with_header(bytes)) {
        return std::nullopt;
    }
    const View base = block_at(bytes, 0);
    Edid edid;
    edid.id = read_id(base);
    edid.bits_per_colour = read_bits_per_colour(base);
    edid.text.reserve(3);
    edid.timings.reserve(2);
    check_sum(base, 0, edid);
    if (const int version = base[base_offset::version]; version != 1) {
        edid.damage.push_back(
            {"edid-version",
             fmt::format("the EDID has version {}, and Linux takes only version 1", version)});
    }
    read_descriptors(base_descriptors(base), base, 0, edid);
    add_base_named_modes(base, edid.named_modes);
    read_extensions(bytes.first(std::min(bytes.size(), max_edid_bytes)), edid);
    return edid;
}

} // namespace panelcheck
