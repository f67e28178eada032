#include "cli/output.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <filesystem>

#include "api/input/files.hpp"

namespace sparqal::cli {
namespace {

namespace fs = std::filesystem;
using api::system_failure;
using Chunks = std::span<const std::string>;

constexpr int kMostLinks = 40;

/// Where a path leads.
struct Destination {
  /// One that is open already, as for `/dev/stdout`. It may be at the end of a file.
  std::optional<int> descriptor;
  fs::path file;  ///< No link. It need not exist.
};

Destination destination_of(const std::string& path) {
  if (path.empty() || path == "-") return {STDOUT_FILENO};
  std::error_code error;
  fs::path file = path;
  for (int links = 0; links < kMostLinks; ++links) {
    if (fs::equivalent(file.parent_path(), "/dev/fd", error) && fs::exists(file, error) &&
        !fs::is_directory(file, error))
      return {std::stoi(file.filename())};
    const fs::path next = fs::read_symlink(file, error);
    if (error) return {.file = file};
    file = file.parent_path() / next;
  }
  errno = ELOOP;
  throw system_failure(path, "write");
}

/// While it lasts, a signal to end the process is only noted.
class HeldSignals {
 public:
  HeldSignals() {
    for (auto& [number, handler] : before_) {
      handler = std::signal(number, [](int /*number*/) { has_come() = true; });
      if (handler == SIG_IGN) std::signal(number, SIG_IGN);
    }
  }
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;
  ~HeldSignals() {
    for (const auto& [number, handler] : before_) std::signal(number, handler);
  }

  static std::atomic<bool>& has_come() {
    static std::atomic<bool> value = false;
    return value;
  }

 private:
  std::array<std::pair<int, void (*)(int)>, 3> before_{
      {{SIGINT, SIG_DFL}, {SIGTERM, SIG_DFL}, {SIGHUP, SIG_DFL}}};
};

/// Writes beside the file and then renames, which readers see as one step.
void replace_file(const std::string& path, const fs::path& target, Chunks chunks) {
  const HeldSignals held;
  const fs::path draft = target.parent_path() / fmt::format(".sparqal-{}.part", getpid());
  const int file = open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (file < 0) throw system_failure(path, "write");
  if (struct stat old{}; stat(target.c_str(), &old) == 0) fchmod(file, old.st_mode);
  const bool written = api::write_all(file, chunks);
  if (close(file) == 0 && written && !HeldSignals::has_come() &&
      std::rename(draft.c_str(), target.c_str()) == 0)
    return;
  const api::Failure error = HeldSignals::has_come()
                                 ? api::Failure(api::kInterrupted, path, "interrupted")
                                 : system_failure(path, "write");
  unlink(draft.c_str());
  throw api::Failure(error);
}

}  // namespace

void write_output(const std::string& path, Chunks chunks) {
  const auto [descriptor, target] = destination_of(path);
  if (descriptor) {
    if (!api::write_all(*descriptor, chunks) && errno != EPIPE)
      throw system_failure(path.empty() || path == "-" ? "<stdout>" : path, "write");
    return;
  }
  std::error_code ignored;
  if (!fs::is_other(fs::status(path, ignored))) return replace_file(path, target, chunks);
  // A pipe or a device must be written to, not replaced.
  const int file = open(path.c_str(), O_WRONLY | O_CLOEXEC);
  if (file < 0 || !api::write_all(file, chunks)) throw system_failure(path, "write");
  close(file);
}

void refuse_unwritable(const std::string& path) {
  const auto [descriptor, target] = destination_of(path);
  if (descriptor) return;
  std::error_code ignored;
  const fs::file_status status = fs::status(path, ignored);
  errno = EISDIR;
  if (fs::is_directory(status) || (access(path.c_str(), W_OK) != 0 && errno != ENOENT) ||
      (!fs::is_other(status) && access((target.parent_path() / ".").c_str(), W_OK | X_OK) != 0))
    throw system_failure(path, "write");
}

bool has_lost_its_reader(int file) {
  pollfd state{.fd = file};
  struct stat kind {};
  return poll(&state, 1, 0) > 0 && fstat(file, &kind) == 0 &&
         (S_ISFIFO(kind.st_mode) || S_ISSOCK(kind.st_mode));
}

int exit_status(const char* program, const std::function<void()>& command) {
  // Neither a reader that goes away, such as `head`, nor a limit on a file's size may stop a
  // clean-up.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    command();
    return api::kDone;
  } catch (const std::exception&) {
    const api::Failure failure = api::current_failure(program);
    print_text(failure.what());
    return failure.status;
  }
}

void print_text(const std::string& text) { std::fputs(text.c_str(), stderr); }

void print_warning(const api::Warning& warning) { print_text(warning.text); }

}  // namespace sparqal::cli
