#pragma once

#include "panelcheck/read/account/location.hpp"
#include "panelcheck/timing/timing.hpp"

#include <cstdint>
#include <optional>

namespace panelcheck {

// Something in an input that must be accounted for before the input can pass. The inventory lists
// items. It knows no program, and calls no reader.
struct Item {
    enum class Kind : std::uint8_t {
        container, // a partition, a file system, an archive or an initramfs
        tree,      // a device tree or an overlay
        timing,    // a run of numbers, or of named values, that is shaped like one
        size_and_rate,
        keyword, // of data/reading/keywords.toml
    };
    enum class Form : std::uint8_t {
        plain,
        option, // a keyword that is one of the kernel's options, with its value
        port,   // a keyword that sets only a socket for a monitor
        named,  // a timing whose values have names
    };

    Kind kind = Kind::keyword;
    Location location; // a claim accounts for the item if it covers the first byte of this
    std::string what;  // a part of a sentence, which holds nothing private: "1366x768 at 75 Hz"
    std::optional<Timing> timing;
    Form form = Form::plain;
};

// The timings, sizes with a rate and keywords in a text, in its order. Those in comments are among
// them: only a reader knows what a comment is.
std::vector<Item> hits_in(const TextFile& file);

// What shows that a text was cut from a listing of outputs, such as a connector's properties.
std::vector<Item> remains_of_listings_in(const TextFile& file);

} // namespace panelcheck
