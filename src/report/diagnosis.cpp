#include "report/diagnosis.hpp"

#include <fmt/format.h>

namespace panelcheck {
namespace {

std::string feature_text(const FeatureReading& reading) {
    constexpr std::array<std::string_view, feature_state_names.size()> words{
        "not known", "not offered", "off", "set up", "active"};
    return fmt::format("{}{}{}", words.at(static_cast<std::size_t>(reading.state)),
                       reading.detail.empty() ? "" : ": ", reading.detail);
}

std::vector<std::string> error_lines(const Diagnosis& diagnosis) {
    std::vector<std::string> lines;
    for (const auto& [logged, name, is_harmless] : diagnosis.errors) {
        lines.push_back(fmt::format(
            "{}, {}{}", name, logged.count == 1 ? "once" : fmt::format("{} times", logged.count),
            is_harmless             ? "; harmless alone"
            : logged.may_be_another ? "; perhaps not about this panel"
                                    : ""));
    }
    const Symptoms& symptoms = diagnosis.symptoms;
    if (symptoms.errors_elsewhere > 0) {
        lines.push_back(fmt::format("{} about another display or GPU{}", symptoms.errors_elsewhere,
                                    lines.empty() ? ", and none seen about this one" : ""));
    }
    if (symptoms.log == LogExtent::unread || symptoms.log == LogExtent::partial) {
        lines.push_back((lines.empty() ? "not known: " : "there may be more: ") + symptoms.log_gap);
    } else if (lines.empty()) {
        lines.emplace_back(symptoms.log == LogExtent::whole ? "none since the boot"
                                                            : "none in these lines");
    }
    return lines;
}

std::vector<std::string> workaround_lines(const Diagnosis& diagnosis) {
    std::vector<std::string> lines;
    for (const SetWorkaround& workaround : diagnosis.workarounds) {
        lines.push_back(workaround.option + " " + workaround.effect);
    }
    if (const std::string& gap = diagnosis.symptoms.parameter_gap; !gap.empty()) {
        lines.push_back(lines.empty() ? "none seen; " + gap : gap);
    } else if (lines.empty()) {
        lines.emplace_back("none");
    }
    return lines;
}

OrderedJson weighed_error_json(const WeighedError& error) {
    const LoggedError& logged = error.logged;
    return json_object(
        {{"kind", logged.kind},
         {"name", error.name},
         {"count", logged.count},
         {"line", logged.first_line > 0 ? OrderedJson(logged.first_line) : OrderedJson()},
         {"harmless", error.is_harmless},
         {"any_port", logged.may_be_another}});
}

OrderedJson set_workaround_json(const SetWorkaround& workaround) {
    return json_object({{"option", workaround.option},
                        {"effective", workaround.has_effect},
                        {"message", workaround.effect}});
}

} // namespace

void write_diagnosis(TextPage& page, const std::optional<Diagnosis>& diagnosis) {
    constexpr std::array<std::string_view, feature_ids.size()> feature_labels{
        "Self-refresh", "Panel Replay", "Adaptive backlight", "Variable refresh"};
    constexpr std::size_t label_columns = 20;
    if (!diagnosis) {
        return;
    }
    const auto rows = [&](std::string_view label, const std::vector<std::string>& lines) {
        for (const std::string& line : lines) {
            page.labelled(4, std::exchange(label, ""), label_columns, line);
        }
    };
    page.line();
    page.line("  Diagnosis");
    const auto& features = diagnosis->symptoms.features;
    for (std::size_t index = 0; index < feature_ids.size(); ++index) {
        if (const auto found = features.find(feature_ids.at(index)); found != features.end()) {
            rows(feature_labels.at(index), {feature_text(found->second)});
        }
    }
    rows("Errors", error_lines(*diagnosis));
    rows("Workarounds", workaround_lines(*diagnosis));
    rows("Try next", {diagnosis->next.message});
}

OrderedJson diagnosis_json(const std::optional<Diagnosis>& diagnosis) {
    if (!diagnosis) {
        return json_absent();
    }
    const Symptoms& symptoms = diagnosis->symptoms;
    OrderedJson features = OrderedJson::object();
    for (const auto& [id, reading] : symptoms.features) {
        features[id] =
            json_object({{"state", feature_state_names.at(static_cast<std::size_t>(reading.state))},
                         {"detail", text_or_null(reading.detail)}});
    }
    const NextStep& next = diagnosis->next;
    return json_object({{"features", std::move(features)},
                        {"log", log_extent_names.at(static_cast<std::size_t>(symptoms.log))},
                        {"log_gap", text_or_null(symptoms.log_gap)},
                        {"errors", json_array(diagnosis->errors, weighed_error_json)},
                        {"errors_elsewhere", symptoms.errors_elsewhere},
                        {"workarounds", json_array(diagnosis->workarounds, set_workaround_json)},
                        {"workarounds_gap", text_or_null(symptoms.parameter_gap)},
                        {"next", json_object({{"message", next.message},
                                              {"options", next.options},
                                              {"against", text_or_null(next.against)}})}});
}

} // namespace panelcheck
