#include "panelcheck/edid/timings.hpp"

#include "panelcheck/timing/computed_timing.hpp"

#include <array>

namespace panelcheck::edid_layout {
namespace {

// E-EDID 1.4, table 3.18: from the top bit of byte 35 down.
constexpr std::array<NamedMode, 17> established_modes{{
    {720, 400, 70},
    {720, 400, 88},
    {640, 480, 60},
    {640, 480, 67},
    {640, 480, 72},
    {640, 480, 75},
    {800, 600, 56},
    {800, 600, 60},
    {800, 600, 72},
    {800, 600, 75},
    {832, 624, 75},
    {1024, 768, 87, true},
    {1024, 768, 60},
    {1024, 768, 70},
    {1024, 768, 75},
    {1280, 1024, 75},
    {1152, 870, 75},
}};

struct VideoCode {
    int code;
    NamedMode mode;
};

constexpr std::array<VideoCode, 25> video_codes{{
    {1, {640, 480, 60}},          {2, {720, 480, 60}},         {3, {720, 480, 60}},
    {4, {1280, 720, 60}},         {5, {1920, 1080, 60, true}}, {16, {1920, 1080, 60}},
    {17, {720, 576, 50}},         {18, {720, 576, 50}},        {19, {1280, 720, 50}},
    {20, {1920, 1080, 50, true}}, {31, {1920, 1080, 50}},      {32, {1920, 1080, 24}},
    {33, {1920, 1080, 25}},       {34, {1920, 1080, 30}},      {63, {1920, 1080, 120}},
    {64, {1920, 1080, 100}},      {93, {3840, 2160, 24}},      {94, {3840, 2160, 25}},
    {95, {3840, 2160, 30}},       {96, {3840, 2160, 50}},      {97, {3840, 2160, 60}},
    {101, {4096, 2160, 50}},      {102, {4096, 2160, 60}},     {117, {3840, 2160, 100}},
    {118, {3840, 2160, 120}},
}};

Polarity polarity(int bit) {
    return bit != 0 ? Polarity::positive : Polarity::negative;
}

} // namespace

Timing detailed_timing(View d) {
    Timing timing;
    timing.clock_khz = (d[0] | d[1] << 8) * 10;
    timing.hactive = d[2] | (d[4] & 0xf0) << 4;
    timing.htotal = timing.hactive + (d[3] | (d[4] & 0x0f) << 8);
    timing.hsync_start = timing.hactive + (d[8] | (d[11] & 0xc0) << 2);
    timing.hsync_end = timing.hsync_start + (d[9] | (d[11] & 0x30) << 4);
    timing.vactive = d[5] | (d[7] & 0xf0) << 4;
    timing.vtotal = timing.vactive + (d[6] | (d[7] & 0x0f) << 8);
    timing.vsync_start = timing.vactive + (d[10] >> 4 | (d[11] & 0x0c) << 2);
    timing.vsync_end = timing.vsync_start + ((d[10] & 0x0f) | (d[11] & 0x03) << 4);
    timing.hsync_polarity = polarity(d[17] & 0x02);
    timing.vsync_polarity = polarity(d[17] & 0x04);
    timing.interlace = (d[17] & 0x80) != 0;
    if (timing.interlace) { // the descriptor counts one field, which is half a line short
        timing.vactive *= 2;
        timing.vsync_start *= 2;
        timing.vsync_end *= 2;
        timing.vtotal = timing.vtotal * 2 + 1;
    }
    return timing;
}

Timing displayid_timing(View d, int clock_unit_khz) {
    Timing timing;
    timing.clock_khz = displayid_figure(d, 0, 24) * clock_unit_khz;
    timing.interlace = (d[3] & 0x10) != 0;
    timing.hactive = displayid_figure(d, 4);
    timing.htotal = timing.hactive + displayid_figure(d, 6);
    timing.hsync_start = timing.hactive + displayid_figure(d, 8, 15);
    timing.hsync_end = timing.hsync_start + displayid_figure(d, 10);
    timing.vactive = displayid_figure(d, 12);
    timing.vtotal = timing.vactive + displayid_figure(d, 14);
    timing.vsync_start = timing.vactive + displayid_figure(d, 16, 15);
    timing.vsync_end = timing.vsync_start + displayid_figure(d, 18);
    timing.hsync_polarity = polarity(d[9] & 0x80);
    timing.vsync_polarity = polarity(d[17] & 0x80);
    return timing;
}

FormulaTiming displayid_formula_timing(View d) {
    constexpr int cvt = 0;
    constexpr int cvt_reduced_blanking = 1;
    const std::size_t rate_bits = d.size() > displayid_formula_bytes ? 10 : 8;
    const NamedMode mode{displayid_figure(d, 1), displayid_figure(d, 3),
                         displayid_figure(d, 5, rate_bits)};
    const int formula = d[0] & 0x07;
    if (formula != cvt && formula != cvt_reduced_blanking) {
        return {mode};
    }
    return {mode, cvt_timing({mode.hactive, mode.vactive, mode.refresh_hz * 1000},
                             formula == cvt_reduced_blanking)};
}

void add_base_named_modes(View block, std::vector<NamedMode>& modes) {
    for (std::size_t bit = 0; bit < established_modes.size(); ++bit) {
        if ((block[35 + bit / 8] & 0x80U >> bit % 8) != 0) {
            modes.push_back(established_modes.at(bit));
        }
    }
    constexpr std::array<std::pair<int, int>, 4> aspects{{{16, 10}, {4, 3}, {5, 4}, {16, 9}}};
    for (std::size_t at = 38; at < 54; at += 2) {
        const bool is_unused = block[at] <= 1 || (block[at] == 0x20 && block[at + 1] == 0x20);
        if (!is_unused) {
            const int width = (block[at] + 31) * 8;
            const auto [across, down] = aspects.at(block[at + 1] >> 6U);
            modes.push_back({width, width * down / across, (block[at + 1] & 0x3f) + 60});
        }
    }
}

void add_cta_named_modes(View codes, std::vector<NamedMode>& modes) {
    for (const std::uint8_t byte : codes) {
        const int code = byte <= 192 ? byte & 0x7f : byte; // the top bit marks a native mode
        for (const VideoCode& known : video_codes) {
            if (known.code == code) {
                modes.push_back(known.mode);
            }
        }
    }
}

} // namespace panelcheck::edid_layout
