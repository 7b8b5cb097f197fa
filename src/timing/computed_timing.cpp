#include "panelcheck/timing/computed_timing.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

namespace panelcheck {
namespace {

using Count = std::int64_t;

constexpr Count cell_pixels = 8;
constexpr Count margin_permille = 18;
constexpr Count hsync_percent = 8;
constexpr Count vsync_and_back_us = 550;
constexpr Count second_ns = 1'000'000'000;
// The share of a line that is blank, in 1/100000: 30 %, less 0.3 % for each microsecond of it.
constexpr Count whole_line = 100'000;
constexpr Count blank_share_offset = 30'000;
constexpr Count blank_share_per_us = 300;

struct Axis {
    Count active = 0;
    Count sync_start = 0;
    Count sync_end = 0;
    Count total = 0;
};

Count round_down(Count value, Count step) {
    return value / step * step;
}

Count round_nearest(Count value, Count step) {
    return round_down(value + step / 2, step);
}

Count blanking_for(Count active, Count blank_share) {
    return active * blank_share / (whole_line - blank_share);
}

Count fields_of(const ModeRequest& request) {
    return request.interlace ? 2 : 1;
}

bool is_in_range(const ModeRequest& request) {
    // Faster than this, the fixed time of vertical blanking leaves too little of a field.
    constexpr Count max_field_millihz = 1'500'000;
    constexpr Count min_field_millihz = 1'000;
    const Count field_millihz = request.refresh_millihz * fields_of(request);
    return request.width >= cell_pixels && request.width <= max_timing_count &&
           request.height >= 2 && request.height <= max_timing_count &&
           field_millihz >= min_field_millihz && field_millihz <= max_field_millihz;
}

std::optional<Timing> assemble(Count clock_khz, const Axis& h, const Axis& v) {
    if (clock_khz < 1 || clock_khz > max_clock_khz ||
        std::max({h.total, v.total, h.sync_end, v.sync_end}) > max_timing_count) {
        return std::nullopt;
    }
    const auto narrow = [](Count count) { return static_cast<int>(count); };
    return Timing{narrow(clock_khz), narrow(h.active),   narrow(h.sync_start), narrow(h.sync_end),
                  narrow(h.total),   narrow(v.active),   narrow(v.sync_start), narrow(v.sync_end),
                  narrow(v.total),   Polarity::negative, Polarity::positive};
}

// CVT signals the aspect ratio by the width of vertical sync.
Count cvt_vsync_lines(const ModeRequest& request) {
    struct Aspect {
        int across, down, vsync_lines;
    };
    constexpr std::array<Aspect, 5> aspects{
        {{4, 3, 4}, {16, 9, 5}, {16, 10, 6}, {5, 4, 7}, {15, 9, 7}}};
    constexpr Count other_aspect_lines = 10;
    for (const auto& [across, down, vsync_lines] : aspects) {
        if (request.height % down == 0 && request.height / down * across == request.width) {
            return vsync_lines;
        }
    }
    return other_aspect_lines;
}

// The time of one line, where a field less `blank_us` holds `half_lines`.
Count line_time_ns(const ModeRequest& request, Count blank_us, Count half_lines) {
    const Count field_millihz = request.refresh_millihz * fields_of(request);
    return (second_ns - blank_us * field_millihz) * 2000 / (half_lines * field_millihz);
}

} // namespace

std::optional<Timing> cvt_timing(const ModeRequest& request, bool reduced_blanking) {
    if (!is_in_range(request)) {
        return std::nullopt;
    }
    constexpr Count vfront_lines = 3;
    const Count margin = request.margins ? margin_permille : 0;
    const Count width = round_down(request.width, cell_pixels);
    const Count picture_lines = request.height / fields_of(request);
    const Count margin_lines = 2 * (picture_lines * margin / 1000);
    const Count field_lines = picture_lines + margin_lines;
    const Count vsync_lines = cvt_vsync_lines(request);

    Axis h{.active = width + 2 * round_down(width * margin / 1000, cell_pixels)};
    Count line_ns = 0;
    Count vblank_lines = 0;
    if (reduced_blanking) {
        constexpr Count vblank_us = 460;
        constexpr Count min_vback_lines = 6;
        line_ns = line_time_ns(request, vblank_us, 2 * field_lines);
        vblank_lines =
            std::max(vblank_us * 1000 / line_ns + 1, vfront_lines + vsync_lines + min_vback_lines);
        h.sync_start = h.active + 48;
        h.sync_end = h.sync_start + 32;
        h.total = h.sync_end + 80;
    } else {
        constexpr Count min_blank_share = 20'000;
        line_ns = line_time_ns(request, vsync_and_back_us,
                               2 * (field_lines + vfront_lines) + fields_of(request) - 1);
        vblank_lines = vfront_lines +
                       std::max(vsync_and_back_us * 1000 / line_ns + 1, vsync_lines + vfront_lines);
        const Count share =
            std::max(blank_share_offset - blank_share_per_us * line_ns / 1000, min_blank_share);
        const Count hblank = round_down(blanking_for(h.active, share), 2 * cell_pixels);
        h.total = h.active + hblank;
        h.sync_end = h.active + hblank / 2;
        h.sync_start =
            round_down(h.sync_end - h.total * hsync_percent / 100, cell_pixels) + cell_pixels;
    }
    Axis v{.active = request.height + margin_lines};
    v.sync_start = v.active + vfront_lines;
    v.sync_end = v.sync_start + vsync_lines;
    v.total = (field_lines + vblank_lines) * fields_of(request);

    // The standard rounds the clock down to 250 kHz. The kernel means to, but does not.
    auto timing = assemble(h.total * 1'000'000 / line_ns, h, v);
    if (timing) {
        timing->interlace = request.interlace;
        if (reduced_blanking) {
            std::swap(timing->hsync_polarity, timing->vsync_polarity);
        }
    }
    return timing;
}

std::optional<Timing> gtf_timing(const ModeRequest& request) {
    if (!is_in_range(request)) {
        return std::nullopt;
    }
    constexpr Count vfront_lines = 1;
    constexpr Count vsync_lines = 3;
    const auto with_margins = [&](Count count) {
        return count + (request.margins ? 2 * ((count * margin_permille + 500) / 1000) : 0);
    };
    Axis h{.active = round_nearest(request.width, cell_pixels)};
    Axis v{.active = request.height / fields_of(request)};
    const Count field_hz = request.refresh_millihz / 1000 * fields_of(request);
    const Count half_lines = 2 * (with_margins(v.active) + vfront_lines) + fields_of(request) - 1;
    const Count scanning_half_ms = (1'000'000 - vsync_and_back_us * field_hz) / 500; // a second
    const Count line_hz = half_lines * field_hz * 1000 / scanning_half_ms;
    if (line_hz * blank_share_offset < blank_share_per_us * 1'000'000) {
        return std::nullopt; // lines so slow that their blanking would be negative
    }
    const Count share = blank_share_offset - blank_share_per_us * 1'000'000 / line_hz;
    const Count hblank =
        round_nearest(blanking_for(with_margins(h.active), share), 2 * cell_pixels);
    h.total = with_margins(h.active) + hblank;
    h.sync_end = h.active + hblank / 2;
    h.sync_start = h.sync_end - round_nearest(h.total * hsync_percent / 100, cell_pixels);

    const Count vsync_and_back_lines = (vsync_and_back_us * line_hz / 1000 + 500) / 1000;
    v.sync_start = v.active + vfront_lines;
    v.sync_end = v.sync_start + vsync_lines;
    v.total = (with_margins(v.active) + vfront_lines + vsync_and_back_lines) * fields_of(request);
    // Asked for interlace, the kernel keeps one field's height and loses the flag. So do we.
    return assemble(h.total * line_hz / 1000, h, v);
}

} // namespace panelcheck
