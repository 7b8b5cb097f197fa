#pragma once

#include "panelcheck/cli/options.hpp"

#include <functional>

namespace panelcheck {

// The body of main(): parses the command line, runs the command, and prints what it throws.
int run_program(int argc, char** argv, const std::function<ExitCode(const Options&)>& run);

// Replaces this process with one of the programs in libexec, or throws InputError. A command has a
// program of its own where its libraries would slow the start of every other command.
[[noreturn]] void become_program(const char* name, char** argv);

} // namespace panelcheck
