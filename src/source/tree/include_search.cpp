#include "source/tree/include_search.hpp"

#include "panelcheck/base/text.hpp"

#include <algorithm>

namespace panelcheck {
namespace {

using SourcePath = IncludeSearch::Path;

SourcePath real_path_of(const SourcePath& path) {
    std::error_code ignored;
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path, ignored), ignored);
}

bool lies_below(const SourcePath& path, const SourcePath& directory) {
    const SourcePath rest =
        path.lexically_normal().lexically_relative(directory.lexically_normal());
    return !rest.empty() && *rest.begin() != "..";
}

// Linux reaches the first three through links in scripts/dtc/include-prefixes, which an archive
// may have lost. The others are U-Boot's, and those of the trees that it takes from Linux.
std::vector<SourcePath> places_in_project(const SourcePath& project,
                                          const SourcePath& own_directory, const SourcePath& name) {
    const SourcePath arch = *name.begin();
    std::vector<SourcePath> places{project / "scripts/dtc/include-prefixes" / name,
                                   project / "arch" / arch / "boot/dts" /
                                       name.lexically_relative(arch),
                                   project / "include" / name, project / "src" / name};
    const SourcePath own = own_directory.lexically_relative(project);
    if (const auto parts = split_words(own.native(), "/"); parts.size() > 1) {
        for (const char* const directory : {"boot/dts", "dts", "dts/include"}) {
            places.push_back(project / "arch" / parts[1] / directory / name);
        }
        places.push_back(project / "src" / parts[1] / name);
        places.push_back(project / "dts/upstream/include" / name);
        places.push_back(project / "dts/upstream/src" / parts[1] / name);
    }
    if (name.filename() == "linux-event-codes.h") { // a link too
        places.push_back(project / "include/uapi/linux/input-event-codes.h");
    }
    return places;
}

// U-Boot's build searches every vendor's directory of the trees that it takes from Linux. Which of
// two files of one name it finds depends on its configuration, so such a name is not found.
std::optional<SourcePath> in_upstream_vendors(const SourcePath& project, const SourcePath& name) {
    std::vector<SourcePath> found;
    std::error_code error;
    for (std::filesystem::recursive_directory_iterator at(project / "dts/upstream/src", error), end;
         at != end; at.increment(error)) {
        if (at->is_directory(error) && std::filesystem::is_regular_file(at->path() / name, error)) {
            found.push_back(at->path() / name);
        }
    }
    return found.size() == 1 ? std::optional(found.front()) : std::nullopt;
}

} // namespace

bool is_named_as_tree_source(std::string_view path) {
    return path.ends_with(".dts") || path.ends_with(".dtsi") || path.ends_with(".dtso");
}

IncludeSearch::IncludeSearch(const TreeSource& source)
    : given_(source.include_directories.begin(), source.include_directories.end()),
      own_directory_(real_path_of(SourcePath(source.name).parent_path() / ".")),
      is_standard_input_(source.name == "-") {
    add_projects_around(source.name);
    if (!source.beside.empty()) {
        add_projects_around(source.beside);
    }
    for (const SourcePath& directory : given_) {
        add_projects_around(directory / "file");
    }
}

void IncludeSearch::add_projects_around(const std::string& file) {
    std::error_code ignored;
    for (SourcePath at = real_path_of(SourcePath(file).parent_path() / "."); at.has_relative_path();
         at = at.parent_path()) {
        if (std::filesystem::is_directory(at / "include/dt-bindings", ignored)) {
            projects_.push_back(at);
        }
    }
}

std::optional<SourcePath> IncludeSearch::find(std::string_view name,
                                              const SourcePath& includer) const {
    const auto first_file = [](const std::vector<SourcePath>& places) {
        const auto found = std::ranges::find_if(places, [](const SourcePath& place) {
            std::error_code ignored;
            return std::filesystem::exists(place, ignored) &&
                   !std::filesystem::is_directory(place, ignored);
        });
        return found != places.end() ? std::optional(*found) : std::nullopt;
    };
    std::vector<SourcePath> places;
    if (!includer.empty()) {
        places.push_back(includer.parent_path() / name);
    }
    for (const SourcePath& directory : given_) {
        places.push_back(directory / name);
    }
    std::optional<SourcePath> found = first_file(places);
    for (const SourcePath& project : projects_) {
        found = found ? found : first_file(places_in_project(project, own_directory_, name));
        found = found ? found : in_upstream_vendors(project, name);
    }
    return found;
}

bool IncludeSearch::may_read(const SourcePath& file) const {
    const SourcePath real = real_path_of(file);
    if (real.extension() != ".h") {
        return is_named_as_tree_source(real.native());
    }
    const auto holds_it = [&](const SourcePath& directory) { return lies_below(real, directory); };
    // The current directory may be anywhere, such as a home. The user's own may hold links.
    return (is_standard_input_ ? real.parent_path() == own_directory_ : holds_it(own_directory_)) ||
           std::ranges::any_of(projects_, holds_it) ||
           std::ranges::any_of(given_, [&](const SourcePath& directory) {
               return holds_it(real_path_of(directory)) || lies_below(file, directory);
           });
}

} // namespace panelcheck
