// From what a text says about one output to what is judged.
#include "panelcheck/driver/driver.hpp"
#include "read/paste/paste.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace panelcheck {
namespace {

class Conversion {
public:
    Conversion(const SeenOutput& seen, const std::string& file, const Edid* given_edid)
        : seen_(seen), file_(file), edid_(seen.edid.parsed()),
          own_(edid_ != nullptr ? edid_ : given_edid), connector_(seen.connector) {
        listed_ = seen.listed;
        listed_.insert(listed_.end(), seen.mentioned.begin(), seen.mentioned.end());
        has_own_preferred_ = std::ranges::any_of(
            listed_, [&](const FoundMode& mode) { return mode.preferred && is_own(mode); });
        for (FoundMode& mode : listed_) {
            restore_omitted(mode);
            if (mode.is_whole) {
                connector_.modes.push_back(mode);
            } else if (mode.preferred && !connector_.preferred_rate && !has_own_preferred_) {
                connector_.preferred_rate = mode.shown;
            }
        }
        // A list counts as whole under its heading. One bare entry may be only the mode in use.
        const auto is_row = [](const FoundMode& mode) { return !mode.is_logged; };
        const bool is_a_list =
            seen.listed.size() > 1 || std::ranges::any_of(seen.listed, &Mode::driver);
        if (std::ranges::all_of(seen.listed, is_row) &&
            (seen.has_whole_list || (seen.is_connected == true && is_a_list))) {
            for (const FoundMode& mode : seen.listed) {
                connector_.shown_list.push_back(mode.shown);
            }
        }
        // A list without the panel's own mode is only part of one.
        if (std::ranges::none_of(connector_.modes, &Mode::driver)) {
            connector_.modes.clear();
        }
    }

    std::vector<Output> outputs() {
        const std::vector<ModeInUse> in_use = distinct_modes_in_use();
        read_asked(in_use);
        read_added(in_use);
        for (const FoundMode& mode : seen_.unexplained) {
            record_unjudged(mode, in_use);
        }
        if (in_use.empty()) {
            explain_no_mode();
            return {std::move(output_)};
        }
        std::vector<Output> outputs;
        for (const ModeInUse& use : in_use) {
            const FoundMode& requested = use.requested;
            Output& output = outputs.emplace_back(output_);
            Connector& connector = output.connector.emplace(connector_);
            connector.activity = Activity::on;
            connector.adjusted = adjusted_timing(use);
            output.origin = location_of(requested);
            if (requested.is_whole) {
                connector.requested = requested;
                if (connector.modes.empty() && !edid_ && requested.preferred && requested.driver) {
                    connector.modes = {requested};
                }
            } else if (requested.shown.hactive > 0) {
                connector.requested_rate = requested.shown;
            } else {
                output.unread_mode = lacks_values(requested);
            }
            output_.given.clear();
            output_.added.clear();
            output_.unjudged.clear();
        }
        return outputs;
    }

private:
    [[nodiscard]] std::string location_of(const FoundMode& mode) const {
        return fmt::format("{}:{}", file_, mode.line);
    }

    static std::string lacks_values(const FoundMode& mode) {
        return fmt::format("line {} names the mode \"{}\", whose values are not in the text; paste "
                           "`xrandr --verbose` or `modetest`, or give them with --mode",
                           mode.line, mode.name);
    }

    [[nodiscard]] bool is_own(const FoundMode& mode) const {
        if (!edid_ || mode.is_whole) {
            return edid_ && is_advertised(mode.timing, *edid_);
        }
        return advertised_timing(mode.shown, *edid_) || is_named_by(mode.shown, *edid_);
    }

    [[nodiscard]] bool has_native_size(const FoundMode& mode) const {
        return edid_ && !edid_->timings.empty() && mode.shown.has_size_of(edid_->timings.front());
    }

    // Puts back what a listing leaves out: the last digit of a clock, and where a mode comes from.
    void restore_omitted(FoundMode& mode) const {
        constexpr double coarsest_step_khz = 100;
        if (edid_ && mode.is_whole && mode.clock_step_khz == coarsest_step_khz &&
            mode.syntax != ModeSyntax::modeline) {
            for (const Timing& own : edid_->timings) {
                if (is_variant_of(mode.timing, own, coarsest_step_khz / 2 / own.clock_khz)) {
                    mode.timing.clock_khz = own.clock_khz;
                }
            }
        }
        if (mode.driver || mode.x_default) {
            return;
        }
        const bool is_own_mode = is_own(mode);
        // X also calls the mode "preferred" that its configuration asks for.
        mode.userdef |=
            !is_own_mode && (is_users_name(mode.name) || (mode.preferred && has_own_preferred_));
        mode.preferred &= !mode.userdef;
        mode.driver = mode.preferred || is_own_mode;
    }

    // Of modes with one name, X and the kernel's console take the best.
    [[nodiscard]] const FoundMode* listed_as(const FoundMode& shown) const {
        const FoundMode* best = nullptr;
        const auto rank = [](const FoundMode& mode) {
            return std::tuple(mode.userdef, mode.preferred, mode.driver);
        };
        const bool by_name = shown.shown.refresh_hz == 0;
        for (const FoundMode& mode : listed_) {
            const bool fits = by_name ? mode.name == shown.name : shown.shown.shows(mode.shown);
            if (mode.is_whole && fits && (best == nullptr || rank(mode) > rank(*best))) {
                best = &mode;
            }
        }
        return best;
    }

    void complete(FoundMode& mode) const {
        if (const FoundMode* const listed = mode.is_whole ? nullptr : listed_as(mode)) {
            const int line = mode.line;
            mode = *listed;
            mode.line = line;
        } else if (mode.shown.hactive == 0 && mode.shown.refresh_hz > 0) {
            // The desktop's size is the mode's only if nothing is scaled, as with the panel's own.
            for (const Timing& own : edid_ ? edid_->timings : std::vector<Timing>{}) {
                if (std::minmax(own.hactive, own.vactive) ==
                    std::minmax(seen_.screen.hactive, seen_.screen.vactive)) {
                    mode.shown.hactive = own.hactive;
                    mode.shown.vactive = own.vactive;
                }
            }
        } else {
            restore_omitted(mode);
        }
    }

    static bool is_shown_by(const FoundMode& mode, const FoundMode& fuller) {
        if (mode.is_whole) {
            return fuller.is_whole && is_variant_of(mode.timing, fuller.timing) &&
                   mode.timing.same_sync_positions(fuller.timing);
        }
        return mode.shown.hactive > 0 ? mode.shown.shows(fuller.shown) : mode.name == fuller.name;
    }

    // Several programs may show one mode, each to its own precision.
    [[nodiscard]] std::vector<ModeInUse> distinct_modes_in_use() const {
        std::vector<ModeInUse> all = seen_.in_use;
        // Where a log has values, a name adds nothing; and it may stand for more than one mode.
        if (std::ranges::any_of(
                all, [](const ModeInUse& use) { return use.requested.shown.hactive > 0; })) {
            std::erase_if(all, [](const ModeInUse& use) {
                return use.requested.shown.refresh_hz == 0 && !is_users_name(use.requested.name);
            });
        }
        for (ModeInUse& use : all) {
            complete(use.requested);
        }
        std::ranges::stable_sort(all, std::greater{}, [](const ModeInUse& use) {
            return std::tuple(use.adjusted.has_value(), use.requested.is_whole,
                              use.requested.shown.hactive > 0, -use.requested.shown.step_hz);
        });
        std::vector<ModeInUse> distinct;
        for (const ModeInUse& use : all) {
            if (std::ranges::none_of(distinct, [&](const ModeInUse& kept) {
                    return is_shown_by(use.requested, kept.requested) &&
                           (!use.adjusted || adjusted_timing(use) == adjusted_timing(kept));
                })) {
                distinct.push_back(use);
            }
        }
        std::ranges::stable_sort(distinct, {},
                                 [](const ModeInUse& use) { return use.requested.line; });
        return distinct;
    }

    [[nodiscard]] GivenMode given(const FoundMode& mode, const char* how) const {
        return {mode.timing, "modeline", location_of(mode),
                mode.name.empty() ? how : fmt::format("{}, as \"{}\"", how, mode.name),
                mode.is_whole ? std::nullopt : std::optional(mode.shown)};
    }

    // Whether the mode is judged already, in use or as given.
    [[nodiscard]] bool is_judged(const FoundMode& mode,
                                 const std::vector<ModeInUse>& in_use) const {
        // `cvt` prints the size and rate that it was asked for above the modeline that it made.
        const auto is_heading_of = [&](const FoundMode& whole) {
            return !mode.is_whole && whole.is_whole && whole.line == mode.line + 1 &&
                   mode.shown.vactive == whole.shown.vactive;
        };
        return std::ranges::any_of(
                   in_use,
                   [&](const ModeInUse& use) { return is_shown_by(mode, use.requested); }) ||
               std::ranges::any_of(taken_, [&](const FoundMode& taken) {
                   return is_shown_by(mode, taken) || is_heading_of(taken);
               });
    }

    [[nodiscard]] bool shows_only_initial() const {
        return !seen_.in_use.empty() && std::ranges::all_of(seen_.in_use, &ModeInUse::is_initial);
    }

    void read_asked(const std::vector<ModeInUse>& in_use) {
        std::vector<FoundMode> asked = seen_.asked;
        std::ranges::stable_sort(asked, std::greater{}, &FoundMode::is_whole);
        for (FoundMode& mode : asked) {
            if (is_judged(mode, in_use) || (mode.shown.hactive == 0 && !is_users_name(mode.name))) {
                continue;
            }
            if (!mode.is_whole && mode.shown.hactive > 0 && shows_only_initial()) {
                record_unjudged(mode, in_use);
            } else if (mode.is_whole || (in_use.empty() && (has_native_size(mode) || !edid_) &&
                                         mode.shown.hactive > 0)) {
                output_.given.push_back(given(mode, "the text asks for it"));
            } else if (!in_use.empty() && has_native_size(mode)) {
                output_.added.push_back(given(mode, "asked for"));
            } else if ((in_use.empty() || shows_only_initial()) && !is_own(mode)) {
                output_.unread_mode =
                    mode.shown.hactive == 0 ? lacks_values(mode) : is_unclear(mode);
            }
            taken_.push_back(std::move(mode));
        }
    }

    static std::string is_unclear(const FoundMode& mode) {
        return fmt::format("line {} shows {}, and not whether the panel is driven so; if it is, "
                           "give --mode {}",
                           mode.line, mode.shown.text(),
                           mode.is_whole ? '"' + modeline_text(mode.timing) + '"'
                                         : mode.shown.text());
    }

    // X lists modes of its own too, but none faster than the panel's.
    [[nodiscard]] bool is_added(const FoundMode& mode) const {
        constexpr double x_tolerance = 1.05;
        const auto is_slower = [&](const Timing& own) {
            return own.refresh_hz() * x_tolerance < mode.shown.refresh_hz;
        };
        return !is_own(mode) && !mode.x_default && mode.shown.hactive > 0 &&
               (mode.userdef || (!mode.driver && has_native_size(mode) &&
                                 std::ranges::all_of(edid_->timings, is_slower)));
    }

    // The judge passes over it only if it would pass.
    void record_unjudged(FoundMode mode, const std::vector<ModeInUse>& in_use) {
        restore_omitted(mode);
        if (mode.shown.hactive > 0 && !is_own(mode) && !is_judged(mode, in_use) &&
            seen_.is_lit != false) {
            output_.unjudged.push_back({std::nullopt,
                                        {"mode-not-judged", is_unclear(mode)},
                                        given(mode, "the text shows it")});
            taken_.push_back(std::move(mode));
        }
    }

    // Of the panel's own size, and at a rate that no driver or X would offer for it.
    [[nodiscard]] bool has_foreign_rate(const FoundMode& mode) const {
        constexpr double x_tolerance = 0.05;
        return own_ != nullptr && !own_->timings.empty() && !mode.x_default &&
               mode.shown.has_size_of(own_->timings.front()) &&
               std::ranges::none_of(own_->timings, [&](const Timing& own) {
                   return std::abs(mode.shown.refresh_hz / own.refresh_hz() - 1) <= x_tolerance;
               });
    }

    // "Only listed" explains a mode only where the text shows which one is in use instead.
    void read_added(const std::vector<ModeInUse>& in_use) {
        const bool is_in_doubt = in_use.empty() && seen_.is_lit != false;
        for (const FoundMode& mode : listed_) {
            if (is_judged(mode, in_use)) {
                continue;
            }
            // The log's own list was made before its initial mode was chosen.
            const bool is_in_logs_list =
                mode.syntax == ModeSyntax::xorg_log && &mode < listed_.data() + seen_.listed.size();
            const bool may_be_later = shows_only_initial() && !is_in_logs_list;
            if (is_in_doubt && mode.is_fixed && listed_.size() == 1 &&
                driver_of(seen_.connector).custom_timings == CustomTimings::replaced) {
                output_.given.push_back(given(
                    mode, "it is the panel's only fixed mode, and the driver sends no other"));
                taken_.push_back(mode);
                shows_what_is_sent_ = true;
            } else if ((is_in_doubt || may_be_later) &&
                       (is_added(mode) || has_foreign_rate(mode))) {
                record_unjudged(mode, in_use);
            } else if (is_added(mode)) {
                output_.added.push_back(given(mode, "added"));
                taken_.insert(taken_.end(), mode.userdef ? 1 : 0, mode);
            }
        }
    }

    void explain_no_mode() {
        Connector& connector = output_.connector.emplace(connector_);
        connector.activity = !seen_.is_lit   ? Activity::not_shown
                             : *seen_.is_lit ? Activity::on
                                             : Activity::disabled;
        if (seen_.is_lit == true) {
            output_.unread_mode = "the output is lit, but the text ends before its mode or leaves "
                                  "that out; paste all of `xrandr --verbose` or `modetest`";
        } else if (!seen_.is_lit && !shows_what_is_sent_ && !output_.unread_mode &&
                   !seen_.why_mode_is_needed.empty()) {
            output_.unread_mode = fmt::format(
                "{}, but the text does not show which mode is in use on this "
                "display; paste all of `xrandr --verbose` or `modetest`, or give the mode with "
                "--mode",
                seen_.why_mode_is_needed);
        } else if (seen_.name.empty() && listed_.empty() && connector.edid_firmware.empty()) {
            output_.connector.reset();
        }
    }

    const SeenOutput& seen_;
    const std::string& file_;
    const Edid* edid_;
    const Edid* own_; // that, or else the one that the user gave
    Connector connector_;
    Output output_{.name = seen_.name, .edid = seen_.edid};
    std::vector<FoundMode> listed_;
    std::vector<FoundMode> taken_; // those that are accounted for, but not in use
    bool has_own_preferred_ = false;
    bool shows_what_is_sent_ = false; // though no mode is marked as in use
};

} // namespace

std::vector<Output> outputs_to_judge(const SeenOutput& seen, const std::string& file,
                                     const Edid* given_edid) {
    return Conversion(seen, file, given_edid).outputs();
}

} // namespace panelcheck
