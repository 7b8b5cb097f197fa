#include "panelcheck/datasheet/text/datasheet_file.hpp"

#include "panelcheck/base/encoding.hpp"
#include "panelcheck/base/file.hpp"
#include "panelcheck/base/problem.hpp"
#include "panelcheck/base/text.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>

namespace panelcheck {
namespace {

// Drawings make a PDF far larger than its text.
constexpr std::size_t max_pdf_bytes = std::size_t{128} << 20U;

[[noreturn]] void fail(const std::string& path, std::string cause) {
    throw InputError({path, 0, std::move(cause)});
}

UniqueFd memory_file(std::string_view content, const std::string& path) {
    UniqueFd file(memfd_create("datasheet", MFD_CLOEXEC));
    for (std::size_t done = 0; file && done < content.size();) {
        const ssize_t written = pwrite(file.get(), content.data() + done, content.size() - done,
                                       static_cast<off_t>(done));
        if (written < 0) {
            fail(path, "cannot pass it to pdftotext: " + errno_text(errno));
        }
        done += static_cast<std::size_t>(written);
    }
    if (!file) {
        fail(path, "cannot pass it to pdftotext: " + errno_text(errno));
    }
    return file;
}

// The PDF goes in on standard input, so that its name can never be taken for an option.
pid_t start_pdftotext(const std::array<int, 3>& streams, const std::string& path) {
    std::array<std::string, 6> words{"pdftotext", "-layout", "-enc", "UTF-8", "-", "-"};
    std::array<char*, words.size() + 1> argv{};
    std::ranges::transform(words, argv.begin(), [](std::string& word) { return word.data(); });
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (std::size_t stream = 0; stream < streams.size(); ++stream) {
        posix_spawn_file_actions_adddup2(&actions, streams.at(stream), static_cast<int>(stream));
    }
    pid_t child = 0;
    const int error = posix_spawnp(&child, argv[0], &actions, nullptr, argv.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error == ENOENT) {
        fail(path, "reading a PDF needs pdftotext, which is not installed; it is in the package "
                   "poppler-utils");
    }
    if (error != 0) {
        fail(path, "cannot run pdftotext: " + errno_text(error));
    }
    return child;
}

bool succeeded(pid_t child) {
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

std::string text_of_pdf(std::string_view pdf, const std::string& path) {
    const UniqueFd input = memory_file(pdf, path);
    const UniqueFd errors = memory_file("", path);
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) {
        fail(path, "cannot run pdftotext: " + errno_text(errno));
    }
    const UniqueFd output(ends[0]);
    const pid_t child = start_pdftotext({input.get(), UniqueFd(ends[1]).get(), errors.get()}, path);
    std::string text;
    try {
        text = read_all(output.get(), path);
    } catch (const InputError&) {
        kill(child, SIGKILL);
        succeeded(child);
        throw;
    }
    if (!succeeded(child)) {
        lseek(errors.get(), 0, SEEK_SET);
        const std::string complaints = read_all(errors.get(), path);
        const auto lines = split_words(complaints, "\n");
        fail(path,
             "pdftotext cannot read it" + (lines.empty() ? "" : ": " + std::string(lines.back())));
    }
    return text;
}

} // namespace

std::string read_datasheet(const std::string& path) {
    const std::string content = read_input(path, max_pdf_bytes);
    // Readers accept a PDF whose header is anywhere in its first kilobyte.
    if (std::string_view(content).substr(0, 1024).find("%PDF-") != std::string_view::npos) {
        return text_of_pdf(content, path);
    }
    if (content.size() > max_input_bytes) {
        fail(path, "it is no PDF, and text may be at most " +
                       std::to_string(max_input_bytes >> 20U) + " MiB");
    }
    std::string text = decode_text(content);
    if (text.find('\0') != std::string::npos) {
        fail(path, "it is neither a PDF nor text");
    }
    return text;
}

} // namespace panelcheck
