#pragma once

#include "panelcheck/image/storage/data/slice.hpp"

namespace panelcheck::image {

// The name of the first LCD section that is in use, such as "lcd0_para". Empty where there is none,
// or the file is of another kind. Throws StorageError where that section is cut short.
std::string enabled_lcd_in_script_bin(const Slice& file);

} // namespace panelcheck::image
