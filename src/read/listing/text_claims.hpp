#pragma once

#include "panelcheck/snapshot/snapshot.hpp"
#include "read/listing/pasted_text.hpp"

// What a reader says of a pasted text. It explains a mode only by giving it a role or a reason why
// it has none. So whatever it drops or overlooks is left over, and that cannot pass unjudged.
namespace panelcheck {

struct ModeInUse {
    FoundMode requested; // it may have only a name, or only a name and a rate
    std::optional<FoundMode> adjusted;
    std::string device;      // where a kernel's log tells of several
    bool is_initial = false; // the text would not show one that was set later
};

inline std::optional<Timing> adjusted_timing(const ModeInUse& use) {
    return use.adjusted ? std::optional(use.adjusted->timing) : std::nullopt;
}

// What a text says about one output.
struct SeenOutput {
    std::string name; // empty for what belongs to no output that the text names
    Passage heading;  // it explains the mention of a connected output there
    Connector connector;
    bool is_named_by_type = false; // "eDP" then stands for the text's "eDP-1"
    std::optional<bool> is_connected;
    std::optional<bool> is_lit;
    bool is_emulated = false; // by Xwayland, which invents its modes
    SizeAndRate screen;       // the size that the output takes on the desktop
    std::vector<FoundMode> listed;
    bool has_whole_list = false;  // the text shows where it starts, and that it is not cut
    std::vector<FoundMode> asked; // by a command or a setting; it may have only a name
    std::vector<ModeInUse> in_use;
    int garbled_line = 0;                  // where its mode in use should be, and cannot be read
    std::optional<std::size_t> edid_label; // the word after which its EDID is printed

    // These are for the step above the readers to fill.
    StoredEdid edid;
    int edid_line = 0;
    std::string why_mode_is_needed;     // if the text has more to it than an EDID: "line 3 has ..."
    std::vector<FoundMode> mentioned;   // outside any listing, so perhaps for another display
    std::vector<FoundMode> unexplained; // nothing shows that they are not this output's

    [[nodiscard]] bool has_modes() const {
        return !listed.empty() || !asked.empty() || !in_use.empty() || !mentioned.empty();
    }
    // Lists a mode, which is also the one in use if it is marked so.
    void list(const FoundMode& mode);
};

struct SetAside {
    Passage where;
    std::string_view reason; // it ends a sentence: "it describes an EDID"
};

struct TextClaims {
    std::vector<SeenOutput> outputs; // one output may come in many parts
    std::vector<SetAside> set_aside;
    std::vector<PrunedMode> pruned;

    // Of the machine.
    std::string driver; // for the outputs that show none
    std::string kernel_release;
    std::string edid_firmware; // the kernel's option

    // Throws LimitReached.
    void add(SeenOutput output);
    void no_effect(const FoundMode& mode, std::string_view reason);
};

// The word at which a mode is accounted for. The rates in one row have only their name in common.
inline Passage place_of(const FoundMode& mode) {
    return {mode.end_word - 1, mode.end_word};
}

// A mode of which a text gives only the name, at one of its words.
FoundMode mode_named(const PastedText& text, std::size_t at, std::string_view stops);

// The kernel and X name a mode by its size alone.
bool is_users_name(std::string_view name);

} // namespace panelcheck
