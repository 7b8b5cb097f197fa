#include "judge/rules/workarounds.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/driver/diagnosis_data.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck {
namespace {

bool takes_effect(const Workaround& row, std::int64_t value) {
    return row.bits != 0 ? (value & row.bits) == row.bits
                         : std::ranges::count(row.values, value) > 0;
}

bool holds_in_kernel(const Workaround& row, const Symptoms& symptoms) {
    return !symptoms.lacked_parameters.contains(row.parameter) &&
           (row.until.empty() || symptoms.lacked_parameters.contains(row.until));
}

std::string option_text(const std::string& name, const Workaround& row, std::int64_t value) {
    return row.bits != 0 ? fmt::format("{}={:#x}", name, value) : fmt::format("{}={}", name, value);
}

std::optional<SetWorkaround> workaround_set(const std::string& name, std::int64_t value,
                                            const Symptoms& symptoms) {
    const std::string module = name.substr(0, name.find('.'));
    std::optional<SetWorkaround> set;
    std::vector<std::string> stopped;
    for (const Workaround& row : diagnosis_data().workarounds) {
        const std::string own =
            symptoms.driver.empty() ? module : row.modules.behind(symptoms.driver);
        if (own.empty() || !is_among(module, row.modules.names) ||
            name != module + "." + row.parameter || !takes_effect(row, value)) {
            continue;
        }
        const std::string option = option_text(name, row, value);
        if (own != module) {
            return {{option, fmt::format("has no effect, as the driver is {}", own), false}};
        }
        if (symptoms.lacked_parameters.contains(row.parameter)) {
            return {{option, "has no effect, as this kernel has no such parameter", false}};
        }
        if (holds_in_kernel(row, symptoms)) {
            stopped.push_back(row.stops);
            set = {option, "switches off " + join_as_list(stopped, "and")};
        }
    }
    return set;
}

} // namespace

std::vector<SetWorkaround> workarounds_set(const Symptoms& symptoms) {
    std::vector<SetWorkaround> all;
    for (const auto& [name, value] : symptoms.parameters) {
        if (auto set = workaround_set(name, value, symptoms)) {
            all.push_back(std::move(*set));
        }
    }
    return all;
}

OptionChange options_to_stop(std::span<const std::string> things, const Symptoms& symptoms) {
    OptionChange change;
    std::map<std::string, std::int64_t> values = symptoms.parameters;
    std::vector<std::pair<std::string, const Workaround*>> changed;
    for (const Workaround& row : diagnosis_data().workarounds) {
        const std::string module = row.modules.behind(symptoms.driver);
        if (module.empty() || std::ranges::count(things, row.stops) == 0 ||
            !holds_in_kernel(row, symptoms)) {
            continue;
        }
        change.stopped.push_back(row.stops);
        const std::string name = module + "." + row.parameter;
        const auto value = values.contains(name) ? values[name] : row.default_value;
        if (value && takes_effect(row, *value)) {
            continue;
        }
        values[name] = row.bits != 0 ? value.value_or(0) | row.bits : row.values.front();
        if (changed.empty() || changed.back().first != name) {
            changed.emplace_back(name, &row);
        }
    }
    for (const auto& [name, row] : changed) {
        change.options.push_back(option_text(name, *row, values[name]));
        // sysfs also shows the values that nobody has set: an empty mask, and -1.
        if (const auto old = symptoms.parameters.find(name);
            old != symptoms.parameters.end() && old->second > 0) {
            change.replaced.push_back(option_text(name, *row, old->second));
        }
    }
    return change;
}

} // namespace panelcheck
