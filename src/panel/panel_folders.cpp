#include "panelcheck/panel/panel_folders.hpp"

#include "build_config.hpp"
#include "panelcheck/base/file.hpp"
#include "panelcheck/base/folder.hpp"

#include <algorithm>
#include <filesystem>

namespace panelcheck {

std::string data_folder() {
    const std::string program_folder = folder_of(read_link("/proc/self/exe"));
    if (program_folder == PANELCHECK_BIN_DIR "/") {
        return PANELCHECK_DATA_DIR;
    }
    namespace fs = std::filesystem;
    std::error_code ignored;
    // The build leaves this link beside the program, so that no build path is compiled in.
    if (const fs::path checkout = fs::canonical(program_folder + "panelcheck-checkout", ignored);
        !checkout.empty()) {
        return checkout.string();
    }
    // Going by the program's own place lets a tree work wherever DESTDIR put it.
    const fs::path beside_program =
        (program_folder / fs::path(PANELCHECK_DATA_DIR).lexically_relative(PANELCHECK_BIN_DIR))
            .lexically_normal();
    return fs::is_directory(beside_program, ignored) ? beside_program.string()
                                                     : PANELCHECK_DATA_DIR;
}

std::string settings_folder() {
    return PANELCHECK_SETTINGS_DIR;
}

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
            ParsedPanel parsed = parse_panel(read_regular_file(file, max_toml_bytes), file);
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
