#include "panelcheck/edid/writing.hpp"

#include "panelcheck/edid/timings.hpp"

#include <algorithm>
#include <stdexcept>

namespace panelcheck {
namespace {

using namespace edid_layout;

constexpr std::size_t first_descriptor_offset = 54;

void append(Bytes& bytes, std::initializer_list<int> values) {
    for (const int value : values) {
        bytes.push_back(static_cast<std::uint8_t>(value));
    }
}

void seal(std::span<std::uint8_t> bytes) {
    bytes.back() = static_cast<std::uint8_t>(bytes.back() - byte_sum(bytes));
}

int is_positive(Polarity polarity) {
    return polarity == Polarity::positive ? 1 : 0;
}

// E-EDID 1.4, section 3.10.2, with the picture's size in mm from `model`. Figures may overflow.
Bytes detailed_descriptor(const Timing& t, View model) {
    const int clock = t.clock_khz / clock_slack_khz;
    const int hfront = t.hsync_start - t.hactive;
    const int hsync = t.hsync_end - t.hsync_start;
    const int vfront = t.vsync_start - t.vactive;
    const int vsync = t.vsync_end - t.vsync_start;
    constexpr int separate_digital_sync = 0x18;
    Bytes bytes;
    append(bytes,
           {clock, clock >> 8, t.hactive, t.hblank(), t.hactive >> 8 << 4 | t.hblank() >> 8});
    append(bytes, {t.vactive, t.vblank(), t.vactive >> 8 << 4 | t.vblank() >> 8});
    append(bytes, {hfront, hsync, vfront << 4 | (vsync & 0x0f),
                   hfront >> 8 << 6 | hsync >> 8 << 4 | vfront >> 4 << 2 | vsync >> 4});
    append(bytes, {model[12], model[13], model[14], 0, 0,
                   separate_digital_sync | is_positive(t.vsync_polarity) << 2 |
                       is_positive(t.hsync_polarity) << 1});
    return bytes;
}

bool is_timing(View descriptor) {
    return descriptor[0] != 0 || descriptor[1] != 0;
}

// Timings stand before the other descriptors, and the first of them is the preferred one.
bool add_to_base_block(Bytes& edid, const Timing& timing) {
    const std::vector<View> descriptors = base_descriptors(block_at(edid, 0));
    const auto unused = std::ranges::find_if(descriptors, [](View descriptor) {
        constexpr std::uint8_t dummy_tag = 0x10;
        return !is_timing(descriptor) && (descriptor[3] == dummy_tag || is_padding(descriptor));
    });
    const Bytes added = detailed_descriptor(timing, descriptors.front());
    if (unused == descriptors.end() || !is_timing(descriptors.front()) ||
        detailed_timing(added) != timing) {
        return false;
    }
    Bytes all;
    bool is_added = false;
    for (auto descriptor = descriptors.begin(); descriptor != descriptors.end(); ++descriptor) {
        if (!is_added && !is_timing(*descriptor)) {
            all.insert(all.end(), added.begin(), added.end());
            is_added = true;
        }
        if (descriptor != unused) {
            all.insert(all.end(), descriptor->begin(), descriptor->end());
        }
    }
    std::ranges::copy(all, edid.begin() + first_descriptor_offset);
    return true;
}

// An extension section with one timing. A CTA-861 block would also change how drivers send colour.
Bytes displayid_block(const Timing& t, bool is_version_2) {
    constexpr int section_bytes = 121;
    constexpr int undefined_aspect = 0x08;
    const int clock = t.clock_khz / (is_version_2 ? 1 : clock_slack_khz) - 1;
    Bytes block;
    append(block, {displayid_tag, is_version_2 ? 0x20 : 0x13, section_bytes, 0, 0});
    append(block, {is_version_2 ? 0x22 : 0x03, is_version_2 ? 0 : 1, displayid_timing_bytes});
    append(block, {clock, clock >> 8, clock >> 16, undefined_aspect});
    for (const int count :
         {t.hactive, t.hblank(), t.hsync_start - t.hactive + (is_positive(t.hsync_polarity) << 15),
          t.hsync_end - t.hsync_start, t.vactive, t.vblank(),
          t.vsync_start - t.vactive + (is_positive(t.vsync_polarity) << 15),
          t.vsync_end - t.vsync_start}) {
        append(block, {count - 1, (count - 1) >> 8});
    }
    block.resize(edid_block_bytes);
    seal(std::span(block).subspan(1, edid_block_bytes - 2));
    seal(block);
    return block;
}

} // namespace

Timing as_edid_holds(Timing timing) {
    timing.clock_khz = (timing.clock_khz + clock_slack_khz / 2) / clock_slack_khz * clock_slack_khz;
    return timing;
}

Bytes with_timing_added(const Bytes& original, const Timing& timing) {
    const auto before = parse_edid(original);
    if (!before) {
        throw std::invalid_argument("there is no EDID to add the timing to");
    }
    for (const Fact& damage : before->damage) {
        if (may_cost_timings(damage)) {
            throw std::invalid_argument(damage.message + "; an override would make that last");
        }
    }
    // The kernel wants exactly the blocks that are counted, and an EEPROM dump may have more.
    Bytes edid(edid_header.begin(), edid_header.end());
    edid.insert(edid.end(), original.begin() + edid_header.size(),
                original.begin() + edid_block_bytes);
    bool has_displayid_2 = false;
    for (std::size_t index = 1; index < original.size() / edid_block_bytes; ++index) {
        const View block = block_at(original, index);
        if (starts_with_header(block)) {
            break;
        }
        if (index <= original[extension_count_offset] ||
            (byte_sum(block) == 0 && (block[0] == cta_tag || block[0] == displayid_tag))) {
            edid.insert(edid.end(), block.begin(), block.end());
            has_displayid_2 |= block[0] == displayid_tag && block[1] >= 0x20;
        }
    }
    const bool is_there = is_advertised(timing, parse_edid(edid).value_or(Edid{}));
    if (!is_there && !add_to_base_block(edid, timing)) {
        const Bytes block = displayid_block(timing, has_displayid_2);
        edid.insert(edid.end(), block.begin(), block.end());
    }
    edid[extension_count_offset] = static_cast<std::uint8_t>(edid.size() / edid_block_bytes - 1);
    seal(std::span(edid).first(edid_block_bytes));
    const auto after = parse_edid(edid);
    if (edid.size() > max_edid_bytes || !after || !is_advertised(timing, *after)) {
        throw std::invalid_argument("an EDID cannot hold " + modeline_figures(timing));
    }
    return edid;
}

} // namespace panelcheck
