#include "panelcheck/source/image/storage/files.hpp"

#include "panelcheck/base/encoding.hpp"
#include "panelcheck/base/text.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>
#include <climits>
#include <map>

namespace panelcheck::image {
namespace {

constexpr std::size_t max_text_bytes = std::size_t{1} << 20U;
constexpr std::size_t max_binary_bytes = std::size_t{4} << 20U;
constexpr std::size_t max_include_depth = 16;
constexpr std::size_t max_path_bytes = 512; // every word that is read carries its file's path

} // namespace

std::string folder_of(const std::string& path) {
    const std::size_t slash = path.rfind('/');
    return slash == std::string::npos ? "" : path.substr(0, slash);
}

std::string file_name_of(const std::string& path) {
    return path.substr(path.rfind('/') + 1);
}

std::optional<Root::Entry> Files::find(const std::string& path) {
    try {
        return root_.find(path);
    } catch (const InputError& error) {
        evidence_.problem(error.problem());
        return std::nullopt;
    }
}

std::vector<std::string> Files::names_in(const std::string& folder) {
    try {
        return root_.names_in(folder);
    } catch (const InputError& error) {
        evidence_.problem(error.problem());
        return {};
    }
}

std::vector<std::string> Files::glob(const std::string& pattern) {
    if (pattern.size() >= PATH_MAX) {
        return {};
    }
    std::vector<std::string> paths{""};
    for (const std::string_view word : split_words(pattern, "/")) {
        const std::string part(word);
        const bool is_literal = part.find_first_of("*?[") == std::string::npos;
        std::vector<std::string> longer;
        for (const std::string& folder : paths) {
            for (const std::string& name : is_literal ? std::vector{part} : names_in(folder)) {
                std::string path = fmt::format("{}/{}", folder, name);
                if ((is_literal || fnmatch(part.c_str(), name.c_str(), FNM_PERIOD) == 0) &&
                    find(path)) {
                    longer.push_back(std::move(path));
                }
            }
        }
        paths = std::move(longer);
    }
    return paths;
}

std::vector<std::string> Files::search(const std::vector<std::string>& patterns) {
    std::vector<std::string> paths;
    std::set<std::string> real_paths;
    for (const std::string& pattern : patterns) {
        bool is_present = false;
        for (const std::string& path : glob(pattern)) {
            const auto entry = find(path);
            if (!entry || entry->is_folder) {
                continue;
            }
            is_present = true;
            if (real_paths.insert(entry->real_path).second) {
                paths.push_back(path);
            }
        }
        if (!is_present) {
            absent_.push_back(pattern);
        }
    }
    return paths;
}

std::vector<std::string> Files::drop_ins(const std::vector<std::string>& patterns) {
    std::map<std::string, std::string> by_name;
    for (const std::string& pattern : patterns) {
        const std::vector<std::string> matches = glob(pattern);
        if (matches.empty()) {
            absent_.push_back(pattern);
        }
        for (const std::string& path : matches) {
            if (const auto entry = find(path); entry && !entry->is_folder) {
                by_name.try_emplace(file_name_of(path), path);
            }
        }
    }
    std::vector<std::string> paths;
    paths.reserve(by_name.size());
    for (const auto& [name, path] : by_name) {
        paths.push_back(path);
    }
    return paths;
}

std::vector<std::string> Files::search_below(const std::vector<std::string>& patterns,
                                             std::string_view suffix) {
    std::vector<std::string> paths;
    std::set<std::string> visited;
    for (const std::string& pattern : patterns) {
        const std::size_t found_before = paths.size();
        std::vector<std::string> pending = glob(pattern);
        for (std::size_t next = 0; next < pending.size(); ++next) {
            const std::string path = pending[next];
            const bool is_wanted = path.ends_with(suffix);
            std::optional<Root::Entry> entry;
            try {
                entry = root_.find(path);
            } catch (const InputError& error) {
                // A stray link that loops hides nothing.
                if (is_wanted || error.problem().cause != errno_text(ELOOP)) {
                    evidence_.problem(error.problem());
                }
            }
            // A link back to the top would turn this into a search of the whole image.
            if (!entry || entry->real_path == "/" || (!is_wanted && !entry->is_folder) ||
                !visited.insert(entry->real_path).second) {
                continue;
            }
            if (!entry->is_folder) {
                paths.push_back(path);
            } else if (file_name_of(path) != "lost+found") {
                for (const std::string& name : names_in(path)) {
                    pending.push_back(fmt::format("{}/{}", entry->real_path, name));
                }
            }
        }
        if (paths.size() == found_before) {
            absent_.push_back(fmt::format("{}/**/*{}", pattern, suffix));
        }
    }
    return paths;
}

std::optional<std::string> Files::read(const std::string& path, std::size_t max_bytes,
                                       std::size_t& bytes_left) {
    try {
        auto content = root_.read(path, max_bytes);
        const std::size_t size = content ? content->size() : 0;
        if (size > bytes_left) {
            throw LimitReached("too much to read in all");
        }
        bytes_left -= size;
        return content;
    } catch (const InputError& error) {
        evidence_.problem(error.problem());
        return std::nullopt;
    }
}

std::vector<TextFile> Files::read_texts(const std::vector<std::string>& paths) {
    std::vector<TextFile> texts;
    for (const std::string& path : paths) {
        if (path.size() > max_path_bytes) {
            evidence_.problem(
                {excerpt(path), 0, fmt::format("the path is over {} bytes long", max_path_bytes)});
        } else if (const auto content = read(path, max_text_bytes, text_bytes_left_)) {
            looked_at(path);
            texts.push_back({path, decode_text(*content)});
        }
    }
    return texts;
}

std::optional<std::string> Files::read_binary(const std::string& path) {
    return read(path, max_binary_bytes, binary_bytes_left_);
}

std::vector<std::string> Files::locate(const std::string& pattern, const std::string& from) {
    if (!pattern.starts_with('/')) {
        return glob(folder_of(from) + "/" + pattern);
    }
    std::vector<std::string> paths = glob(pattern);
    for (std::string top = folder_of(from); paths.empty() && !top.empty(); top = folder_of(top)) {
        paths = glob(top + pattern);
    }
    return paths;
}

Includer Files::includer() {
    return [this](const std::string& pattern, const TextFile& from, const auto& use) {
        if (being_included_.size() >= max_include_depth) {
            evidence_.problem(
                {from.path, 0, fmt::format("includes are more than {} deep", max_include_depth)});
            return;
        }
        const auto including = find(from.path);
        being_included_.push_back(including ? including->real_path : from.path);
        for (const std::string& path : locate(pattern, from.path)) {
            const auto entry = find(path);
            if (entry && !entry->is_folder &&
                std::count(being_included_.begin(), being_included_.end(), entry->real_path) == 0) {
                for (const TextFile& file : read_texts({path})) {
                    use(file);
                }
            }
        }
        being_included_.pop_back();
    };
}

void Files::looked_at(const std::string& what) {
    evidence_.remark({looked_at_id, Status::note, "read " + what});
}

void Files::report_absent() {
    if (!absent_.empty()) {
        evidence_.remark({looked_at_id, Status::note, "nothing at " + join(absent_, ", ")});
    }
}

} // namespace panelcheck::image
