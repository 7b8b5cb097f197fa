#pragma once

#include "panelcheck/source/image/evidence.hpp"
#include "panelcheck/source/image/storage/root.hpp"

#include <optional>
#include <set>
#include <string>
#include <vector>

namespace panelcheck::image {

inline constexpr const char* looked_at_id = "looked-at";

// Finds and reads an image's files, and keeps account of where it looked. A file that cannot be
// read becomes a problem in the evidence; only LimitReached is thrown.
class Files {
public:
    Files(Root& root, Evidence& evidence) : root_(root), evidence_(evidence) {}

    std::optional<Root::Entry> find(const std::string& path);
    // The files and folders that match a shell pattern, in order.
    std::vector<std::string> glob(const std::string& pattern);
    // The files that match any pattern, each once however many links lead to it.
    std::vector<std::string> search(const std::vector<std::string>& patterns);
    // The same in order of file name, where a file hides those of its name in later patterns.
    std::vector<std::string> drop_ins(const std::vector<std::string>& patterns);
    // The files at any depth below the folders that match, whose names end in `suffix`.
    std::vector<std::string> search_below(const std::vector<std::string>& patterns,
                                          std::string_view suffix);

    std::vector<TextFile> read_texts(const std::vector<std::string>& paths);
    // The caller says whether it was looked at, as there can be thousands.
    std::optional<std::string> read_binary(const std::string& path);
    // Reads included files. A relative pattern starts beside the including file. An absolute one
    // is also tried below each of that file's folders, one of which may be a partition's top.
    Includer includer();
    // Where a path that a boot loader's file gives is found, by the same rule.
    std::vector<std::string> locate(const std::string& pattern, const std::string& from);

    void looked_at(const std::string& what);
    // Lists the places where nothing was present.
    void report_absent();

private:
    std::optional<std::string> read(const std::string& path, std::size_t max_bytes,
                                    std::size_t& bytes_left);
    std::vector<std::string> names_in(const std::string& folder);

    Root& root_;
    Evidence& evidence_;
    std::vector<std::string> absent_;
    std::vector<std::string> being_included_;
    std::size_t text_bytes_left_ = std::size_t{32} << 20U;
    std::size_t binary_bytes_left_ = std::size_t{1} << 30U;
};

// "/boot/grub" for "/boot/grub/grub.cfg"; empty for "/boot".
std::string folder_of(const std::string& path);
std::string file_name_of(const std::string& path);

} // namespace panelcheck::image
