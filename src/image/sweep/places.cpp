#include "panelcheck/image/sweep/places.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/image/lines.hpp"

#include <algorithm>
#include <utility>

namespace panelcheck::image {
namespace {

constexpr std::string_view system_places =
    "/etc /usr/etc /usr/local /opt /usr/lib/systemd/system /usr/lib/systemd/user "
    "/lib/systemd/system /lib/systemd/user "
    "/usr/lib/udev/rules.d /lib/udev/rules.d /usr/lib/tmpfiles.d /usr/lib/bootc "
    "/usr/lib/dracut/dracut.conf.d "
    "/usr/share/lightdm /usr/share/sddm/scripts /usr/share/gdm /usr/share/xsessions "
    "/usr/share/wayland-sessions /var/spool/cron";

// The kernel's files, what changes as the system runs, and trees too general to be configuration.
constexpr std::string_view barred_trees = "/proc /sys /dev /run /tmp /var/tmp /var/log /var/cache "
                                          "/etc/alternatives /etc/ssl /etc/pki /etc/ssh";
constexpr std::string_view barred_folders =
    "/usr /usr/lib /usr/share /usr/bin /usr/sbin /lib /bin /sbin /var /var/lib /nix/store";

} // namespace

std::vector<std::string> find_homes(Files& files) {
    std::vector<std::string> paths = files.glob("/home/*");
    paths.insert(paths.begin(), {"/etc/skel", "/root"});
    const TextFile passwd{"", files.read_binary("/etc/passwd").value_or("")};
    for (const Line& line : content_lines(passwd)) {
        const std::string_view without_shell = line.text.substr(0, line.text.rfind(':'));
        paths.emplace_back(without_shell.substr(without_shell.rfind(':') + 1));
    }
    std::vector<std::string> homes;
    std::set<std::string> seen;
    for (const std::string& path : paths) {
        if (const auto entry = files.try_find(path);
            path.starts_with('/') && entry && entry->is_folder() &&
            !sets_nothing(entry->real_path + "/.profile", false) &&
            seen.insert(entry->real_path).second) {
            homes.push_back(entry->real_path);
        }
    }
    return homes;
}

std::vector<std::string> configuration_places(const std::vector<std::string>& homes, Files& files) {
    const auto fixed = split_words(system_places);
    std::vector<std::string> places(fixed.begin(), fixed.end());
    for (const std::string& home : homes) {
        for (const std::string& name : files.names_in(home)) {
            if (name.starts_with('.') || (name == "bin" && !home.empty())) {
                places.push_back(std::string(home).append("/").append(name));
            }
        }
    }
    return places;
}

bool sets_nothing(const std::string& path, bool is_folder) {
    const std::string name = ascii_lower(file_name_of(path));
    static const auto trees = split_words(barred_trees);
    if (is_backup(path) ||
        std::ranges::any_of(trees, [&](std::string_view tree) { return is_within(path, tree); })) {
        return true;
    }
    if (is_folder) {
        return is_among(path, barred_folders) ||
               is_among(name, "doc docs documentation man info help example examples sample "
                              "samples locale icons fonts "
                              ".cache .git .ssh .gnupg .mozilla trash");
    }
    const std::string_view stem = std::string_view(name).substr(0, name.find('.', 1));
    const std::string_view ending =
        std::string_view(name).substr(std::min(name.rfind('.'), name.size()));
    return is_among(ending, ".md .rst .adoc .html .htm .tex .po .c .h .cc .cpp .hpp .dts .dtsi "
                            ".dtso .patch .diff .example .sample .log") ||
           is_among(stem, "readme news changelog changes todo notes license copying faq shadow "
                          "shadow- gshadow gshadow- opasswd "
                          ".viminfo .lesshst .xsession-errors") ||
           name.ends_with("history") || name.find(".log.") != std::string::npos ||
           path.find("/share/doc/") != std::string::npos;
}

std::vector<std::string> paths_named_in(std::string_view text, const std::string& home) {
    constexpr std::size_t most_paths = 256;
    std::vector<std::string> paths;
    std::string working_folder = "/usr/bin"; // where else a bare name is likely to be
    for (const std::string_view line : split_lines(text)) {
        if (trim(line).starts_with('#') || line.find_first_of("/.") == std::string_view::npos) {
            continue;
        }
        std::string_view before;
        for (std::string_view word : split_words(line, " \t\"'=:;,&|<>()`")) {
            const std::string_view key = std::exchange(before, word);
            // systemd's prefixes, and an option's letter.
            word.remove_prefix(word.starts_with('-') && word.find('/') == 2
                                   ? 2
                                   : std::min(word.find_first_not_of("-+!@"), word.size()));
            const std::string_view start = word.substr(0, word.find('/'));
            const std::string_view ending = word.substr(std::min(word.rfind('.'), word.size()));
            if (is_among(start, "~ $HOME ${HOME} %h")) {
                paths.push_back(home + std::string(word.substr(start.size())));
            } else if (start.empty() && word.size() > 1) {
                paths.push_back(std::string(strip(word, "/")).insert(0, "/"));
            } else if (is_among(ending, ".sh .ini .conf .json")) {
                paths.push_back(std::string(working_folder).append("/").append(word));
            } else {
                continue;
            }
            working_folder = is_among(key, "cd WorkingDirectory") ? paths.back() : working_folder;
            paths.back() += key.starts_with("XDG_CONFIG_") ? "/" : "";
        }
        if (paths.size() > most_paths) {
            return {}; // a list of files, and no script
        }
    }
    return paths;
}

} // namespace panelcheck::image
