#include "cli/output.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <filesystem>

#include "api/input/files.hpp"

namespace sparqal::cli {
namespace {

namespace fs = std::filesystem;
using api::system_failure;

bool write_all(int file, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = write(file, text.data(), text.size());
    if (written < 0 && errno != EINTR) return false;
    text.remove_prefix(written < 0 ? 0 : static_cast<std::size_t>(written));
  }
  return true;
}

/// Writes beside the file and then renames, which readers see as one step.
void replace_file(const std::string& path, const std::string& text) {
  std::error_code ignored;
  const fs::path resolved = fs::weakly_canonical(path, ignored);
  const std::string target = resolved.empty() ? path : resolved.string();
  const std::string draft = fmt::format("{}.{}.part", target, getpid());
  const int file = open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (file < 0) throw system_failure(path, "write");
  if (struct stat old{}; stat(target.c_str(), &old) == 0) fchmod(file, old.st_mode);
  const bool written = write_all(file, text);
  if (close(file) == 0 && written && std::rename(draft.c_str(), target.c_str()) == 0) return;
  const api::Failure error = system_failure(path, "write");
  unlink(draft.c_str());
  throw api::Failure(error);
}

}  // namespace

void write_output(const std::string& path, const std::string& text) {
  if (path.empty() || path == "-") {
    if (!write_all(STDOUT_FILENO, text) && errno != EPIPE)
      throw system_failure("<stdout>", "write");
    return;
  }
  std::error_code ignored;
  if (!fs::is_other(fs::status(path, ignored))) return replace_file(path, text);
  // A pipe or a device must be written to, not replaced.
  const int file = open(path.c_str(), O_WRONLY | O_CLOEXEC);
  if (file < 0 || !write_all(file, text)) throw system_failure(path, "write");
  close(file);
}

void refuse_overwriting(const std::string& output, const std::string& input) {
  std::error_code ignored;
  if (fs::is_regular_file(output, ignored) &&
      fs::equivalent(output, input == "-" ? "/dev/stdin" : input, ignored)) {
    api::refuse_usage(fmt::format("`{}` is also an input, and would be overwritten", output));
  }
}

int exit_status(const char* program, const std::function<void()>& command) {
  // A reader that goes away, such as `head`, must not stop a clean-up.
  std::signal(SIGPIPE, SIG_IGN);
  try {
    command();
    return api::kDone;
  } catch (const std::exception&) {
    const api::Failure failure = api::current_failure(program);
    std::fputs(failure.what(), stderr);
    return failure.status;
  }
}

void print_warning(const api::Warning& warning) { std::fputs(warning.text.c_str(), stderr); }

}  // namespace sparqal::cli
