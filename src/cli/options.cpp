#include "panelcheck/cli/options.hpp"

#include "build_config.hpp"
#include "panelcheck/base/text.hpp"
#include "panelcheck/cli/load_setup.hpp"
#include "panelcheck/cli/mistyped.hpp"
#include "panelcheck/report/writer.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>

namespace panelcheck {
namespace {

constexpr const char* examples = R"(Examples:
  panelcheck --once                 check this machine's panel now
  panelcheck --once --measure       and time the frames that really go out
  panelcheck check edid.bin --mode "85 1366 1406 1438 1526 768 771 777 800"
  xrandr --verbose | panelcheck check -
  panelcheck capture > panel.json   save the state for a bug report
  panelcheck suggest --refresh 48   a 48 Hz modeline that the panel allows
  panelcheck image /mnt/root --panel B156HTN03.0 --format junit

Options go after the command; `panelcheck COMMAND --help` lists them.
Exit status: 0 pass or warnings, 1 violation, 2 bad usage or unreadable input,
3 nothing could be judged. See panelcheck(1).)";

// An empty value is what a script passes for an unset variable, and must not switch a gate off.
std::string refuse_empty(const std::string& value) {
    return trim(value).empty() ? "the value is empty" : "";
}

// CLI11's own range check lets "nan" through and knows no decimal comma.
CLI::Validator number_between(double least, double most) {
    return {[=](std::string& text) {
                text = replace_all(text, ",", ".");
                const auto value = parse_double(text);
                return value && *value >= least && *value <= most
                           ? std::string()
                           : "\"" + text + "\" is not a number from " + short_number(least) +
                                 " to " + short_number(most);
            },
            ""};
}

void list_words(const CLI::App& app, const std::string& command, std::vector<CommandWords>& all) {
    const std::size_t own = all.size();
    all.push_back({command});
    for (const CLI::Option* const option : app.get_options()) {
        for (const std::string& name : option->get_lnames()) {
            all[own].words.push_back("--" + name);
        }
    }
    for (const CLI::App* const below : app.get_subcommands({})) {
        all[own].words.push_back(below->get_name());
        list_words(*below, command + (command.empty() ? "" : " ") + below->get_name(), all);
    }
}

class CommandLine {
public:
    // Without `whole`, a command's options are added only once it is named: building all of them
    // would cost every start.
    explicit CommandLine(bool whole = false) : whole_(whole) {
        app_.formatter(std::make_shared<CLI::Formatter>());
        app_.get_formatter()->column_width(28);
        app_.set_version_flag("--version", "panelcheck " PANELCHECK_VERSION, "Print the version");
        app_.set_help_flag("-h,--help", "Print this help");
        app_.require_subcommand(0, 1);
        add_daemon_and_once();
        add_file_commands();
        add_subcommand(app_, "panels", "The panel database: list, show, lint, import",
                       [this](CLI::App& panels) { add_panel_commands(panels); });
        app_.footer(examples);
    }

    std::variant<Options, ExitCode> parse(int argc, const char* const* argv) {
        try {
            app_.parse(argc, argv);
            settle_command();
            return options_;
        } catch (const CLI::Success& done) {
            app_.exit(done);
            return exit_pass;
        } catch (const CLI::Error& error) {
            print_problem({.cause = explain(error)});
            return exit_error;
        }
    }

private:
    // A stray word is the cause of whatever else is then missing, so it is named first.
    [[nodiscard]] std::string explain(const CLI::Error& error) const {
        std::string command;
        for (const CLI::App* app = &app_;;) {
            const bool takes_commands = !app->get_subcommands({}).empty();
            for (const std::string& word : app->remaining()) {
                if (word != "--" &&
                    (takes_commands || (word.size() > 1 && word.starts_with('-')))) {
                    std::vector<CommandWords> all;
                    list_words(CommandLine(true).app_, "", all);
                    return explain_mistyped(word, command, all);
                }
            }
            if (app->get_subcommands().empty()) {
                return error.what() + std::string("; see `panelcheck --help`");
            }
            app = app->get_subcommands().front();
            command += (command.empty() ? "" : " ") + app->get_name();
        }
    }

    template <typename Value>
    static CLI::Option* add(CLI::App& to, const char* name, const char* kind, Value& value,
                            const char* help) {
        return to.add_option(name, value, help)
            ->option_text(kind)
            ->check(refuse_empty)
            ->allow_extra_args(false);
    }

    using AddOptions = std::function<void(CLI::App&)>;

    CLI::App* add_subcommand(CLI::App& parent, const char* name, const char* help,
                             const AddOptions& add_options) {
        CLI::App* const added = parent.add_subcommand(name, help);
        const auto fill = [this, added, add_options](std::size_t) {
            add_panel_folders(*added);
            add_options(*added);
        };
        if (whole_) {
            fill(0);
        }
        return added->preparse_callback(fill);
    }

    void add_command(CLI::App& parent, const char* name, Command command, const char* help,
                     const AddOptions& add_options) {
        commands_.emplace_back(add_subcommand(parent, name, help, add_options), command);
    }

    void add_panel_folders(CLI::App& to) {
        add(to, "--panels", "DIR", options_.panel_folders,
            "Also read panel files from DIR (repeatable)");
    }

    CLI::Option* add_output(CLI::App& to) {
        return add(to, "--output", "FILE", options_.output, "Write to FILE, atomically");
    }

    void add_panel(CLI::App& to) {
        add(to, "--panel", "MODEL", options_.panel, "Use this table, whatever the EDID says");
    }

    void add_connector(CLI::App& to) {
        add(to, "--connector", "NAME", options_.connectors,
            "Only this connector, such as eDP-1 (repeatable)");
    }

    // Gives the options that only a report needs, which the daemon does not take.
    std::vector<CLI::Option*> add_judging(CLI::App& to) {
        add_panel(to);
        add_connector(to);
        add(to, "--waivers", "FILE", options_.waivers,
            "Accept the known deviations listed in FILE");
        const std::vector<std::string> formats(format_names.begin(), format_names.end());
        return {
            add(to, "--format", "FORMAT", options_.format, join_as_list(formats, "or").c_str())
                ->check(CLI::IsMember(formats)),
            add_output(to),
            add(to, "--expect", "MODEL", options_.expected_models,
                "Fail on any other panel, or none (repeatable)"),
            to.add_flag("--strict", options_.strict,
                        "Fail on warnings, and without a datasheet verdict"),
        };
    }

    void add_config(CLI::App& to) {
        add(to, "--config", "FILE", options_.config,
            "Read settings from FILE, not from /etc/panelcheck");
    }

    // Gives the options that the daemon does not take.
    std::vector<CLI::Option*> add_machine(CLI::App& to) {
        to.add_flag("--all", options_.all, "Every connected display, not only panels");
        add_config(to);
        return {
            add_seconds(to, "--wait", options_.wait_seconds, "Wait this long for a mode to be set"),
            add_seconds(to, "--settle", options_.settle_seconds,
                        "Once a panel is lit, wait this long before looking"),
            to.add_flag("--measure", options_.measure, "Also time the frames that really go out"),
        };
    }

    static CLI::Option* add_seconds(CLI::App& to, const char* name, double& seconds,
                                    const char* help) {
        // The last one counts, so that the gate's options can replace its unit's.
        return add(to, name, "SECONDS", seconds, help)
            ->transform(number_between(0, max_poll_seconds))
            ->take_last();
    }

    void add_daemon_and_once() {
        app_.add_flag("--once", once_, "Check this machine now, and exit");
        add(app_, "--poll", "SECONDS", options_.poll_seconds,
            "Daemon: time between checks; default 10, 0 never")
            ->transform(number_between(0, max_poll_seconds));
        add(app_, "--textfile", "FILE", options_.textfile,
            "Daemon: keep metrics in FILE for node_exporter");
        add_panel_folders(app_);
        once_only_ = add_judging(app_);
        std::ranges::copy(add_machine(app_), std::back_inserter(once_only_));
    }

    void add_file_commands() {
        add_command(app_, "check", Command::check, "Check EDIDs, captures or folders of them",
                    [this](CLI::App& check) {
                        add_files(check, "In any common form; - is standard input");
                        add(check, "--mode", "MODELINE", options_.mode, "Judge this X11 modeline");
                        add_judging(check);
                    });
        add_command(app_, "capture", Command::capture,
                    "Write this machine's state as a file for check", [this](CLI::App& capture) {
                        add_output(capture);
                        add_panel(capture);
                        add_connector(capture);
                        add_machine(capture);
                    });
        add_command(app_, "image", Command::image, "Check the timings that a system image forces",
                    [this](CLI::App& image) {
                        add_argument(image, "ROOT", "The mounted or unpacked system")->required();
                        add(image, "--edid", "FILE", options_.edid,
                            "The EDID of the panel that it will drive");
                        add_judging(image);
                    });
        add_command(
            app_, "suggest", Command::suggest, "Print a modeline inside the datasheet",
            [this](CLI::App& suggest) {
                add_argument(suggest, "FILE", "An EDID or a capture; by default this machine");
                add(suggest, "--refresh", "HZ", options_.refresh_hz, "The refresh rate wanted")
                    ->transform(number_between(1, 1000))
                    ->required();
                add_panel(suggest);
                add_connector(suggest);
                add_config(suggest);
            });
    }

    void add_panel_commands(CLI::App& panels) {
        panels.require_subcommand(1);
        add_command(panels, "list", Command::panels_list, "List the known panels",
                    [](CLI::App&) {});
        add_command(
            panels, "show", Command::panels_show, "Show one panel's table", [this](CLI::App& show) {
                add_argument(show, "MODEL", "Letter case and spaces do not count")->required();
            });
        add_command(panels, "lint", Command::panels_lint, "Find mistakes in panel files",
                    [this](CLI::App& lint) {
                        add_files(lint, "Files or folders; by default the database");
                    });
        add_command(panels, "import", Command::panels_import, "Draft a panel file from a datasheet",
                    [this](CLI::App& sheet) {
                        add_argument(sheet, "DATASHEET", "A PDF, or its text")->required();
                        add(sheet, "--edid", "FILE", options_.edid,
                            "Take the match from this EDID");
                        add(sheet, "--panel", "MODEL", options_.panel,
                            "The model's name, if the sheet's is not found");
                        add_output(sheet);
                    });
    }

    void add_files(CLI::App& to, const char* help) {
        to.add_option("FILE", options_.arguments, help)->option_text("...");
    }

    CLI::Option* add_argument(CLI::App& to, const char* name, const char* help) {
        return to
            .add_option_function<std::string>(
                name, [this](const std::string& value) { options_.arguments.push_back(value); },
                help)
            ->option_text(" ");
    }

    void settle_command() {
        for (const auto& [app, command] : commands_) {
            if (!app->parsed()) {
                continue;
            }
            options_.command = command;
            if (!app_.parse_order().empty()) {
                throw CLI::ValidationError(app_.parse_order().front()->get_name() +
                                           " does not go before a command");
            }
            return;
        }
        options_.command = once_ ? Command::once : Command::daemon;
        for (const CLI::Option* const option : once_only_) {
            if (!once_ && option->count() > 0) {
                throw CLI::ValidationError(option->get_name() + " needs --once");
            }
        }
        if (once_ && (options_.poll_seconds || !options_.textfile.empty())) {
            throw CLI::ValidationError("--poll and --textfile are for the daemon, not for --once");
        }
    }

    CLI::App app_{"Checks that a laptop panel is driven within its datasheet's timing limits.\n"
                  "With no command and no --once, it runs as the daemon.",
                  "panelcheck"};
    bool whole_;
    Options options_;
    bool once_ = false;
    std::vector<CLI::Option*> once_only_;
    std::vector<std::pair<const CLI::App*, Command>> commands_;
};

} // namespace

std::variant<Options, ExitCode> parse_command_line(int argc, const char* const* argv) {
    return CommandLine().parse(argc, argv);
}

} // namespace panelcheck
