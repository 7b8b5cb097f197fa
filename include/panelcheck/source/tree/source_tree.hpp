#pragma once

#include "panelcheck/base/problem.hpp"
#include "panelcheck/source/tree/compiled_tree.hpp"

#include <cstdint>

namespace panelcheck {

// A device tree's source, or a part of one.
struct TreeSource {
    std::string name; // its path, or "-"
    std::string text;
    std::vector<std::string> include_directories;
    std::string beside; // a file whose kernel's includes it may use too: the tree of an overlay
};

// Something in a source that was not read, or could not be.
struct SourceGap {
    enum class Reach : std::uint8_t {
        none,     // it cannot change a timing
        may_add,  // so the source cannot pass
        may_undo, // nor can it fail
    };

    Problem problem;
    Reach reach = Reach::may_add;
};

// A compiled tree that knows what came from a source.
class SourceTree : public DeviceTree {
public:
    explicit SourceTree(std::string blob, bool is_fragment = false)
        : DeviceTree(std::move(blob)), is_fragment_(is_fragment) {}

    [[nodiscard]] std::optional<std::string_view> property_of(int node,
                                                              const char* key) const override;
    [[nodiscard]] std::string origin_of(int node) const override;
    [[nodiscard]] std::string why_unknown(int node, const char* key) const override;
    [[nodiscard]] bool is_fragment() const override { return is_fragment_; }

private:
    bool is_fragment_;
};

struct Compilation {
    // What comes out if a build, or a header that was not read, defines macros that are tested.
    struct Branch {
        Problem place; // of an #if, with the names of those macros as its cause
        std::optional<SourceTree> tree;
        std::vector<SourceGap> gaps;
    };

    std::optional<SourceTree> tree; // without one, the first gap says why
    std::vector<SourceGap> gaps;    // none, if it is the very tree that Linux's build would make
    std::vector<Branch> branches;
};

// Runs cpp and dtc as the kernel's build does. What does not compile alone is completed first: a
// node that it only refers to, as in `&dsi { ... };`, is made for it. Overlays can be applied to
// the result. Throws InputError past a limit.
Compilation compile_tree(const TreeSource& source);

} // namespace panelcheck
