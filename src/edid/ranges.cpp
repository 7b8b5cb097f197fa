#include "panelcheck/edid/ranges.hpp"

#include <algorithm>

namespace panelcheck::edid_layout {
namespace {

// A panel may give one range for each of its clocks, and works in any of them.
void widen(Edid& edid, const RangeLimits& range) {
    RangeLimits& limits = edid.limits ? *edid.limits : edid.limits.emplace();
    if (range.min_refresh_hz > 0 &&
        (limits.min_refresh_hz == 0 || range.min_refresh_hz < limits.min_refresh_hz)) {
        limits.min_refresh_hz = range.min_refresh_hz;
    }
    limits.max_refresh_hz = std::max(limits.max_refresh_hz, range.max_refresh_hz);
    limits.max_clock_khz = std::max(limits.max_clock_khz, range.max_clock_khz);
}

} // namespace

void add_base_range(View descriptor, View base_block, Edid& edid) {
    // The offsets of 255 Hz exist only from revision 4 on.
    const int offsets = base_block[19] >= 4 ? descriptor[4] & 0x03 : 0;
    widen(edid, {.min_refresh_hz = descriptor[5] + (offsets == 0x03 ? 255 : 0),
                 .max_refresh_hz = descriptor[6] + (offsets >= 0x02 ? 255 : 0),
                 .max_clock_khz = descriptor[9] == 0xff ? 0 : descriptor[9] * 10'000});
}

void add_displayid_ranges(const DataBlock& data, Edid& edid) {
    constexpr std::uint8_t version_1_range_tag = 0x09;
    constexpr std::uint8_t dynamic_range_tag = 0x25;
    constexpr std::uint8_t adaptive_sync_tag = 0x2b;
    const View d = data.payload;
    if (data.tag == version_1_range_tag && d.size() >= 15) {
        widen(edid, {d[10], d[11], displayid_figure(d, 3, 24) * 10});
    } else if (data.tag == dynamic_range_tag && d.size() >= 9) {
        const int high_rate_bits = (data.revision & 0x07) >= 1 ? d[8] & 0x03 : 0;
        widen(edid, {d[6], d[7] | high_rate_bits << 8, displayid_figure(d, 3, 24)});
    } else if (data.tag == adaptive_sync_tag) {
        for (const View range : displayid_descriptors(data, 6)) {
            widen(edid, {range[2], displayid_figure(range, 3, 10)});
        }
    }
}

} // namespace panelcheck::edid_layout
