#pragma once

#include "panelcheck/base/file.hpp"
#include "panelcheck/snapshot/snapshot.hpp"

#include <span>
#include <string>

namespace panelcheck {

// An open card, without DRM master. Opening wakes a GPU, and closing can light a blanked console,
// so open only one that lights an output. Its functions throw std::system_error.
class Card {
public:
    explicit Card(const std::string& device_path);

    // Completes the output's connector, and gives the id of its CRTC; 0 where it has none.
    std::uint32_t read(Output& output) const;
    [[nodiscard]] int fd() const { return file_.get(); }

private:
    UniqueFd file_;
};

// Opens a card, completes the connectors of these outputs from it, and closes it. A failure shows
// in their `activity`.
void read_card(const std::string& device_path, std::span<Output* const> lit_outputs);

} // namespace panelcheck
