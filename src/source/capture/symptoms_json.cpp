#include "source/capture/symptoms_json.hpp"

#include "panelcheck/base/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck {
namespace {

namespace stored = stored_json;

const stored::Json& object_member(const stored::Json& object, const char* key) {
    return stored::member(object, key, stored::Json::value_t::object, "an object");
}

std::int64_t whole_member(const stored::Json& object, const std::string& key, std::int64_t least,
                          std::int64_t most) {
    const auto found = object.find(key);
    if (found == object.end() || !found->is_number_integer() ||
        found->get<double>() < static_cast<double>(least) ||
        found->get<double>() > static_cast<double>(most)) {
        throw std::invalid_argument(
            fmt::format("\"{}\" must be a whole number from {} to {}", key, least, most));
    }
    return found->get<std::int64_t>();
}

template <typename Enum>
Enum choice_member(const stored::Json& object, const char* key,
                   std::span<const std::string_view> names) {
    const auto found = std::ranges::find(names, stored::text_member(object, key));
    if (found == names.end()) {
        throw std::invalid_argument(
            fmt::format("\"{}\" must be one of {}", key, join({names.begin(), names.end()}, ", ")));
    }
    return static_cast<Enum>(found - names.begin());
}

} // namespace

void add_symptoms(const std::optional<Symptoms>& symptoms, stored::OrderedJson& owner) {
    if (!symptoms) {
        return;
    }
    auto features = stored::OrderedJson::object();
    for (const auto& [id, reading] : symptoms->features) {
        features[id] = {{"state", feature_state_names.at(static_cast<std::size_t>(reading.state))},
                        {"detail", stored::text_or_null(reading.detail)}};
    }
    auto errors = stored::OrderedJson::array();
    for (const LoggedError& error : symptoms->errors) {
        errors.push_back({{"kind", error.kind},
                          {"count", error.count},
                          {"any_port", error.may_be_another},
                          {"file", stored::text_or_null(error.file)}});
    }
    owner["symptoms"] = {{"driver", stored::text_or_null(symptoms->driver)},
                         {"features", std::move(features)},
                         {"log", log_extent_names.at(static_cast<std::size_t>(symptoms->log))},
                         {"log_gap", stored::text_or_null(symptoms->log_gap)},
                         {"errors", std::move(errors)},
                         {"errors_elsewhere", symptoms->errors_elsewhere},
                         {"parameters", symptoms->parameters},
                         {"lacked_parameters", symptoms->lacked_parameters},
                         {"parameter_gap", stored::text_or_null(symptoms->parameter_gap)}};
}

std::optional<Symptoms> symptoms_in(const stored::Json& owner) {
    const stored::Json& json = object_member(owner, "symptoms");
    if (json.is_null()) {
        return std::nullopt;
    }
    const std::vector<std::string> lacked = stored::texts_member(json, "lacked_parameters");
    Symptoms symptoms{.driver = stored::text_member(json, "driver"),
                      .log = choice_member<LogExtent>(json, "log", log_extent_names),
                      .log_gap = stored::text_member(json, "log_gap"),
                      .lacked_parameters = {lacked.begin(), lacked.end()},
                      .parameter_gap = stored::text_member(json, "parameter_gap")};
    for (const auto& feature : object_member(json, "features").items()) {
        symptoms.features[feature.key()] = {
            choice_member<FeatureState>(feature.value(), "state", feature_state_names),
            stored::text_member(feature.value(), "detail")};
    }
    for (const stored::Json& error : stored::list_member(json, "errors")) {
        symptoms.errors.push_back(
            {.kind = stored::text_member(error, "kind"),
             .count = static_cast<int>(whole_member(error, "count", 1, INT32_MAX)),
             .may_be_another = stored::flag_member(error, "any_port"),
             .file = stored::text_member(error, "file")});
    }
    if (json.contains("errors_elsewhere")) {
        symptoms.errors_elsewhere =
            static_cast<int>(whole_member(json, "errors_elsewhere", 0, INT32_MAX));
    }
    const stored::Json& parameters = object_member(json, "parameters");
    for (const auto& parameter : parameters.items()) {
        symptoms.parameters[parameter.key()] =
            whole_member(parameters, parameter.key(), INT32_MIN, UINT32_MAX);
    }
    return symptoms;
}

} // namespace panelcheck
