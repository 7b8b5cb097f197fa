#include "panelcheck/source/live/boot_log.hpp"

#include "panelcheck/base/subprocess.hpp"
#include "panelcheck/base/text.hpp"
#include "panelcheck/driver/diagnosis_data.hpp"

#include <nlohmann/json.hpp>
#include <sys/klog.h>
#include <unistd.h>

#include <algorithm>

namespace panelcheck {
namespace {

// journald's own entry "Missed N kernel messages".
constexpr std::string_view journal_missed_id = "e9bf28e6e834481bb6f48f548ad13606";

void take_journal_entry(std::string_view line, BootLog& log) {
    const auto entry = nlohmann::json::parse(line, nullptr, /*allow_exceptions=*/false);
    const auto field = [&](const char* name) {
        const auto found = entry.find(name);
        return found != entry.end() && found->is_string() ? found->get<std::string>() : "";
    };
    if (field("MESSAGE_ID") == journal_missed_id) {
        log.gap = "the journal missed some of the kernel's messages";
    } else if (const auto level = parse_int(field("PRIORITY"))) {
        log.messages.read(field("MESSAGE"), 0, level);
    }
}

// libsystemd would slow down every start. Throws std::runtime_error.
void read_journal(BootLog& log) {
    const UniqueFd no_input = file_in_memory("");
    std::string pending;
    // The kernel's own facility leaves out what programs have written to /dev/kmsg.
    run_subprocess({.words = {"journalctl", "--boot", "--quiet", "--no-pager", "--priority=info",
                              "--output=json", "--output-fields=MESSAGE,MESSAGE_ID,PRIORITY",
                              "_TRANSPORT=kernel", "SYSLOG_FACILITY=0", "+",
                              "MESSAGE_ID=" + std::string(journal_missed_id)},
                    .input_fd = no_input.get(),
                    .purpose = "reading the journal",
                    .package = "systemd"},
                   [&](std::string_view piece) {
                       pending += piece;
                       const std::size_t whole = pending.rfind('\n') + 1;
                       for (const auto line :
                            split_words(std::string_view(pending).substr(0, whole), "\n")) {
                           take_journal_entry(line, log);
                       }
                       pending.erase(0, whole);
                   });
}

// This takes nothing out of the buffer.
void read_kernel_buffer(BootLog& log) {
    constexpr int read_all_action = 3;
    constexpr int buffer_size_action = 10;
    const int size = std::max(klogctl(buffer_size_action, nullptr, 0), 0);
    // Its lines grow by their prefixes.
    std::string text(2 * static_cast<std::size_t>(size), '\0');
    const int length = klogctl(read_all_action, text.data(), static_cast<int>(text.size()));
    text.resize(static_cast<std::size_t>(std::max(length, 0)));
    for (const std::string_view line : split_lines(text)) {
        // Above the levels, the number has the facility of a program in it.
        if (const auto level = parse_int(strip(line.substr(0, line.find('>')), "<"));
            level && *level < level_debug) {
            log.messages.read(line, 0, level);
        }
    }
}

} // namespace

BootLog read_boot_log() {
    BootLog log;
    std::string failure;
    try {
        read_journal(log);
    } catch (const std::runtime_error& error) {
        failure = error.what();
        log.gap = "the journal could not be read to its end";
    }
    // journalctl passes over the files that it may not read, and succeeds.
    if (!log.messages.has_kernel_line()) {
        log = {};
        read_kernel_buffer(log);
    }
    if (!log.messages.has_kernel_line()) {
        log.gap = geteuid() != 0    ? "the kernel's log needs root, or the group systemd-journal"
                  : failure.empty() ? "the journal has no line of the kernel's for this boot"
                                    : failure;
        return log;
    }
    if (!log.messages.has_start_of_boot()) {
        log.gap = "the log no longer reaches back to the boot";
    }
    log.extent = log.gap.empty() ? LogExtent::whole : LogExtent::partial;
    return log;
}

} // namespace panelcheck
