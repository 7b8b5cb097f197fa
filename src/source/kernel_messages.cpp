// A log reaches us in many shapes, and most of them have lost the level of each line:
//
//   <3>[    2.1] i915 0000:00:02.0: [drm] *ERROR* CPU pipe A FIFO underrun
//   kern  :debug : [    2.1] i915 0000:00:02.0: [drm:intel_psr_enable [i915]] Enabling PSR1
//   Jan 05 10:00:01 laptop kernel: EDID block 0 is all zeroes
//
// DRM's own marks then tell it: an error has *ERROR*, and a debug line names its function.
#include "panelcheck/source/kernel_messages.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/driver/diagnosis_data.hpp"
#include "panelcheck/driver/driver.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <cmath>

namespace panelcheck {
namespace {

bool line_fits(const std::string& line, const char* pattern) {
    return fnmatch(pattern, line.c_str(), FNM_CASEFOLD) == 0;
}

std::optional<std::string_view> text_after(std::string_view line, std::string_view label) {
    const std::size_t at = find_part(line, label);
    return at != std::string_view::npos ? std::optional(line.substr(at + label.size()))
                                        : std::nullopt;
}

// As `dmesg --raw`, /dev/kmsg and `dmesg --decode` give it.
std::optional<int> printed_level(const std::string& line) {
    if (line_fits(line, "<[0-7]>*")) {
        return line[1] - '0';
    }
    if (line_fits(line, "[0-7],[0-9]*,*;*")) {
        return line[0] - '0';
    }
    const auto words =
        line_fits(line, "kern *:*:*") ? split_words(line, " :") : std::vector<std::string_view>{};
    for (std::size_t level = 0; words.size() > 1 && level < log_level_names.size(); ++level) {
        if (log_level_names.at(level).starts_with(words[1])) {
            return static_cast<int>(level);
        }
    }
    return std::nullopt;
}

// The gravest level that the line can have. Markdown eats the stars, and msm has a mark of its own.
int gravest_level(const std::string& line) {
    if (const auto level = printed_level(line)) {
        return *level;
    }
    if (text_after(line, "*ERROR*") || text_after(line, "[dpu error]") ||
        text_after(line, " ERROR ")) {
        return level_err;
    }
    return text_after(line, "[drm:") ? level_debug : text_after(line, "[drm]") ? level_warning : 0;
}

bool has_kernel_mark(std::string_view line) {
    return text_after(line, "[drm]") || text_after(line, "[drm:") ||
           text_after(line, " kernel: ") ||
           (text_after(line, "WARNING: ") && text_after(line, " drivers/gpu/drm/"));
}

// Prose and commands quote messages too. So a line that does not look like a log's must start with
// its message, or with a device's name and then the message, as where a log's prefixes were taken
// off.
class MessageMatcher {
public:
    MessageMatcher(const std::string& line, bool is_marked)
        : line_(line),
          is_logged_(is_marked || printed_level(line) || line_fits(line, "\\[*[0-9]] *")) {
        const std::size_t colon = line.find(": ");
        if (colon != std::string::npos &&
            std::ranges::count(std::string_view(line).substr(0, colon), ' ') == 1) {
            after_device_ = colon + 2;
        }
    }

    // The pattern has a star at each end.
    bool operator()(const std::string& pattern) const {
        const auto starts_at = [&](std::size_t at) {
            return line_[at] == pattern[1] &&
                   fnmatch(pattern.c_str() + 1, line_.c_str() + at, FNM_CASEFOLD) == 0;
        };
        return is_logged_ ? line_fits(line_, pattern.c_str())
                          : starts_at(0) || starts_at(after_device_);
    }

private:
    const std::string& line_;
    bool is_logged_;
    std::size_t after_device_ = 0;
};

bool last_numbers_differ(std::string_view line, double by_ratio) {
    std::vector<double> numbers;
    for (const std::string_view word : split_words(line, " ()")) {
        if (const auto number = parse_double(word)) {
            numbers.push_back(*number);
        }
    }
    return numbers.size() >= 2 &&
           std::abs(numbers[numbers.size() - 2] - numbers.back()) > numbers.back() * by_ratio;
}

const KernelMessage* message_in(const std::string& line, int level, bool is_marked) {
    const MessageMatcher fits(line, is_marked);
    for (const KernelMessage& message : diagnosis_data().messages) {
        if (level <= message.level && std::ranges::any_of(message.patterns, fits) &&
            (message.differ_by_ratio == 0 || last_numbers_differ(line, message.differ_by_ratio))) {
            return &message;
        }
    }
    return nullptr;
}

// "i915 0000:00:02.0: [drm] [CONNECTOR:95:eDP-1]", or "[drm:function [i915]]".
LogSubject subject_of_line(std::string_view line) {
    constexpr std::size_t longest_name = 32;
    LogSubject subject;
    if (const auto rest = text_after(line, "[CONNECTOR:")) {
        const std::string_view object = rest->substr(0, std::min(rest->find(']'), longest_name));
        subject.connector = object.substr(object.find(':') + 1);
    }
    const std::size_t tag = std::min(line.find("[drm"), line.size());
    const std::size_t tag_end = line.find("]] ", tag);
    const std::string_view head = line.substr(0, tag_end != std::string_view::npos ? tag_end : tag);
    for (const std::string_view word : split_words(head, " []")) {
        if (line_fits(std::string(word), "????:??:??.[0-7]:")) {
            subject.pci_address = word.substr(0, word.size() - 1);
        } else if (driver_shown_by(word) == word && diagnosis_data().knows(word)) {
            subject.driver = word;
        }
        subject.is_adapter |= is_among(word, diagnosis_data().adapters);
    }
    // Before Linux 5.7, no other line names the driver.
    const auto loaded = split_words(text_after(line, "[drm] Initialized ").value_or(""));
    if (!loaded.empty() && diagnosis_data().knows(loaded[0])) {
        subject.driver = loaded[0];
    }
    return subject;
}

bool may_be_about(const LogSubject& line, const LogSubject& output) {
    const auto differ = [&](std::string LogSubject::*part) {
        return !(line.*part).empty() && !(output.*part).empty() && line.*part != output.*part;
    };
    const auto family = [](const LogSubject& one) { return &driver_of({.driver = one.driver}); };
    const Connector named{.type = std::string(kernel_type_of(line.connector))};
    return !line.is_adapter && !differ(&LogSubject::connector) &&
           !differ(&LogSubject::pci_address) &&
           (!differ(&LogSubject::driver) || family(line) == family(output)) &&
           (!output.connector.empty() || line.connector.empty() || !named.is_external());
}

std::string quoted_file_in(std::string_view line) {
    constexpr std::size_t longest_name = 255;
    const std::string_view rest = text_after(line, "\"").value_or("");
    return std::string(rest.substr(0, std::min(rest.find('"'), longest_name)));
}

// As the kernel reads a number or a flag. A flag with no value is on.
std::optional<std::int64_t> parameter_value(const std::string& written) {
    const std::string text = ascii_lower(written);
    if (text.empty() || is_among(text, "y yes true on")) {
        return 1;
    }
    if (is_among(text, "n no false off")) {
        return 0;
    }
    char* end = nullptr;
    const std::int64_t value = std::strtoll(text.c_str(), &end, 0);
    return *end == '\0' && value >= INT32_MIN && value <= UINT32_MAX ? std::optional(value)
                                                                     : std::nullopt;
}

} // namespace

void KernelMessages::read(std::string_view line, int number, std::optional<int> level) {
    // Every message has words, and the kernel cuts a longer line.
    constexpr std::size_t longest_line = 4096;
    line = trim(line).substr(0, longest_line);
    if (line.find(' ') == std::string_view::npos) {
        return;
    }
    const std::string text(line);
    if (const auto release = text_after(line, "Linux version ");
        release && kernel_series(*release)) {
        has_start_of_boot_ = has_kernel_line_ = true;
    }
    // Xorg's log repeats this line. A post may name an option that was not in force.
    for (const std::string_view label : {"Command line:", "Kernel command line:"}) {
        if (const auto words = text_after(line, label)) {
            command_line_ = *words;
            is_command_line_labelled_ = true;
            return;
        }
    }
    // That may be /proc/cmdline. A log goes on to list this word alone, as one that init gets.
    if (const auto words = text_after(line, "BOOT_IMAGE=")) {
        if (!is_command_line_labelled_ && words->find(' ') != std::string_view::npos &&
            !text_after(line, "Unknown kernel command line")) {
            command_line_ = *words;
        }
        return;
    }
    const bool is_marked = level || has_kernel_mark(line);
    has_kernel_line_ |= is_marked;
    const KernelMessage* const message =
        message_in(text, level ? *level : gravest_level(text), is_marked);
    const LogSubject subject = message != nullptr || (is_marked && drivers_.size() < 2)
                                   ? subject_of_line(line)
                                   : LogSubject{};
    if (!subject.driver.empty()) {
        drivers_.insert(subject.driver);
    }
    if (const ErrorKind* const kind =
            message != nullptr ? diagnosis_data().kind(message->kind) : nullptr) {
        has_kernel_line_ = true;
        count({subject,
               {.kind = kind->id,
                .count = 1,
                .first_line = number,
                .may_be_another = kind->is_of_any_port && subject.connector.empty(),
                .file = kind->is_of_override ? quoted_file_in(line) : ""}});
    }
}

void KernelMessages::count(Hit hit) {
    constexpr std::size_t most_subjects = 256;
    const auto known = std::ranges::find_if(hits_, [&](const Hit& old) {
        return old.subject == hit.subject && old.error.kind == hit.error.kind &&
               old.error.file == hit.error.file;
    });
    if (known != hits_.end()) {
        ++known->error.count;
    } else if (hits_.size() < most_subjects) {
        hits_.push_back(std::move(hit));
    }
}

std::vector<LoggedError> KernelMessages::errors_of(const LogSubject& output) const {
    std::vector<LoggedError> errors;
    for (Hit hit : hits_) {
        if (!may_be_about(hit.subject, output)) {
            continue;
        }
        // One stall logs several lines, and only one of them names its connector.
        const auto names = [&](bool this_output) {
            return std::ranges::any_of(hits_, [&](const Hit& other) {
                return other.error.kind == hit.error.kind && !other.subject.connector.empty() &&
                       may_be_about(other.subject, output) == this_output;
            });
        };
        hit.error.may_be_another |= hit.error.file.empty() && names(false) && !names(true);
        const auto known = std::ranges::find_if(errors, [&](const LoggedError& old) {
            return old.kind == hit.error.kind && old.file == hit.error.file &&
                   old.may_be_another == hit.error.may_be_another;
        });
        if (known != errors.end()) {
            known->count += hit.error.count;
        } else {
            errors.push_back(hit.error);
        }
    }
    return errors;
}

int KernelMessages::error_count(const std::vector<LoggedError>& besides) const {
    int rest = 0;
    for (const Hit& hit : hits_) {
        rest += hit.error.count;
    }
    for (const LoggedError& error : besides) {
        rest -= error.count;
    }
    return rest;
}

std::string KernelMessages::likely_driver() const {
    std::set<std::string> in_trouble;
    for (const Hit& hit : hits_) {
        const ErrorKind& kind = *diagnosis_data().kind(hit.error.kind);
        if (!hit.subject.driver.empty() && may_be_about(hit.subject, {}) &&
            !hit.error.may_be_another && hit.error.count > kind.harmless_up_to) {
            in_trouble.insert(hit.subject.driver);
        }
    }
    const std::set<std::string>& drivers = in_trouble.empty() ? drivers_ : in_trouble;
    return drivers.size() == 1 ? *drivers.begin() : "";
}

void take_parameters(std::string_view words, std::string_view module, Symptoms& symptoms) {
    for (const std::string_view written : split_words(words)) {
        if (written == "--") {
            return; // the rest is for init
        }
        const std::string word = replace_all(std::string(written), "\"", "");
        const std::size_t equals = std::min(word.find('='), word.size());
        const std::string name = replace_all(
            (module.empty() ? "" : std::string(module) + ".") + word.substr(0, equals), "-", "_");
        const std::size_t dot = name.find('.');
        const auto is_its = [&](const Workaround& row) {
            return is_among(name.substr(0, dot), row.modules.names) &&
                   name.substr(dot + 1) == row.parameter;
        };
        if (const auto value = parameter_value(word.substr(std::min(equals + 1, word.size())));
            value && std::ranges::any_of(diagnosis_data().workarounds, is_its)) {
            symptoms.parameters[name] = *value;
        }
    }
}

} // namespace panelcheck
