#pragma once

#include "panelcheck/limits/limit.hpp"
#include "panelcheck/snapshot/snapshot.hpp"

// What a connector's list of modes shows about the kernel's reading of the EDID.
namespace panelcheck {

// The kernel corrects some EDIDs by a list of quirks, and knows modes that this reader does not.
// But its own values can be wrong too, so they do not vouch for a panel being driven much faster.
bool kernel_vouches_for(const Timing& timing, Exactness exactness, const Connector& connector,
                        const Edid& edid);

// The kernel repairs timings, and lists a multi-SST panel at its whole width. So this goes by the
// size and the rate alone. `edid` may be null.
bool is_among_listed(const Timing& own, const std::vector<SizeAndRate>& listed, const Edid* edid);

// By enough for an owner to care.
constexpr bool is_faster(double hz, double than_hz) {
    return hz > than_hz * 1.05;
}

// The modes that an input shows the kernel to offer.
class KernelList {
public:
    // `edid` may be null, and must outlive this.
    KernelList(const Output& output, const Edid* edid);

    // Whether a mode that is missing from it is not offered.
    [[nodiscard]] bool is_whole() const { return is_whole_; }
    [[nodiscard]] const std::vector<SizeAndRate>& modes() const { return modes_; }
    // These two count the mode in use, which was offered though a log may show no list.
    [[nodiscard]] bool has(const Timing& own) const;
    // Of those with the height of `own`; 0 for none.
    [[nodiscard]] double fastest_hz(const Timing& own) const;

private:
    const Edid* edid_;
    std::vector<SizeAndRate> modes_;
    std::vector<SizeAndRate> in_use_;
    bool is_whole_ = false;
};

} // namespace panelcheck
