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

constexpr std::size_t kLargestFile = std::size_t{64} << 20U;

}  // namespace

Failure system_failure(const std::string& path, const char* action) {
  return Failure(kBadInput, path, fmt::format("cannot {} it: {}", action, std::strerror(errno)));
}

Source read_source(const std::string& path) {
  const std::string name = path == "-" ? "<stdin>" : path;
  const int file = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) throw system_failure(name, "read");
  std::string bytes;
  std::array<char, 1U << 16U> buffer{};
  ssize_t count = 0;
  while (bytes.size() <= kLargestFile && (count = ::read(file, buffer.data(), buffer.size())) > 0) {
    bytes.append(buffer.data(), static_cast<std::size_t>(count));
  }
  if (count < 0) throw system_failure(name, "read");
  close(file);
  if (bytes.size() > kLargestFile) {
    throw Failure(kBadInput, name,
                  fmt::format("this file is larger than {} MiB", kLargestFile >> 20U),
                  "data goes after `--data`, or into the store");
  }
  return {name, decode_text(std::move(bytes), name)};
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
