#include "panelcheck/base/problem.hpp"

#include <system_error>
#include <utility>

namespace panelcheck {

std::string Problem::text() const {
    if (file.empty()) {
        return cause;
    }
    return file + (line > 0 ? ":" + std::to_string(line) : "") + ": " + cause;
}

InputError::InputError(Problem problem)
    : std::runtime_error(problem.text()), problem_(std::move(problem)) {}

std::string errno_text(int error) {
    return std::generic_category().message(error);
}

} // namespace panelcheck
