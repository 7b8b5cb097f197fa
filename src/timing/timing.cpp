#include "panelcheck/timing/timing.hpp"

#include "panelcheck/base/text.hpp"

#include <drm_mode.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace panelcheck {

double Timing::refresh_hz() const {
    if (htotal <= 0 || vtotal <= 0) {
        return 0;
    }
    const double frames_hz = clock_khz * 1000.0 / htotal / vtotal;
    return frames_hz * (interlace ? 2 : 1) / (doublescan ? 2 : 1) / (vscan > 1 ? vscan : 1);
}

int Timing::whole_hz() const {
    return static_cast<int>(std::min(std::round(refresh_hz()), 1e9));
}

std::optional<std::pair<std::size_t, std::size_t>> first_disorder(const Timing& timing) {
    constexpr std::array<std::pair<std::size_t, std::size_t>, 6> ascending{
        {{0, 1}, {1, 2}, {0, 3}, {4, 5}, {5, 6}, {4, 7}}};
    for (const auto& [low, high] : ascending) {
        if (timing.*timing_counts.at(high) < timing.*timing_counts.at(low)) {
            return std::pair(low, high);
        }
    }
    return std::nullopt;
}

void set_drm_type(Mode& mode, std::uint32_t bits) {
    mode.preferred = (bits & DRM_MODE_TYPE_PREFERRED) != 0;
    mode.driver = (bits & DRM_MODE_TYPE_DRIVER) != 0;
    mode.userdef = (bits & DRM_MODE_TYPE_USERDEF) != 0;
}

void set_drm_flags(Timing& timing, std::uint32_t bits) {
    const auto polarity = [&](std::uint32_t positive, std::uint32_t negative) {
        return (bits & positive) != 0   ? Polarity::positive
               : (bits & negative) != 0 ? Polarity::negative
                                        : Polarity::unspecified;
    };
    timing.hsync_polarity = polarity(DRM_MODE_FLAG_PHSYNC, DRM_MODE_FLAG_NHSYNC);
    timing.vsync_polarity = polarity(DRM_MODE_FLAG_PVSYNC, DRM_MODE_FLAG_NVSYNC);
    timing.interlace = (bits & DRM_MODE_FLAG_INTERLACE) != 0;
    timing.doublescan = (bits & DRM_MODE_FLAG_DBLSCAN) != 0;
}

bool SizeAndRate::shows(const SizeAndRate& exact) const {
    // Programs that print more digits have worked in mHz, or from a clock in steps of 10 kHz.
    const double step = std::max(step_hz, 0.02);
    return hactive == exact.hactive && vactive == exact.vactive &&
           (exact.interlace || !interlace) && exact.refresh_hz >= refresh_hz - step / 2 &&
           exact.refresh_hz < refresh_hz + step;
}

std::string SizeAndRate::text() const {
    return fmt::format("{}x{}{}@{}", hactive, vactive, interlace ? "i" : "",
                       short_number(refresh_hz, 2));
}

SizeAndRate size_and_rate_of(const Timing& timing) {
    return {timing.hactive, timing.vactive, timing.refresh_hz(), 0, timing.interlace};
}

std::string size_and_rate(const Timing& timing) {
    return fmt::format("{}x{}{} at {:.2f} Hz", timing.hactive, timing.vactive,
                       timing.interlace ? "i" : "", timing.refresh_hz());
}

} // namespace panelcheck
