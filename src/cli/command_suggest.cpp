#include "panelcheck/base/text.hpp"
#include "panelcheck/cli/commands.hpp"
#include "panelcheck/cli/reporting_run.hpp"
#include "panelcheck/cli/this_machine.hpp"
#include "panelcheck/driver/driver.hpp"
#include "panelcheck/driver/wire.hpp"
#include "panelcheck/report/text_page.hpp"
#include "panelcheck/source/input_file.hpp"
#include "panelcheck/suggest/suggest.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

namespace panelcheck {
namespace {

// The panel to suggest a timing for.
struct Subject {
    Output output;
    const Panel* panel = nullptr;
    std::optional<Edid> edid;
};

std::optional<Output> choose_output(const Options& options, const Pipeline& pipeline) {
    if (options.arguments.empty() && !options.panel.empty() && options.connectors.empty()) {
        return Output{};
    }
    const Snapshot snapshot =
        options.arguments.empty()
            ? read_this_machine(pipeline, options)
            : parse_input(read_input(options.arguments[0]), options.arguments[0]).snapshot;
    if (!snapshot.problems.empty()) {
        throw InputError(snapshot.problems.front());
    }
    const auto& outputs = snapshot.outputs;
    const auto found = std::find_if(outputs.begin(), outputs.end(), [&](const Output& output) {
        return !output.connector || pipeline.selects(output);
    });
    if (found != outputs.end()) {
        return *found;
    }
    return outputs.empty() || !options.connectors.empty() ? std::nullopt
                                                          : std::optional(outputs.front());
}

// The name goes into commands that people paste, so nothing but a connector's name will do.
std::string connector_name(const Output& output) {
    const std::string_view name = short_connector_name(output.name);
    const bool is_plain =
        !name.empty() && std::all_of(name.begin(), name.end(), [](unsigned char c) {
            return c == '-' || (c < 0x80 && std::isalnum(c) != 0);
        });
    return std::string(output.connector && is_plain ? name : "eDP-1");
}

std::string caution_for_any_driver() {
    const auto those = [](CustomTimings treatment) {
        return join_as_list(
            driver_names([&](const Driver& driver) { return driver.custom_timings == treatment; }),
            "and");
    };
    return fmt::format("{} send a panel only the timings of its EDID, and so does {} while scaling "
                       "is on; `panelcheck --once` shows what is sent",
                       those(CustomTimings::replaced),
                       those(CustomTimings::replaced_while_scaling));
}

// Empty where the driver would send the timing as it is.
std::string driver_caution(const Subject& subject, const Timing& timing) {
    const Edid* const edid = subject.edid ? &*subject.edid : nullptr;
    const bool is_own = edid != nullptr && is_advertised(timing, *edid);
    const auto& connector = subject.output.connector;
    if (!connector || connector->driver.empty() || driver_of(*connector).is_firmware_framebuffer) {
        return is_own ? "" : caution_for_any_driver();
    }
    // A desktop asks for one of the panel's own modes as the kernel lists it.
    const auto listed = std::ranges::find_if(connector->modes, [&](const Mode& mode) {
        return is_own && is_form_of(mode.timing, timing);
    });
    const bool would_be_listed = is_own && connector->modes.empty();
    const Mode asked = listed != connector->modes.end()
                           ? *listed
                           : Mode{timing, false, would_be_listed, !would_be_listed};
    const WireTiming wire = wire_timing(*connector, asked, edid);
    if (wire.refused) {
        return connector->driver + " would refuse this mode: it takes only the panel's own rates";
    }
    if (!wire.timing) {
        return "the driver may not send this timing: " + wire.reason;
    }
    const Timing& sent = *wire.timing;
    if (sent.same_clock_and_totals(timing)) {
        return {};
    }
    return fmt::format("the driver would not send this timing, but {}: {}", size_and_rate(sent),
                       wire.reason);
}

void write_suggestion(TextPage& page, const Subject& subject, const std::string& title,
                      const Timing& timing, const std::vector<Check>& checks) {
    const std::string name =
        fmt::format("{}x{}_{:.2f}", timing.hactive, timing.vactive, timing.refresh_hz());
    const std::string figures = modeline_figures(timing);
    const std::string connector = connector_name(subject.output);
    const auto comment = [&](const std::string& text) { page.paragraph("# ", 2, text, "# "); };
    comment(fmt::format("{}x{} at {:.3f} Hz for {}", timing.hactive, timing.vactive,
                        timing.refresh_hz(), title));
    page.line(fmt::format("Modeline \"{}\" {}", name, figures));
    for (const Check& check : checks) {
        if (check.status == Status::warn) {
            comment("Caution: `check` would warn: " + check.message + ".");
        }
    }
    if (const std::string caution = driver_caution(subject, timing); !caution.empty()) {
        comment("Caution: " + caution + ".");
    }
    page.line("#");
    comment("Nothing was applied. With xrandr:");
    page.line(fmt::format("#   xrandr --newmode {} {}", name, figures));
    page.line(fmt::format("#   xrandr --addmode {} {}", connector, name));
    page.line(fmt::format("#   xrandr --output {} --mode {}", connector, name));
    comment("With Sway:");
    page.line(fmt::format("#   swaymsg -- output {} modeline {}", connector, figures));
}

ExitCode suggest_for(const Subject& subject, double refresh_hz) {
    const Edid* const edid = subject.edid ? &*subject.edid : nullptr;
    if (subject.panel == nullptr && (edid == nullptr || edid->timings.empty())) {
        print_problem({subject.output.name, 0,
                       "there is no table and no EDID timing to go by; name a table with --panel"});
        return exit_unjudged;
    }
    const std::string title =
        subject.panel != nullptr ? subject.panel->model : edid->id + ", going by its EDID alone";
    const Suggestion suggestion = suggest_timing(refresh_hz, subject.panel, edid);
    OutputFile out("-");
    TextPage page(out, text_style_for(out));
    if (suggestion.timing) {
        write_suggestion(page, subject, title, *suggestion.timing, suggestion.checks);
        if (edid != nullptr && edid->declares_mso) {
            page.line(
                "# Caution: this is an MSO panel; its driver wants the width of all segments.");
        }
    } else {
        page.paragraph("", 0,
                       fmt::format("No timing gives {} Hz on {}: {}.", short_number(refresh_hz),
                                   title, suggestion.obstacle));
        if (!suggestion.possible.empty()) {
            page.paragraph("", 0, "Possible rates: " + suggestion.possible + ".");
        }
    }
    out.commit();
    return suggestion.timing ? exit_pass : exit_violation;
}

} // namespace

ExitCode run_suggest(const Options& options) {
    const Setup setup = load_setup_aloud(options);
    const Pipeline pipeline(setup.panels, setup.policy);
    for (const Problem& problem : pipeline.problems()) {
        print_problem(problem);
    }
    ExitCode code = exit_unjudged;
    if (const auto output = choose_output(options, pipeline)) {
        code = suggest_for({*output, pipeline.panel_for(*output), parse_edid(output->edid)},
                           options.refresh_hz);
    } else {
        print_problem(
            {.cause = "no panel was found; name a table with --panel, or give an EDID file"});
    }
    return setup.problems.empty() && pipeline.problems().empty() ? code : exit_error;
}

} // namespace panelcheck
