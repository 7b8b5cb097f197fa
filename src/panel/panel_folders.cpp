#include "panelcheck/panel/panel_folders.hpp"

#include "panelcheck/base/folder.hpp"
#include "panelcheck/base/install_folders.hpp"
#include "panelcheck/panel/panel_file.hpp"

#include <algorithm>

namespace panelcheck {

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
                          std::vector<Problem>& problems) {
    PanelDatabase database;
    for (const std::string& file : panel_files(extra_folders, problems)) {
        try {
            ParsedPanel parsed = read_panel_file(file, Origin::found);
            if (parsed.problems.empty()) {
                database.add(std::move(parsed.panel));
            }
            problems.insert(problems.end(), parsed.problems.begin(), parsed.problems.end());
        } catch (const InputError& error) {
            problems.push_back(error.problem());
        }
    }
    return database;
}

} // namespace panelcheck
