#include "panelcheck/timing/timing.hpp"

#include <cstdlib>
#include <stdexcept>

using namespace panelcheck;

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    std::string figures;
    try {
        figures = modeline_figures(parse_modeline({data, size}));
    } catch (const std::invalid_argument&) {
        return 0;
    }
    if (modeline_figures(parse_modeline(figures)) != figures) {
        std::abort();
    }
    return 0;
}
