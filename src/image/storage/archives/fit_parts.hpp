#pragma once

#include "panelcheck/image/storage/data/slice.hpp"
#include "panelcheck/source/tree/compiled_tree.hpp"

#include <vector>

namespace panelcheck::image {

// One of the kernels, trees, scripts and file systems in U-Boot's Flat Image Tree.
struct FitPart {
    std::string name;
    std::string type;
    Slice bytes;
};

// The tree with which a file starts. Throws StorageError.
DeviceTree leading_tree(const Slice& file);

// None where that tree is no FIT. Throws StorageError.
std::vector<FitPart> fit_parts(const DeviceTree& fit, const Slice& file);

// Whether it has U-Boot's legacy header, with this `ih_type`.
bool is_uimage_of(const Slice& file, std::string_view type);

// The parts of a legacy image of several files, with the types that a FIT would give them. None for
// any other file. Throws StorageError.
std::vector<FitPart> multi_image_parts(const Slice& file);

} // namespace panelcheck::image
