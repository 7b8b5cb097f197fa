#pragma once

#include "panelcheck/source/image/connectors.hpp"
#include "panelcheck/source/image/evidence.hpp"

#include <vector>

namespace panelcheck::image {

// Each adds the timings that a display server's configuration defines for the panel.

// All of Xorg's files together, as a section may refer to one in another file.
void read_xorg_config(const std::vector<TextFile>& files, const PanelConnectors& connectors,
                      Evidence& evidence);

void read_weston_config(const TextFile& file, const PanelConnectors& connectors,
                        Evidence& evidence);

// `home` stands for ~ and $HOME in includes.
void read_sway_config(const TextFile& file, const std::string& home, const Includer& include,
                      const PanelConnectors& connectors, Evidence& evidence);

// Weston and Sway ignore a modeline that does not end in the two polarities, hsync first.
void force_wayland_modeline(const std::vector<std::string>& words, const Place& place,
                            const std::string& detail, Evidence& evidence);

} // namespace panelcheck::image
