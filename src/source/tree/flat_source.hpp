#pragma once

#include "panelcheck/source/tree/source_tree.hpp"
#include "source/tree/build_macros.hpp"

namespace panelcheck {

// Stands, with its number, where an include was not read. cpp drops it under a false #if.
inline constexpr std::string_view unread_mark = "@panelcheck_unread ";

// A source with all that it includes, and with no comments. Given this, cpp and dtc open no file.
struct FlatSource {
    struct Unread {
        Problem problem;
        bool has_only_macros = false;
    };

    std::string text; // its #line directives name each file by its number
    std::vector<std::string> files;
    std::vector<Unread> unread;
    BuildMacros macros;
};

// Throws InputError past a limit.
FlatSource flatten(const TreeSource& source);

} // namespace panelcheck
