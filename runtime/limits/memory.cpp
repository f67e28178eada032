#include "runtime/limits/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <string>

namespace sparqal::runtime {
namespace {

/// A look costs some microseconds, and a process grows by a few megabytes between two.
constexpr std::chrono::milliseconds kLookInterval{5};

std::uint64_t page_bytes() { return static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE)); }

}  // namespace

std::uint64_t resident_bytes(const std::string& process) {
  std::uint64_t mapped = 0;
  std::uint64_t resident = 0;
  std::uint64_t of_files = 0;
  std::ifstream("/proc/" + process + "/statm") >> mapped >> resident >> of_files;
  return (resident - of_files) * page_bytes();
}

std::optional<std::uint64_t> control_group_limit(const std::filesystem::path& root) {
  std::optional<std::uint64_t> least;
  std::ifstream groups(root / "proc/self/cgroup");
  // A line is `4:cpu,memory:/a/b` in version 1, and `0::/a/b` in version 2.
  for (std::string id, controllers, path; std::getline(groups, id, ':') &&
                                          std::getline(groups, controllers, ':') &&
                                          std::getline(groups, path);) {
    const bool is_unified = controllers.empty();
    if (!is_unified && controllers.find("memory") == std::string::npos) continue;
    for (auto group = std::filesystem::path(path).relative_path();; group = group.parent_path()) {
      std::ifstream file(root / "sys/fs/cgroup" / controllers / group /
                         (is_unified ? "memory.max" : "memory.limit_in_bytes"));
      if (std::uint64_t limit = 0; file >> limit) least = std::min(limit, least.value_or(limit));
      if (group.empty()) break;
    }
  }
  return least;
}

std::uint64_t default_memory_limit() {
  std::uint64_t least = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * page_bytes();
  least = std::min(least, control_group_limit("/").value_or(least));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0)
      least = std::min<std::uint64_t>(least, limit.rlim_cur);
  }
  return least / 5 * 4;
}

bool MemoryLimit::is_passed(std::chrono::steady_clock::time_point now) {
  if (now - last_look_.load() >= kLookInterval) {
    last_look_ = now;
    if (resident_bytes() > bytes_) is_passed_ = true;
  }
  return is_passed_;
}

}  // namespace sparqal::runtime
