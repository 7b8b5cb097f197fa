// From an output's symptoms to the one thing to try next. In order: the timing, an error that has
// its own cure, a workaround against an error, and any other workaround that can still matter.
#include "judge/rules/diagnosis.hpp"

#include "judge/rules/workarounds.hpp"
#include "panelcheck/base/text.hpp"
#include "panelcheck/driver/diagnosis_data.hpp"
#include "panelcheck/driver/driver.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck {
namespace {

std::vector<WeighedError> weigh_errors(const Symptoms& symptoms) {
    const DiagnosisData& data = diagnosis_data();
    std::vector<WeighedError> errors;
    for (const LoggedError& logged : symptoms.errors) {
        const ErrorKind* const kind = data.kind(logged.kind);
        errors.push_back({logged, kind != nullptr ? kind->name : logged.kind,
                          kind != nullptr && logged.count <= kind->harmless_up_to});
    }
    std::ranges::stable_sort(errors, {}, [&](const WeighedError& error) {
        return std::tuple(error.is_harmless, error.logged.may_be_another,
                          std::ranges::find(data.kinds, error.logged.kind, &ErrorKind::id));
    });
    return errors;
}

// Null for an error that says nothing about this panel.
const ErrorKind* kind_that_matters(const WeighedError& error) {
    return error.is_harmless || error.logged.may_be_another
               ? nullptr
               : diagnosis_data().kind(error.logged.kind);
}

class StepChooser {
public:
    StepChooser(const Diagnosis& diagnosis, const Connector* connector)
        : symptoms_(diagnosis.symptoms), errors_(diagnosis.errors), connector_(connector) {}

    [[nodiscard]] NextStep choose() const {
        if (driver_of({.driver = symptoms_.driver}).is_firmware_framebuffer) {
            return {
                "load the GPU's own driver: remove nomodeset from the kernel's command line, or "
                "install the firmware or the newer kernel that the GPU needs"};
        }
        if (auto step = against_errors()) {
            return std::move(*step);
        }
        const bool is_dark = connector_ == nullptr || connector_->activity == Activity::disabled ||
                             connector_->activity == Activity::not_shown;
        for (const WeighedError& error : errors_) {
            if (const ErrorKind* const kind = diagnosis_data().kind(error.logged.kind);
                is_dark && error.logged.may_be_another && kind != nullptr &&
                !kind->advice.empty()) {
                return {.message = fmt::format("the log shows {}; if that is the panel's port, {}",
                                               kind->name, kind->advice),
                        .against = kind->id};
            }
        }
        const bool has_error = std::ranges::any_of(errors_, kind_that_matters);
        NextStep next = any_step().value_or(NextStep{last_resort()});
        next.message.insert(0, has_error ? "" : "if the picture is faulty, ");
        return next;
    }

private:
    [[nodiscard]] std::optional<NextStep> against_errors() const {
        std::vector<const ErrorKind*> kinds;
        std::ranges::transform(errors_, std::back_inserter(kinds), kind_that_matters);
        if (connector_ != nullptr && connector_->is_link_bad) {
            kinds.insert(kinds.begin(), diagnosis_data().kind("link-training"));
        }
        std::erase(kinds, nullptr);
        for (const ErrorKind* const kind : kinds) {
            if (!kind->advice.empty()) {
                return NextStep{.message = kind->advice, .against = kind->id};
            }
            for (const Step& step : diagnosis_data().steps) {
                if (auto next = std::ranges::count(step.against, kind->id) > 0 ? take(step)
                                                                               : std::nullopt) {
                    next->against = kind->id;
                    return next;
                }
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] std::optional<NextStep> any_step() const {
        for (const Step& step : diagnosis_data().steps) {
            if (auto next = take(step)) {
                return next;
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] FeatureState state_of(std::string_view feature) const {
        const auto found = symptoms_.features.find(feature);
        return found != symptoms_.features.end() ? found->second.state : FeatureState::unknown;
    }

    // One that has logged an error was on, though the driver may have given it up since.
    [[nodiscard]] bool may_be_on(const std::string& feature) const {
        const FeatureState state = state_of(feature);
        const std::string type = connector_ != nullptr ? connector_->type : "";
        return state >= FeatureState::set_up ||
               (state == FeatureState::unknown && (type.empty() || type == "eDP")) ||
               std::ranges::count(symptoms_.errors, feature, &LoggedError::kind) > 0;
    }

    // Nothing for a step that is taken already, or cannot matter here.
    [[nodiscard]] std::optional<NextStep> take(const Step& step) const {
        if (!step.advice.empty()) {
            const auto is_active = [&](const auto& id) {
                return state_of(id) == FeatureState::active;
            };
            return std::ranges::any_of(step.features, is_active)
                       ? std::optional(NextStep{step.advice})
                       : std::nullopt;
        }
        OptionChange change = options_to_stop(step.stops, symptoms_);
        if (change.options.empty() ||
            (!step.features.empty() &&
             std::ranges::none_of(step.features, [&](const auto& id) { return may_be_on(id); }))) {
            return std::nullopt;
        }
        return NextStep{
            fmt::format("boot with {}{}, which leaves {} off", join(change.options, " "),
                        change.replaced.empty() ? "" : " in place of " + join(change.replaced, " "),
                        join_as_list(change.stopped, "and")),
            std::move(change.options)};
    }

    [[nodiscard]] std::string last_resort() const {
        if (symptoms_.driver.empty() && symptoms_.log == LogExtent::pasted) {
            return "run `sudo panelcheck --once --diagnose` on that machine, as the text does not "
                   "show which driver has the panel";
        }
        return fmt::format(
            "try a newer kernel and firmware, and then the panel's cable; panelcheck "
            "knows {} workaround for this driver",
            diagnosis_data().knows(symptoms_.driver) ? "no further" : "no");
    }

    const Symptoms& symptoms_;
    const std::vector<WeighedError>& errors_;
    const Connector* connector_;
};

} // namespace

std::vector<Fact> facts_of_symptoms(const Symptoms& symptoms) {
    std::vector<Fact> facts;
    for (const WeighedError& error : weigh_errors(symptoms)) {
        const ErrorKind* const kind = kind_that_matters(error);
        const int line = error.logged.first_line;
        const std::string where = line > 0 ? fmt::format("line {}", line) : "this boot's log";
        if (kind != nullptr && kind->is_of_override) {
            facts.push_back({"override-not-loaded",
                             fmt::format("{} shows that {} {}, so it is not in use{}", where,
                                         kind->meaning, error.logged.file,
                                         line > 0 ? " unless a later probe loaded it" : "")});
        } else if (kind != nullptr) {
            facts.push_back({"other-cause", fmt::format("{} shows {}: {}; {}", where, kind->name,
                                                        kind->meaning, where_to_read_on)});
        }
    }
    return facts;
}

Diagnosis diagnose(const Symptoms& symptoms, const Connector* connector, Verdict verdict) {
    Diagnosis diagnosis{symptoms, weigh_errors(symptoms), workarounds_set(symptoms)};
    diagnosis.next = verdict == Verdict::fail ? NextStep{"mend what fails in this report first"}
                                              : StepChooser(diagnosis, connector).choose();
    return diagnosis;
}

} // namespace panelcheck
