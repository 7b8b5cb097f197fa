#include "panelcheck/base/install_folders.hpp"

#include "build_config.hpp"
#include "panelcheck/base/folder.hpp"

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

} // namespace panelcheck
