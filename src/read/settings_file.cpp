#include "read/settings_file.hpp"

#include "panelcheck/base/encoding.hpp"
#include "panelcheck/base/file.hpp"
#include "panelcheck/base/text.hpp"
#include "panelcheck/read/account/quoting.hpp"
#include "panelcheck/read/account/resolver.hpp"
#include "panelcheck/read/formats/settings.hpp"
#include "panelcheck/read/syntax/file_lists.hpp"
#include "panelcheck/read/syntax/script_comments.hpp"
#include "panelcheck/source/paste/pasted_edid.hpp"
#include "read/paste/seen_displays.hpp"

#include <algorithm>
#include <filesystem>

namespace panelcheck {
namespace {

// Only what a file includes by a relative path lies beside it. The rest is on the system that it is
// for, which need not be this one.
class FilesBeside : public Surroundings {
public:
    void include(const std::string& pattern, const TextFile& from, const Use& use) override {
        constexpr std::size_t most_files = 16;
        const std::filesystem::path path =
            std::filesystem::path(from.path()).parent_path() / pattern;
        std::error_code error;
        if (pattern.starts_with('/') || texts.size() >= most_files ||
            !std::filesystem::is_regular_file(path, error)) {
            is_any_absent = true;
            return;
        }
        const TextFile file(path, decode_text(read_input(path)));
        texts.push_back(file);
        use(file);
    }

    std::vector<std::string> locate(const std::string& /*pattern*/,
                                    const std::string& /*from*/) override {
        return {};
    }

    std::optional<std::string> read_start(const std::string& /*path*/,
                                          std::size_t /*bytes*/) override {
        return std::nullopt;
    }

    std::vector<TextFile> texts;
    bool is_any_absent = false;
};

bool surely_holds_settings(const TextFile& file) {
    const std::string name = std::filesystem::path(file.path()).filename();
    return language_of(file) == Language::shell || is_in_file_list(file.path(), "command_lines") ||
           is_in_file_list("/" + name, "started") || is_among(name, "rc.local xprofile") ||
           name.ends_with(".service") || name.ends_with(".desktop") ||
           (is_in_file_list(file.path(), "desktops") &&
            (!name.ends_with(".json") || holds_any(file.text(), "\"outputs\"")));
}

// If it has a hit. A log may lie in a directory that has scripts too.
bool may_hold_settings(const TextFile& file) {
    return language_of(file) != Language::not_named ||
           (is_in_file_list(file.path(), "settings") &&
            !is_in_file_list(std::filesystem::path(file.path()).filename(), "no_settings"));
}

// Then it is a paste, whatever it is called.
bool shows_a_display(const TextFile& file) {
    const auto is_listed = [](const SeenOutput& output) {
        return !output.in_use.empty() || (output.is_connected == true && output.has_modes());
    };
    const std::vector<NamedTiming> no_named_timings;
    const SeenDisplays displays =
        account_for(PastedText(file.text(), no_named_timings), {}, file.path());
    return is_listed(displays.loose) || std::ranges::any_of(displays.outputs, is_listed) ||
           has_an_edid(file.text());
}

void claim_absent(const Parameter& name, const std::string& what, Claims& claims) {
    claims.unclear(
        name.location,
        what + " " + quoted_name(name.value) +
            ", which is not in this file; check the whole system with `panelcheck image`");
}

// With no system around them, the files that boot entries name cannot be followed.
Claims claims_of_boot(ReaderResult reading, const Target& target) {
    Claims claims = std::move(reading.claims);
    std::vector<Parameter> trees = reading.trees.chosen;
    const auto append = [](auto& list, const auto& more) {
        list.insert(list.end(), more.begin(), more.end());
    };
    append(trees, reading.trees.mentioned);
    append(trees, reading.trees.named_overlays);
    for (const BootEntry& entry : reading.entries) {
        CommandLine line = read_command_line(entry.command_line, entry.syntax);
        claims.add(std::move(line.claims));
        claims.add(read_video_options(line.options.video, target));
        append(reading.module_options, line.options.edid_firmware);
        append(trees, entry.overlays);
        for (const auto& tree : {entry.tree, entry.tree_directory}) {
            trees.insert(trees.end(), tree ? 1 : 0, tree.value_or(Parameter{}));
        }
    }
    for (const Parameter& tree : trees) {
        claim_absent(tree, "it names the device tree", claims);
    }
    for (const EdidOption& option : reading.module_options) {
        const std::set<std::string> names = overrides_for_panel(option.value, target.connectors);
        names.empty()
            ? claims.no_effect(option.location, for_another_output)
            : claim_absent({*names.begin(), option.location}, "drm.edid_firmware names", claims);
    }
    return claims;
}

} // namespace

std::optional<Snapshot> read_settings_file(const std::string& text, const std::string& name,
                                           const KnownPanel& known) {
    std::error_code error;
    const TextFile file(
        name == "-" ? name : std::filesystem::absolute(name, error).lexically_normal().string(),
        text);
    const std::string_view format = format_of(file);
    const bool is_sure = !format.empty() || surely_holds_settings(file);
    const std::vector<Item> own_hits =
        is_sure || may_hold_settings(file) ? hits_in(file) : std::vector<Item>{};
    if (trim(text).empty() || (!is_sure && own_hits.empty())) {
        return std::nullopt;
    }
    const Target target = target_of(known);
    FilesBeside beside;
    beside.texts = {file};
    const ReaderContext context{target, beside};
    // Whoever asks about a script means to run it.
    const TextRole role{.has_own_reader = !format.empty() && format != "u_boot",
                        .is_on_boot = format == "u_boot",
                        .is_run = true};
    Resolver resolver;
    try {
        if (shows_a_display(file)) {
            return std::nullopt;
        }
        Account account;
        if (!format.empty()) {
            account.claims = claims_of_boot(read_as(format, {&file, 1}, context), target);
        }
        for (const TextFile& each : beside.texts) {
            const std::vector<Item> hits = each.path() == file.path() ? own_hits : hits_in(each);
            account.add({hits});
            const std::vector<Item> open = uncovered(hits, account.claims);
            account.claims.add(claims_of_boot(read_any_text(each, open, role, context), target));
        }
        const std::filesystem::path directory = std::filesystem::path(name).parent_path();
        resolver.add(account, [&](const std::string& path) -> std::string {
            const std::filesystem::path own = file.path();
            return path == own ? name
                               : (directory /
                                  std::filesystem::path(path).lexically_relative(own.parent_path()))
                                     .string();
        });
    } catch (const LimitReached& limit) {
        throw InputError({name, 0, limit.what()});
    }
    Snapshot snapshot{.outputs = {resolver.output()}, .problems = resolver.problems()};
    Output& output = snapshot.outputs.front();
    output.name = name;
    output.not_checked.push_back(
        {"other-files", beside.is_any_absent
                            ? "the files that it includes, and the rest of the system"
                            : "the rest of the system"});
    close_search(snapshot);
    return snapshot;
}

} // namespace panelcheck
