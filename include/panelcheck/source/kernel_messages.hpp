#pragma once

#include "panelcheck/snapshot/symptoms.hpp"

#include <optional>

// The display errors in a kernel's log, whether that is this machine's or a pasted one.
namespace panelcheck {

// What a line is about. A part that is empty is not known.
struct LogSubject {
    std::string connector; // "eDP-1"
    std::string driver;
    std::string pci_address;
    bool is_adapter = false; // on USB, or in software

    auto operator<=>(const LogSubject&) const = default;
};

class KernelMessages {
public:
    // Any line of a text, in order. `level` is for a log that gives it apart from the line.
    void read(std::string_view line, int number = 0, std::optional<int> level = std::nullopt);

    // Those that may be about this output, by kind. With no connector, it is any built-in panel.
    [[nodiscard]] std::vector<LoggedError> errors_of(const LogSubject& output) const;
    // Of all the lines with an error, but for these.
    [[nodiscard]] int error_count(const std::vector<LoggedError>& besides = {}) const;
    // The driver that logs the errors, or else the only one that logs anything; empty for neither.
    [[nodiscard]] std::string likely_driver() const;

    [[nodiscard]] bool has_kernel_line() const { return has_kernel_line_; }
    [[nodiscard]] bool has_start_of_boot() const { return has_start_of_boot_; }
    // Of the last boot.
    [[nodiscard]] const std::optional<std::string>& command_line() const { return command_line_; }

private:
    struct Hit {
        LogSubject subject;
        LoggedError error;
    };

    void count(Hit hit);

    std::vector<Hit> hits_;
    std::set<std::string> drivers_;
    std::optional<std::string> command_line_;
    bool is_command_line_labelled_ = false;
    bool has_kernel_line_ = false;
    bool has_start_of_boot_ = false;
};

// Takes the parameters that workarounds use from the words of a kernel's command line, or with a
// `module` from those of its options. A later word replaces an earlier one.
void take_parameters(std::string_view words, std::string_view module, Symptoms& symptoms);

} // namespace panelcheck
