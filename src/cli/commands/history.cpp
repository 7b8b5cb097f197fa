#include "cli/commands/commands.hpp"
#include "cli/reporting_run.hpp"
#include "panelcheck/base/directory.hpp"
#include "panelcheck/base/encoding.hpp"
#include "panelcheck/report/history_writer.hpp"
#include "panelcheck/source/capture/capture.hpp"
#include "panelcheck/source/history/history_file.hpp"
#include "panelcheck/source/paste/transport.hpp"

#include <unistd.h>

#include <cerrno>

namespace panelcheck {
namespace {

// The service watches for this, and then records the present state. Its own file goes first, so
// that it finds nothing to read again.
void forget_history(const Options& options) {
    if (!options.arguments.empty()) {
        throw InputError({.cause = "--forget is for this machine's history, and takes no FILE"});
    }
    if (geteuid() != 0) {
        throw InputError({.cause = "--forget needs root; use sudo"});
    }
    for (const char* const path : {kept_history_path, public_history_path}) {
        if (unlink(path) != 0 && errno != ENOENT) {
            throw InputError({path, 0, "cannot remove: " + errno_text(errno)});
        }
    }
}

History history_in_file(const std::string& path) {
    const std::string content = read_input(path);
    const std::string text = decode_text(unpacked(content, path).value_or(content));
    const std::optional<Snapshot> capture = parse_capture(text, path);
    if (!capture) {
        return parse_history(text, path);
    }
    if (!capture->problems.empty()) {
        throw InputError(capture->problems.front());
    }
    History history;
    for (const Output& output : capture->outputs) {
        history.insert(history.end(), output.history.begin(), output.history.end());
    }
    return history;
}

History history_to_show(const Options& options) {
    if (!options.arguments.empty()) {
        return history_in_file(options.arguments[0]);
    }
    if (const auto path = find_history()) {
        return read_history(*path);
    }
    // While the service runs, its directory is there even if it has recorded nothing.
    if (may_exist(kept_history_path) && !may_exist(directory_of(public_history_path))) {
        throw InputError({kept_history_path, 0,
                          "only root can read this while the service is stopped; start "
                          "panelcheck.service, or use sudo"});
    }
    return {};
}

} // namespace

ExitCode run_history(const Options& options) {
    if (options.forget) {
        forget_history(options);
    }
    const History history = options.forget ? History{} : history_to_show(options);
    OutputFile out;
    TextPage page(out, text_style_for(out));
    if (options.format == "json") {
        out.write(history_text(history));
    } else if (options.forget) {
        page.line("The history is forgotten. The service starts anew from the present state.");
    } else {
        write_history(page, history);
    }
    out.commit();
    return exit_pass;
}

} // namespace panelcheck
