#include "panelcheck/timing/timing.hpp"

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

std::string size_and_rate(const Timing& timing) {
    return fmt::format("{}x{}{} at {:.2f} Hz", timing.hactive, timing.vactive,
                       timing.interlace ? "i" : "", timing.refresh_hz());
}

} // namespace panelcheck
