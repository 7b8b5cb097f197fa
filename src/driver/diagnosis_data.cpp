#include "panelcheck/driver/diagnosis_data.hpp"

#include "driver/diagnosis_text.hpp"
#include "panelcheck/base/text.hpp"
#include "panelcheck/driver/driver.hpp"

#include <toml++/toml.h>

#include <algorithm>

namespace panelcheck {
namespace {

using DataRow = toml::node_view<const toml::node>;

// An absent list is an empty one.
template <typename Convert> auto each_of(DataRow list, Convert convert) {
    std::vector<decltype(convert(list))> items;
    for (std::size_t index = 0; list[index]; ++index) {
        items.push_back(convert(list[index]));
    }
    return items;
}

std::string text_of_cell(DataRow cell) {
    return cell.value_or(std::string());
}

int index_among(std::span<const std::string_view> names, DataRow cell) {
    const auto found = std::ranges::find(names, text_of_cell(cell));
    if (found == names.end()) {
        throw std::logic_error("diagnosis.toml has a wrong name: " + text_of_cell(cell));
    }
    return static_cast<int>(found - names.begin());
}

ErrorKind error_kind_of(DataRow row) {
    const int harmless_up_to = row["harmless_up_to"].value_or(0);
    return {.id = text_of_cell(row["id"]),
            .name = text_of_cell(row["name"]),
            .meaning = text_of_cell(row["meaning"]),
            .advice = text_of_cell(row["advice"]),
            .harmless_up_to = harmless_up_to < 0 ? INT32_MAX : harmless_up_to,
            .is_of_any_port = row["any_port"].value_or(false),
            .is_of_override = row["override"].value_or(false)};
}

KernelMessage kernel_message_of(DataRow row) {
    return {.kind = text_of_cell(row["kind"]),
            .patterns = each_of(row["patterns"],
                                [](DataRow cell) { return "*" + text_of_cell(cell) + "*"; }),
            .level = index_among(log_level_names, row["level"]),
            .differ_by_ratio = row["differ_by"].value_or(0.0)};
}

StatusRule status_rule_of(DataRow cells) {
    return {text_of_cell(cells[0]),
            text_of_cell(cells[1]),
            {static_cast<FeatureState>(index_among(feature_state_names, cells[2])),
             text_of_cell(cells[3])}};
}

StatusFile status_file_of(DataRow row) {
    return {{text_of_cell(row["modules"])},
            each_of(row["files"], text_of_cell),
            each_of(row["rules"], status_rule_of)};
}

LackedFeatures lacked_features_of(DataRow row) {
    return {{text_of_cell(row["modules"])}, each_of(row["features"], text_of_cell)};
}

Workaround workaround_of(DataRow row) {
    const auto number = [](DataRow cell) { return cell.value_or(std::int64_t{0}); };
    return {.modules = {text_of_cell(row["modules"])},
            .parameter = text_of_cell(row["parameter"]),
            .values = each_of(row["values"], number),
            .bits = number(row["bits"]),
            .default_value = row["default"].value<std::int64_t>(),
            .since = kernel_series(text_of_cell(row["since"])),
            .until = text_of_cell(row["until"]),
            .is_hidden = row["is_hidden"].value_or(false),
            .stops = text_of_cell(row["stops"])};
}

Step step_of(DataRow row) {
    return {.stops = each_of(row["stops"], text_of_cell),
            .advice = text_of_cell(row["advice"]),
            .features = each_of(row["features"], text_of_cell),
            .against = each_of(row["against"], text_of_cell)};
}

} // namespace

std::string Modules::behind(std::string_view driver) const {
    if (is_among(driver, names)) {
        return std::string(driver);
    }
    // sysfs may show the name of a platform driver in that module.
    const std::string first = names.substr(0, names.find(' '));
    return is_among(first, driver_of({.driver = std::string(driver)}).names) ? first : "";
}

const ErrorKind* DiagnosisData::kind(std::string_view id) const {
    const auto found = std::ranges::find(kinds, id, &ErrorKind::id);
    return found != kinds.end() ? &*found : nullptr;
}

bool DiagnosisData::knows(std::string_view driver) const {
    return std::ranges::any_of(
        workarounds, [&](const Workaround& row) { return !row.modules.behind(driver).empty(); });
}

const DiagnosisData& diagnosis_data() {
    static const DiagnosisData data = [] {
        const toml::table file = toml::parse(diagnosis_text);
        return DiagnosisData{.adapters = text_of_cell(file["adapters"]),
                             .kinds = each_of(file["kind"], error_kind_of),
                             .messages = each_of(file["message"], kernel_message_of),
                             .status_files = each_of(file["status"], status_file_of),
                             .lacks = each_of(file["lack"], lacked_features_of),
                             .workarounds = each_of(file["workaround"], workaround_of),
                             .steps = each_of(file["step"], step_of)};
    }();
    return data;
}

} // namespace panelcheck
