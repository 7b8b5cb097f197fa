#include "panelcheck/timing/timing.hpp"

#include <fmt/format.h>

namespace panelcheck {

double Timing::refresh_hz() const {
    if (htotal <= 0 || vtotal <= 0) {
        return 0;
    }
    const double frames_hz = clock_khz * 1000.0 / htotal / vtotal;
    return frames_hz * (interlace ? 2 : 1) / (doublescan ? 2 : 1) / (vscan > 1 ? vscan : 1);
}

std::string size_and_rate(const Timing& timing) {
    return fmt::format("{}x{}{} at {:.2f} Hz", timing.hactive, timing.vactive,
                       timing.interlace ? "i" : "", timing.refresh_hz());
}

} // namespace panelcheck
