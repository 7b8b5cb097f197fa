#include "panelcheck/source/image/boot/edid_firmware.hpp"

#include "panelcheck/base/kernel_release.hpp"
#include "panelcheck/base/text.hpp"
#include "panelcheck/edid/layout.hpp"
#include "panelcheck/source/image/storage/decompress.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

namespace panelcheck::image {
namespace {

// The timings of the EDIDs that Linux held before 6.9.
constexpr std::array<std::pair<std::string_view, std::string_view>, 6> built_in_edids{{
    {"edid/800x600.bin", "40 800 840 968 1056 600 601 605 628 +hsync +vsync"},
    {"edid/1024x768.bin", "65 1024 1032 1176 1344 768 771 777 806 -hsync -vsync"},
    {"edid/1280x1024.bin", "108 1280 1328 1440 1688 1024 1025 1028 1066 +hsync +vsync"},
    {"edid/1600x1200.bin", "162 1600 1664 1856 2160 1200 1201 1204 1250 +hsync +vsync"},
    {"edid/1680x1050.bin", "146.25 1680 1784 1960 2240 1050 1053 1059 1089 +hsync +vsync"},
    {"edid/1920x1080.bin", "148.5 1920 2008 2052 2200 1080 1084 1089 1125 +hsync +vsync"},
}};

bool has_built_in_edids(std::string_view release) {
    const auto series = kernel_series(release);
    return series && *series < KernelSeries{6, 9};
}

std::set<std::string> names_for_panel(const std::string& parameter,
                                      const PanelConnectors& connectors) {
    constexpr std::size_t kernel_limit_bytes = 4096;
    if (parameter.size() >= kernel_limit_bytes) {
        return {};
    }
    const std::vector<std::string> panels = connectors.kernel_names();
    std::set<std::string> names;
    for (const std::string_view entry : split_words(parameter, ",")) {
        const std::size_t colon = entry.find(':');
        const std::string_view prefix = entry.substr(0, colon);
        // "DP" is also how "DPI-1" starts, but nobody means that.
        const auto connector = std::ranges::find_if(panels, [&](const std::string& name) {
            return name.starts_with(prefix) && (prefix != "DP" || name.starts_with("DP-"));
        });
        if (colon != std::string_view::npos && connector != panels.end()) {
            names.insert(edid_firmware_for(parameter, *connector));
        }
    }
    if (names.empty()) {
        names.insert(edid_firmware_for(parameter, "the panel"));
    }
    names.erase("");
    return names;
}

// The search for one file that one command line names.
class FirmwareSearch {
public:
    FirmwareSearch(const std::string& name, const KernelOptions& options, Place place,
                   const Target& target, Files& files, Evidence& evidence)
        : name_(name), custom_folder_(options.firmware_folder), place_(std::move(place)),
          setting_("drm.edid_firmware names " + excerpt(name)), target_(target), files_(files),
          evidence_(evidence), lib_(files.find("/lib") ? "/lib" : "/usr/lib") {}

    std::optional<Edid> run() {
        const std::set<std::string> releases = kernel_releases();
        std::vector<std::string> lacking;
        for (const std::string& release : releases) {
            if (has_built_in_edids(release) && use_built_in()) {
                continue;
            }
            if (const auto path = find_file(release)) {
                use_file(*path);
            } else if (!release.empty() || !use_built_in()) {
                lacking.push_back(release);
            }
        }
        if (lacking.size() == releases.size()) {
            evidence_.remark("edid-firmware-missing", Status::fail, place_,
                             fmt::format("{}, which is not in {}/firmware", setting_, lib_));
        } else if (!lacking.empty()) {
            evidence_.remark("edid-firmware-missing", Status::warn, place_,
                             fmt::format("{}, which Linux {} will not find", setting_,
                                         excerpt(join(lacking, ", "))));
        }
        return edid_;
    }

private:
    // One empty release where the image shows none.
    std::set<std::string> kernel_releases() {
        std::set<std::string> releases;
        for (const std::string& start : {lib_ + "/modules/", std::string("/boot/vmlinuz-")}) {
            for (const std::string& path : files_.glob(start + "[1-9].[0-9]*")) {
                releases.insert(path.substr(start.size()));
            }
        }
        return releases.empty() ? std::set<std::string>{""} : releases;
    }

    std::optional<std::string> find_file(const std::string& release) {
        const std::string top = lib_ + "/firmware";
        std::vector<std::string> folders;
        if (!custom_folder_.empty()) {
            folders.push_back(custom_folder_);
        }
        for (const std::string& folder : {top + "/updates", top}) {
            const std::vector<std::string> own =
                release.empty() ? files_.glob(folder + "/[1-9].[0-9]*")
                                : std::vector{fmt::format("{}/{}", folder, release)};
            folders.insert(folders.end(), own.begin(), own.end());
            folders.push_back(folder);
        }
        for (const char* suffix : {"", ".zst", ".xz"}) {
            for (const std::string& folder : folders) {
                std::string path = fmt::format("{}/{}{}", folder, name_, suffix);
                if (const auto entry = files_.find(path); entry && !entry->is_folder) {
                    return path;
                }
            }
        }
        return std::nullopt;
    }

    bool use_built_in() {
        const auto* const built_in =
            std::find_if(built_in_edids.begin(), built_in_edids.end(),
                         [&](const auto& edid) { return edid.first == name_; });
        if (built_in == built_in_edids.end()) {
            return false;
        }
        edid_ = Edid{.timings = {parse_modeline(built_in->second)}};
        evidence_.force(edid_->timings.front(), "edid-firmware", place_,
                        setting_ + ", which is built into Linux before 6.9");
        return true;
    }

    void use_file(const std::string& path) {
        const auto content = files_.read_binary(path);
        if (!content) {
            return;
        }
        files_.looked_at(path);
        const std::optional<Bytes> bytes =
            path.ends_with(name_)   ? Bytes(content->begin(), content->end())
            : path.ends_with(".xz") ? decompress_xz(*content, max_edid_bytes)
                                    : decompress_zstd(*content, max_edid_bytes);
        const auto edid = bytes ? parse_edid(*bytes) : std::nullopt;
        if (!bytes || !edid) {
            evidence_.remark("edid-firmware-invalid", Status::fail, place_,
                             fmt::format("{}, but {} is no binary EDID", setting_, path));
            return;
        }
        if (bytes->size() >
            (bytes->at(edid_layout::extension_count_offset) + 1U) * edid_block_bytes) {
            evidence_.remark("edid-firmware-invalid", Status::warn, place_,
                             path + " is longer than its EDID says, so the kernel may refuse it");
        }
        for (const Finding& damage : edid->damage) {
            evidence_.remark(damage.id, damage.status, place_, path + ": " + damage.message);
        }
        add_timings(*edid, path);
        edid_ = edid;
    }

    void add_timings(const Edid& edid, const std::string& path) {
        if (edid.timings.empty()) {
            evidence_.invalid(place_, path + " holds no detailed timing to judge");
        }
        for (const Timing& timing : edid.timings) {
            if (&timing != edid.timings.data() && may_be_own_slow_mode(timing)) {
                evidence_.not_judged(place_, fmt::format("{} also offers {}, a rate that the table "
                                                         "does not describe; try --edid",
                                                         path, size_and_rate(timing)));
            } else {
                evidence_.force(timing, "edid-firmware", place_, "drm.edid_firmware loads " + path);
            }
        }
    }

    // Many panels offer a slow mode to save power, of which their table is silent. Only the
    // panel's own EDID could vouch for it.
    [[nodiscard]] bool may_be_own_slow_mode(const Timing& timing) const {
        constexpr double table_reach = 0.95;
        return !target_.edid && target_.table != nullptr &&
               target_.has_size(timing.hactive, timing.vactive) &&
               timing.refresh_hz() < target_.table->table_hz.value_or(0) * table_reach;
    }

    std::string name_;
    std::string custom_folder_;
    Place place_;
    std::string setting_;
    const Target& target_;
    Files& files_;
    Evidence& evidence_;
    std::string lib_;
    std::optional<Edid> edid_;
};

} // namespace

std::optional<Edid> apply_edid_firmware(const KernelOptions& options, const Target& target,
                                        Files& files, Evidence& evidence) {
    if (!options.edid_firmware) {
        return std::nullopt;
    }
    const Parameter& parameter = *options.edid_firmware;
    std::optional<Edid> loaded;
    for (const std::string& name : names_for_panel(parameter.value, target.connectors)) {
        if (auto edid =
                FirmwareSearch(name, options, parameter.place, target, files, evidence).run()) {
            loaded = std::move(edid);
        }
    }
    return loaded;
}

} // namespace panelcheck::image
