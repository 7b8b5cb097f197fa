// Whatever a datasheet holds, its draft must load and pass lint.

#include "panelcheck/datasheet/draft/draft.hpp"
#include "panelcheck/datasheet/lint.hpp"

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace panelcheck;
    Draft draft;
    try {
        draft = draft_panel({reinterpret_cast<const char*>(data), size}, {.file = "sheet.txt"});
    } catch (const InputError&) {
        return 0;
    }
    for (const LintFinding& finding : lint_panels({parse_panel(draft.text, "draft.toml")})) {
        if (finding.is_mistake) {
            std::fprintf(stderr, "%s\n%s", finding.problem.text().c_str(), draft.text.c_str());
            std::abort();
        }
    }
    return 0;
}
