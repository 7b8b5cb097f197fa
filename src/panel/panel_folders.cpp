#include "panelcheck/panel/panel_folders.hpp"

#include "panelcheck/base/file.hpp"
#include "panelcheck/base/folder.hpp"
#include "panelcheck/base/install_folders.hpp"
#include "panelcheck/base/text.hpp"
#include "panelcheck/panel/panel_file.hpp"

#include <algorithm>
#include <map>

namespace panelcheck {
namespace {

// data/index-panels writes it. A build that is not installed has none.
std::string read_index(const std::string& path) {
    try {
        return may_exist(path) ? read_regular_file(path) : "";
    } catch (const InputError&) {
        return ""; // every file is then read, which is only slower
    }
}

} // namespace

std::vector<std::string> panel_files_in(const std::string& folder, std::vector<Problem>& problems) {
    std::vector<std::string> files;
    const FolderListing listing = list_folder(folder);
    for (const std::string& name : listing.names) {
        if (name.ends_with(".toml") && !name.starts_with('.')) {
            files.push_back(path_in(folder, name));
        }
    }
    if (listing.error != 0) {
        problems.push_back(
            {folder, 0, "cannot read this panel folder: " + errno_text(listing.error)});
    }
    std::sort(files.begin(), files.end());
    return files;
}

std::vector<std::string> panel_files(const std::vector<std::string>& extra_folders,
                                     std::vector<Problem>& problems) {
    std::vector<std::string> folders{data_folder() + "/panels"};
    if (const std::string local = settings_folder() + "/panels"; may_exist(local)) {
        folders.push_back(local);
    }
    folders.insert(folders.end(), extra_folders.begin(), extra_folders.end());
    std::vector<std::string> files;
    for (const std::string& folder : folders) {
        const auto found = panel_files_in(folder, problems);
        files.insert(files.end(), found.begin(), found.end());
    }
    return files;
}

PanelDatabase load_panels(const std::vector<std::string>& extra_folders,
                          std::vector<Problem>& problems, Shipped shipped) {
    const std::string data = data_folder();
    const std::string index =
        shipped == Shipped::read_on_demand ? read_index(data + "/panels.index") : "";
    std::map<std::string, std::vector<std::string_view>> fields_by_file;
    for (const std::string_view line : split_lines(index)) {
        if (auto fields = split_words(line, "\t"); fields.size() >= 2) {
            const std::string file = path_in(data + "/panels", std::string(fields[0]));
            fields_by_file[file] = std::move(fields);
        }
    }

    PanelDatabase database;
    for (const std::string& file : panel_files(extra_folders, problems)) {
        if (const auto indexed = fields_by_file.find(file); indexed != fields_by_file.end()) {
            const auto& fields = indexed->second;
            const auto ids = split_words(fields.size() > 2 ? fields[2] : "");
            database.add_unread(file, fields[1], {ids.begin(), ids.end()});
        } else if (auto panel = load_panel_file(file, problems)) {
            database.add(std::move(*panel));
        }
    }
    return database;
}

} // namespace panelcheck
