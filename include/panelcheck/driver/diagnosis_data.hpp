#pragma once

#include "panelcheck/base/kernel_release.hpp"
#include "panelcheck/snapshot/symptoms.hpp"

// The rows of data/diagnosis.toml, which says what each key means.
namespace panelcheck {

// As the kernel numbers them.
inline constexpr std::array<std::string_view, 8> log_level_names{
    "emerg", "alert", "crit", "err", "warning", "notice", "info", "debug"};
enum LogLevel : std::uint8_t { level_err = 3, level_warning = 4, level_debug = 7 };

struct ErrorKind {
    std::string id;
    std::string name;
    std::string meaning;
    std::string advice;
    int harmless_up_to = 0;
    bool is_of_any_port = false;
    bool is_of_override = false;
};

struct KernelMessage {
    std::string kind;
    std::vector<std::string> patterns;
    int level = level_debug;
    double differ_by_ratio = 0;
};

// The modules of one family of drivers, parted by spaces.
struct Modules {
    std::string names;

    // The one behind a DRM driver; empty where that is of another family.
    [[nodiscard]] std::string behind(std::string_view driver) const;
};

struct StatusRule {
    std::string feature;
    std::string pattern;
    FeatureReading reading;
};

struct StatusFile {
    Modules modules;
    std::vector<std::string> files;
    std::vector<StatusRule> rules;
};

struct LackedFeatures {
    Modules modules;
    std::vector<std::string> features;
};

struct Workaround {
    Modules modules;
    std::string parameter;
    std::vector<std::int64_t> values;
    std::int64_t bits = 0;
    std::optional<std::int64_t> default_value;
    std::optional<KernelSeries> since;
    std::string until;
    bool is_hidden = false;
    std::string stops;
};

struct Step {
    std::vector<std::string> stops;
    std::string advice;
    std::vector<std::string> features;
    std::vector<std::string> against;
};

struct DiagnosisData {
    std::string adapters; // drivers, parted by spaces
    std::vector<ErrorKind> kinds;
    std::vector<KernelMessage> messages;
    std::vector<StatusFile> status_files;
    std::vector<LackedFeatures> lacks;
    std::vector<Workaround> workarounds;
    std::vector<Step> steps;

    // Null for one that only a later release knows.
    [[nodiscard]] const ErrorKind* kind(std::string_view id) const;
    // Whether the file has a workaround for this DRM driver.
    [[nodiscard]] bool knows(std::string_view driver) const;
};

// The first call parses the file.
const DiagnosisData& diagnosis_data();

} // namespace panelcheck
