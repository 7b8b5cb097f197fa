#pragma once

#include "panelcheck/source/tree/source_tree.hpp"
#include "panelcheck/source/tree/tree_file.hpp"

namespace panelcheck {

// Its given modes can then no longer fail. `ending` may say why.
void put_modes_in_doubt(Output& output, std::string_view ending);

// A compiled source's outputs. Where its branches only give a panel other timings, each is one of a
// choice. Any other difference adds to its gaps.
std::vector<Output> outputs_of_all_branches(Compilation& source, const std::string& name,
                                            const KnownPanel& known);

} // namespace panelcheck
