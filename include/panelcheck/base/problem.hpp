#pragma once

#include <new>
#include <stdexcept>
#include <string>

namespace panelcheck {

// A fault in an input: where it is, and why.
struct Problem {
    std::string file; // empty for a fault in the command line
    int line = 0;     // counted from 1; 0 for the file as a whole
    std::string cause;

    // "file:line: cause", not yet escaped for any output.
    [[nodiscard]] std::string text() const;
    bool operator==(const Problem&) const = default;
};

// Thrown when one input cannot be used. Callers report it and go on with the others.
class InputError : public std::runtime_error {
public:
    explicit InputError(Problem problem);
    [[nodiscard]] const Problem& problem() const { return problem_; }

private:
    Problem problem_;
};

// Does `work` on an input, and names that input where memory runs out.
auto within_memory(const std::string& file, const auto& work) {
    try {
        return work();
    } catch (const std::bad_alloc&) {
        throw InputError({file, 0, "there is not enough memory to read it"});
    }
}

// Stored data cannot be read. It holds the cause, and whoever knows the path adds that.
class FormatError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

// The C library's words for an errno value.
std::string errno_text(int error);

} // namespace panelcheck
