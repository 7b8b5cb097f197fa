#include "edid/ranges.hpp"

#include <algorithm>

namespace panelcheck::edid_layout {
namespace {

// A panel may give one range for each of its clocks, and works in any of them.
void widen(Edid& edid, const RangeLimits& range, bool is_for_variable_refresh) {
    // i915 and amdgpu both want more than this.
    constexpr int least_span_hz = 10;
    edid.claims_variable_refresh |= is_for_variable_refresh && range.min_refresh_hz > 0 &&
                                    range.max_refresh_hz - range.min_refresh_hz > least_span_hz;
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
    constexpr std::size_t rate_offset_flags = 4;
    constexpr std::size_t min_vertical_rate = 5;
    constexpr std::size_t max_vertical_rate = 6;
    constexpr std::size_t max_pixel_clock = 9; // in 10 MHz
    constexpr std::size_t timing_support = 10;
    constexpr int limits_only = 1;
    constexpr int continuous_frequency = 0x01;
    // The offsets of 255 Hz exist only from revision 4 on. In bits 1-0 of the flags, 2 gives one to
    // the greatest vertical rate, and 3 to the least as well.
    const int offsets =
        base_block[base_offset::revision] >= 4 ? descriptor[rate_offset_flags] & 0x03 : 0;
    const int clock = descriptor[max_pixel_clock];
    widen(edid,
          {.min_refresh_hz = descriptor[min_vertical_rate] + (offsets == 0x03 ? 255 : 0),
           .max_refresh_hz = descriptor[max_vertical_rate] + (offsets >= 0x02 ? 255 : 0),
           .max_clock_khz = clock == 0xff ? 0 : clock * 10'000},
          base_block[base_offset::revision] >= 4 && descriptor[timing_support] == limits_only &&
              (base_block[base_offset::features] & continuous_frequency) != 0);
}

// The offsets count from the payload, so they are 3 less than those from the data block's tag.
void add_displayid_ranges(const DataBlock& data, Edid& edid) {
    const View d = data.payload;
    if (data.tag == displayid_data_tag::timing_range && d.size() >= 15) {
        // DisplayID 1.3, Video Timing Range Limits, of 15 bytes.
        constexpr std::size_t max_pixel_clock = 3; // in 10 kHz
        constexpr std::size_t min_refresh_rate = 10;
        constexpr std::size_t max_refresh_rate = 11;
        widen(edid,
              {d[min_refresh_rate], d[max_refresh_rate],
               displayid_value(d, max_pixel_clock, 24) * 10},
              false);
    } else if (data.tag == displayid_data_tag::dynamic_timing_range && d.size() >= 9) {
        // DisplayID 2.0, Dynamic Video Timing Range Limits, of 9 bytes.
        constexpr std::size_t max_pixel_clock = 3; // in kHz
        constexpr std::size_t min_refresh_rate = 6;
        constexpr std::size_t max_refresh_rate = 7;
        constexpr std::size_t flags = 8; // from revision 1 on, with bits 9-8 of that rate
        const int high_rate_bits = (data.revision & 0x07) >= 1 ? d[flags] & 0x03 : 0;
        widen(edid,
              {d[min_refresh_rate], d[max_refresh_rate] | high_rate_bits << 8,
               displayid_value(d, max_pixel_clock, 24)},
              true);
    } else if (data.tag == displayid_data_tag::adaptive_sync) {
        // DisplayID 2.1, Adaptive-Sync. These offsets count from each descriptor.
        constexpr std::size_t least_descriptor_bytes = 6;
        constexpr std::size_t min_refresh_rate = 2;
        constexpr std::size_t max_refresh_rate = 3;
        for (const View range : displayid_descriptors(data, least_descriptor_bytes)) {
            widen(edid, {range[min_refresh_rate], displayid_value(range, max_refresh_rate, 10)},
                  true);
        }
    }
}

} // namespace panelcheck::edid_layout
