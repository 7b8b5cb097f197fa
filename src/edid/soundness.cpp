// What an EDID that was read may lack, and whether the kernel would load it from a file.

#include "panelcheck/edid/layout.hpp"

#include <algorithm>

namespace panelcheck {

bool may_cost_timings(const Fact& damage) {
    return damage.id == "edid-checksum" || damage.id == "displayid-checksum" ||
           damage.id == "edid-missing-block" || damage.id == "edid-version";
}

std::string_view flaw_in(const Fact& damage) {
    return std::string_view(damage.message).substr(0, damage.message.find(", so "));
}

double fastest_advertised_hz(const Edid& edid) {
    double fastest_hz = 0;
    for (const Timing& timing : edid.timings) {
        fastest_hz = std::max(fastest_hz, timing.refresh_hz());
    }
    for (const NamedMode& mode : edid.named_modes) {
        fastest_hz = std::max<double>(fastest_hz, mode.refresh_hz);
    }
    return fastest_hz;
}

bool lacks_fast_mode(const Edid& edid) {
    // Many 60 Hz panels state a stock range that ends at 75 or 76 Hz.
    constexpr double far_ratio = 1.45;
    if (!edid.limits || edid.timings.empty()) {
        return false;
    }
    const int fastest_khz = std::ranges::max(edid.timings, {}, &Timing::clock_khz).clock_khz;
    const int most_khz = edid.limits->max_clock_khz;
    return edid.limits->max_refresh_hz >= fastest_advertised_hz(edid) * far_ratio &&
           (most_khz == 0 || most_khz >= fastest_khz * far_ratio);
}

bool looks_whole(const Edid& edid) {
    return std::ranges::none_of(edid.damage, may_cost_timings) && !lacks_fast_mode(edid);
}

bool is_short_read_of(const Bytes& edid, const Bytes& whole) {
    return edid.size() >= edid_block_bytes && edid.size() < whole.size() &&
           std::equal(edid.begin(), edid.begin() + edid_layout::extension_count_offset,
                      whole.begin());
}

std::string flaw_as_firmware(const Bytes& file) {
    if (!parse_edid(file)) {
        return "is no binary EDID";
    }
    using namespace edid_layout;
    std::size_t extensions = file.at(extension_count_offset);
    // HDMI's HF-EEODB, first in the first extension, overrides that count. Linux's drm_edid.c has
    // its tags as CTA_DB_EXTENDED_TAG and CTA_EXT_DB_HF_EEODB.
    constexpr std::uint8_t extended_tag = 7;
    constexpr std::uint8_t hf_eeodb_tag = 0x78;
    if (extensions > 0 && file.size() >= 2 * edid_block_bytes &&
        file[edid_block_bytes] == cta_tag) {
        const std::vector<DataBlock> data = cta_data_blocks(block_at(file, 1));
        if (!data.empty() && data[0].tag == extended_tag && data[0].payload.size() >= 2 &&
            data[0].payload[0] == hf_eeodb_tag) {
            extensions = data[0].payload[1];
        }
    }
    if (file.size() != (extensions + 1) * edid_block_bytes) {
        return "is not as long as its EDID says, so the kernel refuses it";
    }
    for (std::size_t index = 0; index <= extensions; ++index) {
        if (const View block = block_at(file, index); block[0] != cta_tag && byte_sum(block) != 0) {
            return "has a wrong checksum, so the kernel refuses it";
        }
    }
    return file[base_offset::version] != 1 ? "is not of version 1, so the kernel refuses it" : "";
}

} // namespace panelcheck
