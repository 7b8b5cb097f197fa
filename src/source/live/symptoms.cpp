#include "panelcheck/source/live/symptoms.hpp"

#include "panelcheck/base/directory.hpp"
#include "panelcheck/base/text.hpp"
#include "panelcheck/driver/diagnosis_data.hpp"
#include "panelcheck/source/live/sysfs.hpp"
#include "panelcheck/source/paste/transport.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>

namespace panelcheck {
namespace {

// Reads the features of one output.
class FeatureReader {
public:
    FeatureReader(const std::string& name, const Connector& connector,
                  const DiagnosedSystem& system)
        : name_(name), connector_(connector), system_(system),
          debugfs_(fmt::format("kernel/debug/dri/{}",
                               card_name_of(name).substr(std::size("card") - 1))) {}

    decltype(Symptoms::features) read() {
        for (const std::string_view id : feature_ids) {
            features_[std::string(id)].detail = connector_.is_external()
                                                    ? "it is read only for a built-in panel"
                                                    : "panelcheck cannot read it for this driver";
        }
        for (const StatusFile& status : diagnosis_data().status_files) {
            if (!connector_.is_external() && !status.modules.behind(connector_.driver).empty()) {
                read_status(status);
            }
        }
        for (const LackedFeatures& lack : diagnosis_data().lacks) {
            for (const std::string& id : lack.features) {
                if (!lack.modules.behind(connector_.driver).empty()) {
                    features_[id] = {FeatureState::absent};
                }
            }
        }
        features_["variable-refresh"] = variable_refresh();
        return std::move(features_);
    }

private:
    static constexpr const char* not_lit = "it is read only while the panel is lit";

    [[nodiscard]] FeatureReading variable_refresh() const {
        if (!connector_.requested) {
            return {FeatureState::unknown, connector_.activity == Activity::denied
                                               ? "it needs root, or the group video"
                                               : not_lit};
        }
        if (connector_.varies_refresh()) {
            return {FeatureState::active};
        }
        return connector_.vrr_capable
                   ? FeatureReading{FeatureState::off,
                                    "a desktop may use it for a full screen only"}
                   : FeatureReading{FeatureState::absent};
    }

    // Empty where a file in debugfs may be read.
    [[nodiscard]] std::string why_not_debugfs() const {
        return !system_.is_root        ? "it needs root"
               : !connector_.requested ? not_lit
               : !may_exist(system_.root + "/sys/" + debugfs_)
                   ? "debugfs is not mounted on /sys/kernel/debug"
                   : "";
    }

    [[nodiscard]] std::string content_of(std::string file) const {
        file = replace_all(file, "{debugfs}", debugfs_);
        file = replace_all(file, "{card}", card_name_of(name_));
        file = replace_all(file, "{connector}", short_connector_name(name_));
        return read_attribute(system_.root + "/sys/" + file);
    }

    void read_status(const StatusFile& status) {
        const std::string refusal =
            status.files.front().starts_with("{debugfs}") ? why_not_debugfs() : "";
        std::string content;
        for (const std::string& file : status.files) {
            content = content.empty() && refusal.empty() ? content_of(file) : content;
        }
        for (const StatusRule& rule : status.rules) {
            FeatureReading& reading = features_[rule.feature];
            if (reading.state != FeatureState::unknown) {
                continue;
            }
            reading.detail = !refusal.empty()  ? refusal
                             : content.empty() ? "this kernel does not show it for this panel"
                                               : "this kernel shows it in a way that is not known";
            for (const std::string_view written : split_lines(content)) {
                if (const std::string line(trim(written));
                    fnmatch(rule.pattern.c_str(), line.c_str(), FNM_CASEFOLD) == 0) {
                    reading = {rule.reading.state, replace_all(rule.reading.detail, "{}", line)};
                }
            }
        }
    }

    const std::string& name_;
    const Connector& connector_;
    const DiagnosedSystem& system_;
    std::string debugfs_; // under /sys
    decltype(Symptoms::features) features_;
};

// As modprobe does it: the files in order of name, the first directory's of each name, and then the
// command line.
void read_asked_parameters(const std::string& root, Symptoms& symptoms) {
    std::map<std::string, std::string> paths_by_name;
    for (const char* const parent : {"/etc", "/run", "/usr/local/lib", "/usr/lib", "/lib"}) {
        const std::string directory = root + parent + "/modprobe.d/";
        for (const std::string& name : list_directory(directory).names()) {
            if (name.ends_with(".conf")) {
                paths_by_name.try_emplace(name, directory + name);
            }
        }
    }
    for (const auto& [name, path] : paths_by_name) {
        const std::string text = replace_all(read_attribute(path), "\\\n", "");
        for (const std::string_view line : split_lines(text)) {
            const auto words = split_words(line);
            if (words.size() > 2 && words[0] == "options") {
                take_parameters(
                    line.substr(static_cast<std::size_t>(words[2].data() - line.data())), words[1],
                    symptoms);
            }
        }
    }
    take_parameters(read_attribute(root + "/proc/cmdline"), "", symptoms);
}

// What is in force replaces what was asked for, wherever it can be read.
void read_parameters(const std::string& root, Symptoms& symptoms) {
    read_asked_parameters(root, symptoms);
    for (const Workaround& row : diagnosis_data().workarounds) {
        const std::string module = row.modules.behind(symptoms.driver);
        const std::string directory = fmt::format("{}/sys/module/{}/parameters/", root, module);
        if (module.empty() || row.is_hidden || !may_exist(directory)) {
            continue;
        }
        if (const std::string value = read_attribute(directory + row.parameter); !value.empty()) {
            take_parameters(row.parameter + "=" + value, module, symptoms);
        } else if (may_exist(directory + row.parameter)) {
            symptoms.parameter_gap =
                "this goes by the command line and modprobe.d, as reading what "
                "is in force needs root";
        } else {
            symptoms.lacked_parameters.insert(row.parameter);
        }
    }
}

// The kernel asks for an override at each probe, and may find one that the initramfs lacked.
bool has_edid_of_file(const Output& output, const Connector& connector, const std::string& root) {
    const std::string own = read_attribute(root + "/sys/module/firmware_class/parameters/path");
    const std::string& release = connector.kernel_release;
    const std::string edid(output.edid.bytes().begin(), output.edid.bytes().end());
    for (const std::string& directory :
         {std::string(trim(own)), "/lib/firmware/updates/" + release,
          std::string("/lib/firmware/updates"), "/lib/firmware/" + release,
          std::string("/lib/firmware")}) {
        for (const char* const suffix : {"", ".zst", ".xz"}) {
            const std::string path =
                fmt::format("{}{}/{}{}", root, directory, connector.edid_firmware, suffix);
            const std::string content = directory.empty() ? "" : read_attribute(path);
            try {
                if (!edid.empty() && unpacked(content, path).value_or(content) == edid) {
                    return true;
                }
            } catch (const InputError&) {
                continue; // the kernel cannot unpack it either
            }
        }
    }
    return false;
}

// Leaves only the failures of the override that this output should have now, and does not.
void settle_override(const Output& output, Connector& connector, const std::string& root,
                     std::vector<LoggedError>& errors) {
    std::erase_if(errors, [&](const LoggedError& error) {
        return !error.file.empty() &&
               (error.file != connector.edid_firmware || has_edid_of_file(output, connector, root));
    });
    if (std::ranges::any_of(errors, [](const LoggedError& error) { return !error.file.empty(); })) {
        connector.edid_firmware.clear(); // the EDID is the panel's own after all
    }
}

Symptoms symptoms_of(const LogSubject& subject, const DiagnosedSystem& system) {
    Symptoms symptoms{.driver = subject.driver.empty() ? system.log.messages.likely_driver()
                                                       : subject.driver,
                      .log = system.log.extent,
                      .log_gap = system.log.gap,
                      .errors = system.log.messages.errors_of(subject)};
    symptoms.errors_elsewhere = system.log.messages.error_count(symptoms.errors);
    read_parameters(system.root, symptoms);
    return symptoms;
}

// Empty for a GPU that is not on PCI.
std::string pci_address_of(std::string_view card, const std::string& root) {
    const std::string link = read_link(fmt::format("{}/sys/class/drm/{}/device", root, card));
    const std::string device = link.substr(directory_of(link).size());
    return std::ranges::count(device, ':') == 2 ? device : "";
}

} // namespace

void read_symptoms(Snapshot& snapshot, const DiagnosedSystem& system) {
    if (snapshot.outputs.empty()) {
        snapshot.symptoms = symptoms_of({}, system);
    }
    for (Output& output : snapshot.outputs) {
        if (auto& connector = output.connector) {
            Symptoms symptoms =
                symptoms_of({std::string(short_connector_name(output.name)), connector->driver,
                             pci_address_of(card_name_of(output.name), system.root)},
                            system);
            symptoms.features = FeatureReader(output.name, *connector, system).read();
            settle_override(output, *connector, system.root, symptoms.errors);
            output.symptoms = std::move(symptoms);
        }
    }
}

} // namespace panelcheck
