#include "panelcheck/judge/power.hpp"

#include "panelcheck/base/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck {
namespace {

Bound broken_bound(const PowerFigure& figure, const Range& limits) {
    // A tree gives a period, and its author rounded that.
    const double slack_ratio = figure.basis == PowerBasis::device_tree ? 0.001 : 0;
    if (limits.min && figure.value < *limits.min * (1 - slack_ratio)) {
        return Bound::min;
    }
    return limits.max && figure.value > *limits.max * (1 + slack_ratio) ? Bound::max : Bound::none;
}

// Why a figure that is out may not be the one that the panel gets; empty where it is. The driver
// takes the longer of the VBT's delay and the firmware's, and keeps the firmware's PWM period.
std::string_view doubt_of(const PowerFigure& figure, Bound bound) {
    if (figure.quantity == PowerQuantity::pwm) {
        return figure.basis == PowerBasis::vbt ? "unless the firmware sets another" : "";
    }
    const bool may_be_longer =
        figure.basis == PowerBasis::vbt || figure.quantity == PowerQuantity::ready;
    return may_be_longer && bound == Bound::min ? "unless the firmware or the driver waits longer"
                                                : "";
}

PowerCheck check_of(const PowerFigure& figure, const Panel* panel) {
    const PowerRow& row = info(figure.quantity);
    PowerCheck check{{.id = row.id,
                      .unit = row.unit,
                      .value = figure.value,
                      .limits = panel != nullptr ? panel->limits(figure.quantity) : Range{}},
                     figure.basis,
                     figure.origin};
    const std::string subject =
        fmt::format("{} {} {}", row.label, short_number(figure.value, 2), row.unit);
    check.bound = broken_bound(figure, check.limits);
    if (!check.is_judged()) {
        check.status = Status::note;
        check.message = subject + " is not judged: no limit is known";
    } else if (check.bound != Bound::none) {
        const bool is_low = check.bound == Bound::min;
        const std::string_view doubt = doubt_of(figure, check.bound);
        check.status = doubt.empty() ? Status::fail : Status::warn;
        check.message = fmt::format(
            "{}{} is {} of {} {}", subject, doubt.empty() ? "" : fmt::format(", {},", doubt),
            figure.quantity == PowerQuantity::ready ? "below the panel's longest start-up time"
            : is_low                                ? "below the datasheet minimum"
                                                    : "above the datasheet maximum",
            short_number((is_low ? check.limits.min : check.limits.max).value_or(0)), row.unit);
    }
    return check;
}

} // namespace

void judge_power(const Output& output, OutputReport& report) {
    const Panel* const panel = report.panel;
    for (const PowerFigure& figure : output.power) {
        report.power.push_back(check_of(figure, panel));
    }
    if (panel != nullptr && !panel->power.empty() && !output.why_power_unread.empty()) {
        report.add_note("power-not-read", "the power sequence and backlight were not checked: " +
                                              output.why_power_unread);
    }
    if (output.is_firmware && verdict_of(report.power) == Verdict::unknown) {
        report.give_up("no-limits",
                       panel == nullptr
                           ? "a VBT does not name its panel, and only a table limits its figures; "
                             "name one with --panel (`panelcheck panels list` shows them)"
                           : "the table of " + panel->model +
                                 " limits no figure that this VBT sets; see [power] and "
                                 "[backlight] in panelcheck-panel(5)");
    }
}

Verdict verdict_of(const std::vector<PowerCheck>& checks) {
    Verdict worst = Verdict::unknown;
    for (const PowerCheck& check : checks) {
        worst = check.is_judged() ? std::max(worst, verdict_of(check.status)) : worst;
    }
    return worst;
}

} // namespace panelcheck
