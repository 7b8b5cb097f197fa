#include "panelcheck/base/text.hpp"
#include "panelcheck/cli/commands.hpp"
#include "panelcheck/cli/override_file.hpp"
#include "panelcheck/cli/reporting_run.hpp"
#include "panelcheck/cli/this_machine.hpp"
#include "panelcheck/driver/driver.hpp"
#include "panelcheck/driver/wire.hpp"
#include "panelcheck/edid/mso.hpp"
#include "panelcheck/edid/writing.hpp"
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
    BoardTimings board;
    StoredEdid edid; // the panel's own; empty where an override hides it
    bool has_edid_in_file = false;
};

Subject subject_of(Output output, const Options& options, const Pipeline& pipeline) {
    const Identity identity = pipeline.identify(output);
    return {std::move(output), identity.table, identity.board, identity.own(),
            !options.arguments.empty() || !identity.original.empty()};
}

std::optional<Output> choose_output(const Options& options, const Pipeline& pipeline) {
    if (options.arguments.empty() && !options.panel.empty() && options.connectors.empty() &&
        options.override_file.empty()) {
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
    return std::string(output.connector && !output.is_named_by_file && is_plain ? name : "eDP-1");
}

std::string caution_for_any_driver() {
    const auto those = [](CustomTimings treatment) {
        return join_as_list(
            driver_names([&](const Driver& driver) { return driver.custom_timings == treatment; }),
            "and");
    };
    return fmt::format("{} send a panel only the timings of its EDID, and so does {} while scaling "
                       "is on; --override writes an EDID that has this timing",
                       those(CustomTimings::replaced),
                       those(CustomTimings::replaced_while_scaling));
}

// Empty where the driver would send the timing as it is.
std::string driver_caution(const Subject& subject, const Timing& timing) {
    const Edid* const edid = subject.edid.parsed();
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
        return connector->driver +
               " would refuse this mode: it takes only the rates in the EDID, to "
               "which --override adds this one";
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

// The kernel takes the start of a connector's name, and X spells only that as the kernel does.
std::string kernel_connector_name(const Output& output) {
    const bool is_kernels = !card_name_of(output.name).empty();
    if (is_kernels || (output.connector && output.connector->is_external())) {
        return connector_name(output);
    }
    return output.connector && output.connector->is_internal() ? output.connector->type : "eDP";
}

// The panel as its driver would see it with the override loaded. Throws InputError.
Subject with_override(Subject subject, const Timing& timing) {
    const std::string& name = subject.output.name;
    const Edid* const edid = subject.edid.parsed();
    if (edid == nullptr) {
        throw InputError({name, 0,
                          "--override needs the panel's own EDID, and not a generated one or "
                          "another override; give it as FILE"});
    }
    const auto layout = mso_layout(*edid, timing.hactive, timing.vactive);
    const Timing written = as_edid_holds(layout ? layout->segment(timing) : timing);
    try {
        if (std::ranges::none_of(edid->timings,
                                 [&](const Timing& own) { return own.same_size(written); })) {
            throw std::invalid_argument("the EDID has no timing of the table's size");
        }
        subject.edid = with_timing_added(subject.edid.bytes(), written);
    } catch (const std::invalid_argument& error) {
        throw InputError({name, 0, std::string("no override was written: ") + error.what()});
    }
    if (auto& connector = subject.output.connector) {
        connector->modes.clear();
        connector->edid_firmware.clear();
    }
    return subject;
}

void write_commands(TextPage& page, const std::string& connector, const std::string& name,
                    const std::string& figures) {
    page.line("# Nothing was applied. With xrandr:");
    page.line(fmt::format("#   xrandr --newmode {} {}", name, figures));
    page.line(fmt::format("#   xrandr --addmode {} {}", connector, name));
    page.line(fmt::format("#   xrandr --output {} --mode {}", connector, name));
    page.line("# With Sway:");
    page.line(fmt::format("#   swaymsg -- output {} modeline {}", connector, figures));
}

void write_suggestion(TextPage& page, Subject subject, const std::string& title, Timing timing,
                      const std::vector<Check>& checks, const std::string& override_file) {
    bool is_needless = false;
    if (!override_file.empty()) {
        timing = as_edid_holds(timing);
        is_needless = !subject.edid.empty() && is_advertised(timing, *subject.edid.parsed());
        subject = with_override(std::move(subject), timing);
        write_override(override_file, subject.edid.bytes());
    }
    const std::string name =
        fmt::format("{}x{}_{:.2f}", timing.hactive, timing.vactive, timing.refresh_hz());
    const auto comment = [&](const std::string& text) { page.paragraph("# ", 2, text, "# "); };
    comment(fmt::format("{}x{} at {:.3f} Hz for {}", timing.hactive, timing.vactive,
                        timing.refresh_hz(), title));
    page.line(fmt::format("Modeline \"{}\" {}", name, modeline_figures(timing)));
    for (const Check& check : checks) {
        if (check.status == Status::warn) {
            comment("Caution: `check` would warn: " + check.message + ".");
        }
    }
    if (const std::string caution = driver_caution(subject, timing); !caution.empty()) {
        comment("Caution: " + caution + ".");
    }
    if (is_needless) {
        comment("The EDID has this timing already, so the override adds nothing.");
    }
    page.line("#");
    if (override_file.empty()) {
        write_commands(page, connector_name(subject.output), name, modeline_figures(timing));
    } else {
        explain_override(page, override_file, kernel_connector_name(subject.output),
                         subject.has_edid_in_file);
    }
}

ExitCode suggest_for(const Subject& subject, const Options& options) {
    const double refresh_hz = options.refresh_hz;
    const Edid* const edid = subject.edid.parsed();
    const PanelLimits limits(subject.panel, edid, &subject.board);
    const std::optional<Source> source = limits.timing_source();
    if (!source) {
        print_problem(
            {subject.output.name, 0,
             edid == nullptr && subject.output.edid.parsed() != nullptr
                 ? "its EDID is generated or an override, and cannot vouch for the panel; give the "
                   "panel's own as FILE, or name a table with --panel"
                 : "no table and no EDID has a timing to go by; name a table with "
                   "--panel"});
        return exit_unjudged;
    }
    const std::string title =
        limits.has_timing_table() ? subject.panel->model
        : is_edid(*source)        ? edid->id + ", going by its EDID alone"
                           : (subject.panel != nullptr ? subject.panel->model : "the panel") +
                                 ", going by " + std::string(info(*source).phrase);
    const Suggestion suggestion = suggest_timing(refresh_hz, limits);
    OutputFile out("-");
    TextPage page(out, text_style_for(out));
    if (suggestion.timing) {
        write_suggestion(page, subject, title, *suggestion.timing, suggestion.checks,
                         options.override_file);
        if (edid != nullptr && edid->declares_mso && options.override_file.empty()) {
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
    Pipeline pipeline(setup.panels, setup.policy);
    ExitCode code = exit_unjudged;
    if (const auto output = choose_output(options, pipeline)) {
        code = suggest_for(subject_of(*output, options, pipeline), options);
    } else {
        print_problem(
            {.cause = "no panel was found; name a table with --panel, or give an EDID file"});
    }
    pipeline.take_late_problems();
    std::ranges::for_each(pipeline.problems(), print_problem);
    return setup.problems.empty() && pipeline.problems().empty() ? code : exit_error;
}

} // namespace panelcheck
