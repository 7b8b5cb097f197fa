#include "panelcheck/edid/mso.hpp"

#include <algorithm>
#include <array>

namespace panelcheck {
namespace {

constexpr std::array horizontal_counts{&Timing::hactive, &Timing::hsync_start, &Timing::hsync_end,
                                       &Timing::htotal};

} // namespace

Timing MsoLayout::whole(Timing segment) const {
    segment.clock_khz *= segments;
    for (const auto count : horizontal_counts) {
        segment.*count = (segment.*count - overlap_pixels) * segments;
    }
    return segment;
}

Timing MsoLayout::segment(Timing whole) const {
    whole.clock_khz /= segments;
    for (const auto count : horizontal_counts) {
        whole.*count = whole.*count / segments + overlap_pixels;
    }
    return whole;
}

std::optional<MsoLayout> mso_layout(const Edid& edid, int hactive, int vactive) {
    const auto fits = [&](const MsoLayout& layout) {
        return std::any_of(edid.timings.begin(), edid.timings.end(), [&](const Timing& own) {
            return layout.whole(own).hactive == hactive && own.vactive == vactive;
        });
    };
    if (fits(MsoLayout{})) {
        return std::nullopt;
    }
    for (const int segments : {2, 4}) {
        if (const MsoLayout layout{segments, edid.mso_overlap_pixels}; fits(layout)) {
            return layout;
        }
    }
    return std::nullopt;
}

} // namespace panelcheck
