#pragma once

#include "panelcheck/source/live/card.hpp"
#include "panelcheck/source/live/live.hpp"

#include <chrono>
#include <optional>
#include <vector>

namespace panelcheck {

// Times about half a second of one output's frames, and never blocks. It holds the card open
// until it is destroyed. Whatever goes wrong shows in the result.
class FrameMeter {
public:
    // Long enough for a screen that has slowed to a third of its mode's rate.
    static constexpr std::chrono::seconds time_limit{2};

    // `output` has just been read, and is_measurable().
    explicit FrameMeter(Output output, const SystemRoots& roots = {});

    [[nodiscard]] const Output& output() const { return output_; }
    [[nodiscard]] bool wants_events() const { return failure_.empty() && events_left_ > 0; }
    // While it wants events: the file to wait on, and what to do once that is readable.
    [[nodiscard]] int fd() const { return card_ ? card_->fd() : -1; }
    void take_events();
    // Once it wants no more, or the time limit has passed.
    Measurement finish();

private:
    std::uint32_t crtc_if_unchanged();
    void queue_events(std::uint32_t crtc_id);
    void fail(int error);

    Output output_;
    std::string device_path_;
    std::optional<Card> card_;
    std::vector<Vblank> vblanks_;
    int events_left_ = 0;
    bool was_cut_short_ = false;
    std::string failure_;
};

// Whether it is lit, with a mode that a real driver has set.
bool is_measurable(const Output& output);

// Whether both send the same frames, so that one measurement holds for both.
bool same_frames(const Connector& left, const Connector& right);

// Waits for a measurement.
Measurement measure_frames(const Output& output, const SystemRoots& roots = {});

} // namespace panelcheck
