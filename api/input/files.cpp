#include "api/input/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <filesystem>

#include "api/failure.hpp"
#include "api/input/decode.hpp"

namespace sparqal::api {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kLargestSourceMiB = 64;

}  // namespace

Failure system_failure(const std::string& path, const char* action) {
  return Failure(kBadInput, path, fmt::format("cannot {} it: {}", action, std::strerror(errno)));
}

std::string file_name(const std::string& path) {
  return path == "-" ? "<stdin>" : utf8_or_windows_1252(path);
}

std::string read_bytes(const std::string& path, std::size_t most_mib) {
  const std::size_t largest = most_mib << 20U;
  const std::string name = file_name(path);
  const int file = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) throw system_failure(name, "read");
  std::string bytes;
  std::array<char, 1U << 16U> buffer{};
  ssize_t count = 0;
  while (bytes.size() <= largest && (count = ::read(file, buffer.data(), buffer.size())) > 0) {
    bytes.append(buffer.data(), static_cast<std::size_t>(count));
  }
  if (count < 0) throw system_failure(name, "read");
  close(file);
  if (bytes.size() > largest) {
    throw Failure(kBadInput, name, fmt::format("this file is larger than {} MiB", most_mib),
                  "data goes after `--data`, or into the store");
  }
  return bytes;
}

bool write_all(int file, std::span<const std::string> chunks) {
  for (std::string_view text : chunks) {
    while (!text.empty()) {
      const ssize_t written = write(file, text.data(), text.size());
      if (written < 0 && errno != EINTR) return false;
      text.remove_prefix(written < 0 ? 0 : static_cast<std::size_t>(written));
    }
  }
  return true;
}

Source source_of(const std::string& name, std::string bytes) {
  return {name, decode_text(std::move(bytes), name)};
}

Source read_source(const std::string& path) {
  return source_of(file_name(path), read_bytes(path, kLargestSourceMiB));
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

}  // namespace sparqal::api
