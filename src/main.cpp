#include "cli/commands/commands.hpp"
#include "cli/program.hpp"

namespace panelcheck {
namespace {

ExitCode run(const Options& options, char** argv) {
    switch (options.command) {
    case Command::daemon:
        become_part("daemon", argv);
    case Command::image:
        become_part("image", argv);
    case Command::panels_import:
        become_part("import", argv);
    case Command::check:
        return run_check(options);
    case Command::once:
        return run_once(options);
    case Command::capture:
        return run_capture(options);
    case Command::history:
        return run_history(options);
    case Command::suggest:
        return run_suggest(options);
    case Command::panels_list:
        return run_panels_list(options);
    case Command::panels_show:
        return run_panels_show(options);
    case Command::panels_lint:
        return run_panels_lint(options);
    }
    return exit_error;
}

} // namespace
} // namespace panelcheck

int main(int argc, char** argv) {
    return panelcheck::run_program(
        argc, argv, [argv](const auto& options) { return panelcheck::run(options, argv); });
}
