#include "read/paste/logged_symptoms.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/driver/diagnosis_data.hpp"
#include "panelcheck/driver/driver.hpp"

#include <algorithm>

namespace panelcheck {
namespace {

// With no line of a driver's, an option for one is the only sign of it.
std::string only_module_of(const Symptoms& symptoms) {
    std::set<std::string> modules;
    for (const auto& [name, value] : symptoms.parameters) {
        modules.insert(name.substr(0, name.find('.')));
    }
    return modules.size() == 1 ? *modules.begin() : "";
}

} // namespace

KernelMessages kernel_messages_in(std::string_view text) {
    KernelMessages messages;
    int number = 0;
    for (const std::string_view line : split_lines(text)) {
        messages.read(line, ++number);
    }
    return messages;
}

std::optional<Symptoms> logged_symptoms(const KernelMessages& messages, const SeenOutput& panel,
                                        const SeenDisplays& displays, bool is_log) {
    Symptoms symptoms{.driver = panel.connector.driver, .log = LogExtent::pasted};
    if (const auto& words = messages.command_line()) {
        take_parameters(*words, "", symptoms);
    } else {
        symptoms.parameter_gap = "the text lacks the kernel's command line";
    }
    if (!is_log && symptoms.parameters.empty()) {
        return std::nullopt;
    }
    if (!messages.has_kernel_line()) {
        symptoms.log = LogExtent::unread;
        symptoms.log_gap = "the text has none of the kernel's log";
    }
    symptoms.errors = messages.errors_of(
        {.connector = panel.connector.is_external() ? panel.name : "", .driver = symptoms.driver});
    // A refusal names no connector, but the command line may give that file to a monitor.
    const std::string own_file =
        edid_firmware_for(displays.edid_firmware, panel.name.empty() ? "eDP-1" : panel.name);
    std::erase_if(symptoms.errors, [&](const LoggedError& error) {
        const auto is_for_monitor = [&](std::string_view entry) {
            const std::string type(kernel_type_of(entry.substr(0, entry.find(':'))));
            return entry.ends_with(":" + error.file) && Connector{.type = type}.is_external();
        };
        return !error.file.empty() && error.file != own_file &&
               std::ranges::any_of(split_words(displays.edid_firmware, ","), is_for_monitor);
    });
    symptoms.errors_elsewhere = messages.error_count(symptoms.errors);

    // A listing may show only the driver's family, and the log's lines tell which one it is.
    const std::string logging = messages.likely_driver();
    if (symptoms.driver.empty() ||
        (!logging.empty() && &driver_of(panel.connector) == &driver_of({.driver = logging}))) {
        symptoms.driver = logging.empty() ? only_module_of(symptoms) : logging;
    }
    const std::string command_line = messages.command_line().value_or("");
    if (logging.empty() && std::ranges::count(split_words(command_line), "nomodeset") > 0) {
        symptoms.driver = driver_names(&Driver::is_firmware_framebuffer).at(0);
    }
    const auto series = kernel_series(displays.kernel_release);
    for (const Workaround& row : diagnosis_data().workarounds) {
        if (series && series < row.since) {
            symptoms.lacked_parameters.insert(row.parameter);
        }
    }
    return symptoms;
}

} // namespace panelcheck
