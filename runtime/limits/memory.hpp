// How much memory a run may take, and whether it has taken more.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

namespace sparqal::runtime {

/// Of the process with this id, without the pages of files, which the system takes back when it
/// needs them.
std::uint64_t resident_bytes(const std::string& process = "self");

/// Most of what the machine, the control groups and `ulimit` allow this process.
std::uint64_t default_memory_limit();

/// The least limit of this process's control groups and those above them. `root` holds `proc` and
/// `sys`.
std::optional<std::uint64_t> control_group_limit(const std::filesystem::path& root);

/// A bound on the resident memory of the whole process. Any thread may ask it, as often as it
/// likes.
class MemoryLimit {
 public:
  explicit MemoryLimit(std::uint64_t bytes) : bytes_(bytes) {}

  [[nodiscard]] std::uint64_t bytes() const { return bytes_; }

  /// Once true, it stays so.
  bool is_passed(std::chrono::steady_clock::time_point now);

 private:
  std::uint64_t bytes_;
  std::atomic<std::chrono::steady_clock::time_point> last_look_{std::chrono::steady_clock::now()};
  std::atomic<bool> is_passed_ = false;
};

}  // namespace sparqal::runtime
