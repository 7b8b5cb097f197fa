#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

// What --diagnose or a pasted log shows of a panel besides its timing. It holds no line of the log.
namespace panelcheck {

inline constexpr std::array<std::string_view, 4> feature_ids{
    "self-refresh", "panel-replay", "adaptive-backlight", "variable-refresh"};

// `set_up`: the driver may use it at any moment, and asking whether it does would disturb it.
enum class FeatureState : std::uint8_t { unknown, absent, off, set_up, active };
inline constexpr std::array<std::string_view, 5> feature_state_names{"unknown", "absent", "off",
                                                                     "set-up", "active"};

struct FeatureReading {
    FeatureState state = FeatureState::unknown;
    std::string detail; // "PSR2"; or why it is unknown

    bool operator==(const FeatureReading&) const = default;
};

// Only a whole log can show that there was no error.
enum class LogExtent : std::uint8_t { unread, partial, whole, pasted };
inline constexpr std::array<std::string_view, 4> log_extent_names{"unread", "partial", "whole",
                                                                  "pasted"};

struct LoggedError {
    std::string kind; // an id of data/diagnosis.toml
    int count = 0;
    int first_line = 0;          // in a pasted text
    bool may_be_another = false; // its lines name no connector, and any port logs them
    std::string file;            // the EDID override that they quote

    bool operator==(const LoggedError&) const = default;
};

struct Symptoms {
    std::string driver;                                          // of the panel, where it is known
    std::map<std::string, FeatureReading, std::less<>> features; // a pasted log shows none

    LogExtent log = LogExtent::unread;
    std::string log_gap; // why it is not whole
    std::vector<LoggedError> errors;
    int errors_elsewhere = 0; // lines that are about another display or GPU

    std::map<std::string, std::int64_t> parameters; // by names such as "i915.enable_psr"
    std::set<std::string> lacked_parameters;        // by this kernel: "enable_panel_replay"
    std::string parameter_gap;                      // why others may be in force

    bool operator==(const Symptoms&) const = default;
};

} // namespace panelcheck
