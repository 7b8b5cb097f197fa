// Only the rates of the panel's own EDID count. Drivers add others, such as amdgpu's rates for
// films, and those come and go with their releases and options.

#include "panelcheck/judge/rules/changes.hpp"

#include "judge/identity/own_edid.hpp"
#include "judge/rules/kernel_list.hpp"
#include "panelcheck/base/text.hpp"
#include "panelcheck/source/history/history.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

namespace panelcheck {
namespace {

using Offers = std::span<const Offer>;

// A rate, or else variable refresh.
struct Loss {
    std::optional<Timing> timing;
    const Offer* last; // that had it
};

bool lists_rate(const Offer& offer, const Timing& own, const Edid* edid) {
    return std::ranges::any_of(offer.modes, [&](const Timing& mode) {
        return is_among_listed(own, {size_and_rate_of(mode)}, edid);
    });
}

bool has_again(const Offer& offer, const Loss& loss) {
    return loss.timing ? lists_rate(offer, *loss.timing, loss.last->edid.parsed())
                       : offer.vrr_capable;
}

const Timing* preferred_timing(const Offer& offer) {
    const Edid* const edid = offer.edid.parsed();
    return edid != nullptr && !edid->timings.empty() ? edid->timings.data() : nullptr;
}

// Makers reuse ids. But damage or new firmware may change a text, so another model must have
// another preferred timing too.
bool is_same_product(const Offer& earlier, const Offer& present) {
    const Timing* const before = preferred_timing(earlier);
    const Timing* const now = preferred_timing(present);
    return earlier.panel == present.panel &&
           (before == nullptr || now == nullptr || *before == *now ||
            is_same_model(*earlier.edid.parsed(), *present.edid.parsed()));
}

// The firmware switches some panels between two sizes, each with its rates.
bool is_same_panel(const Offer& earlier, const Offer& present) {
    const Timing* const before = preferred_timing(earlier);
    const Timing* const now = preferred_timing(present);
    return is_same_product(earlier, present) &&
           (before == nullptr || now == nullptr || before->same_size(*now));
}

bool is_read_short(const Offer& present, const Offer& earlier) {
    const Edid* const before = earlier.edid.parsed();
    const Edid* const now = present.edid.parsed();
    return before != nullptr && now != nullptr &&
           (is_short_read_of(present.edid.bytes(), earlier.edid.bytes()) ||
            (looks_whole(*before) && !looks_whole(*now)));
}

// Revisions of one product differ in their slower rates, and an EDID that is sound speaks for
// itself.
bool is_revised_away(const Timing& own, const Offer& earlier, const Offer& present) {
    const Edid* const now = present.edid.parsed();
    return now != nullptr && !is_read_short(present, earlier) &&
           !is_faster(own.refresh_hz(), fastest_advertised_hz(*now)) &&
           std::ranges::none_of(now->timings, [&](const Timing& kept) {
               return is_among_listed(own, {size_and_rate_of(kept)}, nullptr);
           });
}

std::vector<Timing> own_rates(const Offer& earlier, const Offer& present) {
    const Timing* const preferred = preferred_timing(earlier);
    if (preferred == nullptr) {
        // With no EDID, a timing that is replaced was corrected, in the driver or the tree.
        const bool has_shrunk = present.edid.empty() && present.modes.size() < earlier.modes.size();
        return has_shrunk ? earlier.modes : std::vector<Timing>{};
    }
    const Edid* const edid = earlier.edid.parsed();
    std::vector<Timing> rates = edid->timings;
    std::erase_if(rates, [&](const Timing& own) {
        return own.vactive < preferred->vactive || own.interlace ||
               !lists_rate(earlier, own, edid) || is_revised_away(own, earlier, present);
    });
    return rates;
}

// An override that is written to debugfs leaves no sign. But once it is gone, the EDID is whole,
// and is again what it was before the gain.
bool was_brought_by_override(const Loss& loss, const Offer& present, Offers earlier) {
    const Edid* const edid = present.edid.parsed();
    const auto gain = std::ranges::find_if(earlier, [&](const Offer& offer) {
        return is_same_panel(offer, present) && has_again(offer, loss);
    });
    return edid != nullptr && looks_whole(*edid) && loss.last->edid != present.edid &&
           std::ranges::count(earlier.begin(), gain, present.edid, &Offer::edid) > 0;
}

std::vector<Loss> losses_of(const Offer& present, Offers earlier) {
    std::vector<Loss> losses;
    const auto add = [&](const Loss& loss) {
        const bool is_known = std::ranges::any_of(losses, [&](const Loss& known) {
            return known.timing && loss.timing
                       ? is_among_listed(*known.timing, {size_and_rate_of(*loss.timing)}, nullptr)
                       : known.timing == loss.timing;
        });
        if (!is_known && !has_again(present, loss) &&
            !was_brought_by_override(loss, present, earlier)) {
            losses.push_back(loss);
        }
    };
    bool was_replaced = false;
    for (std::size_t index = earlier.size(); index-- > 0;) {
        const Offer& offer = earlier[index];
        // After another panel, only the same bytes show that this is the same unit.
        was_replaced |= !is_same_product(offer, present);
        if (is_same_panel(offer, present) && (!was_replaced || offer.edid == present.edid)) {
            for (const Timing& own : own_rates(offer, present)) {
                add({own, &offer});
            }
            if (offer.vrr_capable) {
                add({std::nullopt, &offer});
            }
        }
    }
    return losses;
}

std::string subject_of(const Loss& loss) {
    return loss.timing ? size_and_rate(*loss.timing) : "variable refresh";
}

FindingId id_of(const Loss& loss) {
    return loss.timing ? FindingId("rate-lost") : FindingId("vrr-lost");
}

std::string_view likely_cause(const Offer& last, const Offer& present) {
    if (last.edid.parsed() != nullptr && present.edid.parsed() == nullptr) {
        return "The EDID cannot be read now: switch the machine off and on, and check the cable";
    }
    if (is_read_short(present, last)) {
        return "The EDID is read short now: switch the machine off and on, and if it stays so, "
               "`panelcheck suggest --override FILE` writes the whole one";
    }
    if (present.edid != last.edid) {
        return "The EDID has changed: unless the panel was replaced, look at the firmware's "
               "settings";
    }
    return last.last_kernel != present.last_kernel
               ? "The EDID is the same: try the earlier kernel"
               : "The EDID and the kernel are the same: suspect a kernel option, the firmware or "
                 "the link";
}

Fact loss_fact(const Loss& loss, const Offer& present) {
    const Offer& last = *loss.last;
    return {id_of(loss),
            fmt::format("{} was offered under Linux {}{}, and is not {}. {}. If this is meant, run "
                        "`sudo panelcheck history --forget`",
                        subject_of(loss), last.last_kernel,
                        last.until.empty() ? "" : " until " + last.until,
                        last.last_kernel != present.last_kernel ? "under " + present.last_kernel
                                                                : "any more",
                        likely_cause(last, present))};
}

std::optional<Fact> remark_on(const Offer& present, Offers earlier) {
    const auto before = std::find_if(earlier.rbegin(), earlier.rend(), [&](const Offer& offer) {
        return offer.edid.parsed() != nullptr || offer.panel != present.panel;
    });
    if (before == earlier.rend() || before->panel.empty() || present.panel.empty()) {
        return std::nullopt;
    }
    const std::string when = present.since.empty() ? "" : " on " + present.since;
    if (!is_same_product(*before, present)) {
        const auto name = [&](const Offer& offer) {
            const Edid* const edid = offer.edid.parsed();
            return before->panel != present.panel || edid == nullptr
                       ? offer.panel
                       : fmt::format("{} \"{}\"", offer.panel, join(distinct_texts(*edid), " "));
        };
        return Fact{"panel-replaced", fmt::format("the panel {} took the place of {}{}",
                                                  name(present), name(*before), when)};
    }
    const Edid* const now = present.edid.parsed();
    const Edid* const then = before->edid.parsed();
    if (now == nullptr || then == nullptr || present.edid == before->edid) {
        return std::nullopt;
    }
    return Fact{"edid-changed",
                fmt::format("the panel's EDID changed{}: {}", when, differences_text(*now, *then))};
}

} // namespace

Changes changes_of(const Output& output) {
    std::optional<Offer> present = output.history.empty() ? std::nullopt : present_offer(output);
    if (!present) {
        return {};
    }
    History earlier = output.history;
    std::erase_if(earlier, [&](const Offer& offer) { return !offer.has_gpu_of(*present); });
    // The service may have recorded the present already.
    if (!earlier.empty() && earlier.back().offers_same_as(*present)) {
        present->since = earlier.back().since;
        present->first_kernel = earlier.back().first_kernel;
        earlier.pop_back();
    }
    Changes changes;
    for (const Loss& loss : losses_of(*present, earlier)) {
        changes.losses.push_back(loss_fact(loss, *present));
    }
    if (!earlier.empty() && is_same_panel(earlier.back(), *present)) {
        for (const Loss& loss :
             losses_of(earlier.back(), Offers(earlier).first(earlier.size() - 1))) {
            if (has_again(*present, loss)) {
                changes.returns.push_back(
                    {id_of(loss), fmt::format("{} is offered again, under Linux {}",
                                              subject_of(loss), present->last_kernel)});
            }
        }
    }
    if (auto remark = remark_on(*present, earlier);
        remark && present->first_kernel == present->last_kernel) {
        changes.remarks.push_back(std::move(*remark));
    }
    return changes;
}

} // namespace panelcheck
