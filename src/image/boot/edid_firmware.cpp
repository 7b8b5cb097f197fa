#include "image/boot/edid_firmware.hpp"

#include "image/storage/archives/decompress.hpp"
#include "panelcheck/base/text.hpp"
#include "panelcheck/read/account/quoting.hpp"
#include "panelcheck/read/formats/edid_file.hpp"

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

// Why this kernel never sees the option; empty where it does.
std::string why_ignored(const EdidOption& option, const Kernel& kernel) {
    if (kernel.lacks("DRM_LOAD_EDID_FIRMWARE")) {
        return "the kernel is built without CONFIG_DRM_LOAD_EDID_FIRMWARE";
    }
    if (option.module != "drm" && !kernel.release.empty() && !kernel.is_before(6, 8)) {
        return "since Linux 6.8 it has only the name drm.edid_firmware";
    }
    if (option.is_for_modprobe &&
        kernel.built_in_modules.find("/" + option.module + ".ko") != std::string::npos) {
        return option.module + " is built into the kernel, so it must be on the command line";
    }
    return {};
}

// Empty where it cannot be unpacked.
Bytes firmware_in(std::string content, bool is_compressed) {
    if (!is_compressed) {
        return {content.begin(), content.end()};
    }
    Bytes bytes;
    try {
        Slice data(std::move(content));
        decompress(data, [&](std::string_view piece) {
            bytes.insert(bytes.end(), piece.begin(), piece.end());
            if (bytes.size() > max_edid_bytes) {
                throw StorageError("too large");
            }
        });
    } catch (const StorageError&) {
        bytes.clear();
    }
    return bytes;
}

// Follows one boot entry's override through each of its kernels.
class OverrideSearch {
public:
    OverrideSearch(const KernelStart& start, const Target& target, Files& files)
        : start_(start), target_(target), files_(files) {}

    EdidOverride run() && {
        for (const Boot& boot : start_.boots) {
            boot_ = boot;
            follow_options();
        }
        // Where another kernel loads it, the image may still be good.
        for (const Miss& miss : misses_) {
            const std::string kernel =
                miss.release.empty() ? "" : " (Linux " + quoted_name(miss.release) + ")";
            claims_.add(miss.location, Mistake{{miss.id, miss.message + kernel, !edid_}});
        }
        return {std::move(claims_), std::move(edid_)};
    }

private:
    struct Miss {
        FindingId id;
        Origin location;
        std::string message;
        std::string release;
    };

    void miss(FindingId id, const Origin& location, std::string message) {
        misses_.push_back({id, location, std::move(message), boot_.kernel->release});
    }

    [[nodiscard]] Initramfs* early() const {
        return boot_.initramfs != nullptr && !boot_.initramfs->display_driver.empty()
                   ? boot_.initramfs
                   : nullptr;
    }

    // modprobe puts the command line's parameters after its own, so those win.
    [[nodiscard]] std::vector<EdidOption> options_with(std::vector<EdidOption> all) const {
        all.insert(all.end(), start_.command_line.edid_firmware.begin(),
                   start_.command_line.edid_firmware.end());
        return all;
    }

    void follow_options() {
        const std::vector<EdidOption> meant = options_with(start_.module_options);
        std::vector<EdidOption> seen =
            early() != nullptr ? options_with(early()->module_options) : meant;
        std::vector<EdidOption> all = seen;
        all.insert(all.end(), meant.begin(), meant.end());
        std::erase_if(seen, [&](const EdidOption& option) {
            return !why_ignored(option, *boot_.kernel).empty();
        });
        if (!meant.empty() && (seen.empty() || seen.back().value != meant.back().value) &&
            !overrides_for_panel(meant.back().value, target_.connectors).empty()) {
            const EdidOption& option = meant.back();
            if (const std::string why = why_ignored(option, *boot_.kernel); !why.empty()) {
                miss("edid-firmware-ignored", option.location,
                     option.module + ".edid_firmware has no effect: " + why);
            } else {
                claims_.add(option.location,
                            Fact{.id = "edid-firmware-ignored",
                                 .message = fmt::format(
                                     "the display driver starts in the initramfs {}, whose "
                                     "modprobe.d lacks this option; rebuild it",
                                     early()->path),
                                 .is_certain = false});
                seen.insert(seen.begin(), option);
            }
        }
        for (const EdidOption& option : all) {
            const std::string why = why_ignored(option, *boot_.kernel);
            if (overrides_for_panel(option.value, target_.connectors).empty()) {
                claims_.no_effect(option.location, for_another_output);
            } else if (seen.empty() ? !why.empty() : option.location != seen.back().location) {
                claims_.no_effect(option.location, why.empty() ? later_one_wins : why);
            }
        }
        if (seen.empty()) {
            return;
        }
        const EdidOption& option = seen.back();
        for (const std::string& name : overrides_for_panel(option.value, target_.connectors)) {
            if (name == edid_firmware_for(option.value, "any other")) {
                claims_.add(option.location,
                            Fact{"edid-firmware-for-all",
                                 fmt::format("with no connector before it, {} replaces the EDID of "
                                             "every external monitor too; "
                                             "write it as eDP-1:{}",
                                             quoted_name(name), quoted_name(name))});
            }
            load(name, option.location);
        }
    }

    std::optional<std::string> find_file(const std::string& name, Files& files,
                                         bool as_the_kernel_can = true) const {
        const Kernel& kernel = *boot_.kernel;
        const std::string firmware_directory = lib_directory(files) + "/firmware";
        std::vector<std::string> directories;
        if (!start_.command_line.firmware_directory.empty()) {
            directories.push_back(start_.command_line.firmware_directory);
        }
        for (const std::string& directory : {firmware_directory + "/updates", firmware_directory}) {
            const std::vector<std::string> own =
                kernel.release.empty()
                    ? files.glob(directory + "/[1-9].[0-9]*")
                    : std::vector{fmt::format("{}/{}", directory, kernel.release)};
            directories.insert(directories.end(), own.begin(), own.end());
            directories.push_back(directory);
        }
        const bool unpacks = !kernel.lacks("FW_LOADER_COMPRESS");
        for (const auto& [suffix, is_known] :
             {std::pair("", true),
              {".zst",
               unpacks && !kernel.lacks("FW_LOADER_COMPRESS_ZSTD") && !kernel.is_before(5, 19)},
              {".xz",
               unpacks && !kernel.lacks("FW_LOADER_COMPRESS_XZ") && !kernel.is_before(5, 3)}}) {
            for (const std::string& directory : directories) {
                std::string path = fmt::format("{}/{}{}", directory, name, suffix);
                if (const auto entry = files.find(path);
                    entry && !entry->is_directory() && (is_known || !as_the_kernel_can)) {
                    return path;
                }
            }
        }
        return std::nullopt;
    }

    void load(const std::string& name, const Origin& location) {
        const std::string setting = "drm.edid_firmware names " + quoted_name(name);
        if (name.find('$') != std::string::npos) {
            return claims_.unclear(location,
                                   setting + ", with a variable that is not known; write it out");
        }
        if (boot_.kernel->is_before(6, 9) && use_built_in(name, location)) {
            return;
        }
        Initramfs* const initramfs =
            early() != nullptr || !start_.is_root_seen ? boot_.initramfs : nullptr;
        Files& files = initramfs != nullptr && initramfs->files ? *initramfs->files : files_;
        const std::string directory = initramfs != nullptr ? initramfs->path : "";
        if (const auto path = find_file(name, files)) {
            use_file(name, *path, directory + *path, files, location);
        } else if (boot_.kernel->release.empty() && use_built_in(name, location)) {
            return;
        } else if (const auto packed = find_file(name, files, false)) {
            miss("edid-firmware-missing", location,
                 fmt::format("{}, but the kernel is not built to unpack {}{}", setting, directory,
                             *packed));
        } else if (boot_.kernel->config.find(name) != std::string::npos) {
            claims_.unclear(
                location,
                setting +
                    ", which is built into the kernel; judge that file with `panelcheck check`");
        } else if (early() != nullptr) {
            miss("edid-firmware-missing", location,
                 fmt::format("{}, which is not in the initramfs {}, where {} starts; add it there",
                             setting, directory, early()->display_driver));
        } else if (!start_.is_root_seen || !start_.is_all_seen) {
            claims_.unclear(location, setting + ", which may be in a part of the system that was "
                                                "not seen; check the whole image");
        } else {
            miss("edid-firmware-missing", location,
                 fmt::format("{}, which is not in {}/firmware", setting, lib_directory(files)));
        }
    }

    bool use_built_in(const std::string& name, const Origin& location) {
        const auto* const built_in = std::ranges::find_if(
            built_in_edids, [&](const auto& edid) { return edid.first == name; });
        if (built_in == built_in_edids.end()) {
            return false;
        }
        edid_ = Edid{.timings = {parse_modeline(built_in->second)}};
        claims_.force(location, edid_->timings.front(), "edid-firmware",
                      "drm.edid_firmware names " + name + ", which is built into Linux before 6.9");
        return true;
    }

    void use_file(const std::string& name, const std::string& path, const std::string& shown,
                  Files& files, const Origin& location) {
        const auto content = files.read_binary(path);
        if (!content) {
            return claims_.unclear(location, shown + " cannot be read");
        }
        claims_.looked_at(shown);
        const Bytes bytes = firmware_in(*content, !path.ends_with(name));
        if (const std::string flaw = flaw_as_firmware(bytes); !flaw.empty()) {
            return miss("edid-firmware-invalid", location,
                        fmt::format("drm.edid_firmware names {}, but {} {}", quoted_name(name),
                                    shown, flaw));
        }
        edid_ = parse_edid(bytes);
        claims_.add(edid_override_claims(edid_.value_or(Edid{}), "drm.edid_firmware", shown,
                                         location, target_));
        if (const auto own = &files != &files_ ? find_file(name, files_) : std::nullopt;
            own &&
            firmware_in(files_.read_binary(*own).value_or(""), !own->ends_with(name)) != bytes) {
            claims_.note(location, *own + " differs from the copy in the initramfs, which is the "
                                          "one that counts until that is rebuilt");
        }
    }

    const KernelStart& start_;
    const Target& target_;
    Files& files_;
    Claims claims_;
    Boot boot_;
    std::vector<Miss> misses_;
    std::optional<Edid> edid_;
};

} // namespace

EdidOverride follow_edid_firmware(const KernelStart& start, const Target& target, Files& files) {
    return is_reader_on("edid_firmware") ? OverrideSearch(start, target, files).run()
                                         : EdidOverride{};
}

} // namespace panelcheck::image
