#pragma once

#include "cli/options/options.hpp"

namespace panelcheck {

// Each may throw InputError, which main() prints and turns into exit_error.
ExitCode run_daemon(const Options& options);
ExitCode run_once(const Options& options);
ExitCode run_check(const Options& options);
ExitCode run_capture(const Options& options);
ExitCode run_history(const Options& options);
ExitCode run_image(const Options& options);
ExitCode run_suggest(const Options& options);
ExitCode run_panels_list(const Options& options);
ExitCode run_panels_show(const Options& options);
ExitCode run_panels_lint(const Options& options);
ExitCode run_panels_import(const Options& options);

} // namespace panelcheck
