#include "api/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <filesystem>

#include "api/decode.hpp"
#include "api/failure.hpp"

namespace sparqal::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kLargestFile = std::size_t{64} << 20U;

Failure system_failure(const std::string& path, const char* action) {
  return failure(kBadInput, path, fmt::format("cannot {} it: {}", action, std::strerror(errno)));
}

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
  const Failure error = system_failure(path, "write");
  unlink(draft.c_str());
  throw Failure(error);
}

}  // namespace

Source read_source(const std::string& path) {
  const std::string name = path == "-" ? "<stdin>" : path;
  const int file = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) throw system_failure(name, "read");
  std::string bytes;
  std::array<char, 1U << 16U> buffer{};
  ssize_t count = 0;
  while (bytes.size() <= kLargestFile && (count = read(file, buffer.data(), buffer.size())) > 0) {
    bytes.append(buffer.data(), static_cast<std::size_t>(count));
  }
  if (count < 0) throw system_failure(name, "read");
  close(file);
  if (bytes.size() > kLargestFile) {
    throw failure(kBadInput, name,
                  fmt::format("this file is larger than {} MiB", kLargestFile >> 20U),
                  "data goes after `--data`, or into the store");
  }
  return {name, decode_text(std::move(bytes), name)};
}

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
    refuse_usage(fmt::format("`{}` is also an input, and would be overwritten", output));
  }
}

std::string file_url(const std::string& path) {
  std::string url = "file://";
  for (const char c : fs::absolute(path == "-" ? "./" : path).lexically_normal().string()) {
    const auto byte = static_cast<unsigned char>(c);
    const bool is_plain = std::isalnum(byte) != 0 ||
                          std::string_view("/-._~+=,@:!$&'()*;").find(c) != std::string_view::npos;
    url += is_plain ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return url;
}

}  // namespace sparqal::cli
