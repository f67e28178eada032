#include "runtime/scratch/run_id.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <charconv>
#include <csignal>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <random>
#include <sstream>

namespace sparqal::runtime {
namespace {

constexpr std::string_view kStart = "urn:sparqal:run";

std::string first_line(const std::string& path) {
  std::string line;
  std::getline(std::ifstream(path), line);
  return line;
}

/// Containers on one host differ in their namespace of process ids.
std::uint64_t this_machine() {
  std::array<char, 256> host{};
  gethostname(host.data(), host.size() - 1);
  std::error_code absent;
  const std::string identity = host.data() + first_line("/etc/machine-id") +
                               std::filesystem::read_symlink("/proc/self/ns/pid", absent).string();
  std::uint64_t hash = 0xCBF29CE484222325;  // FNV-1a, which no release of a library can change.
  for (const char c : identity) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001B3;
  return hash >> 16U;
}

struct Status {
  char state = '?';
  std::uint64_t birth = 0;
};

/// Fields 3 and 22 of /proc/PID/stat, where there is such a file.
Status status_of(std::uint64_t process) {
  const std::string line = first_line(fmt::format("/proc/{}/stat", process));
  std::istringstream fields(line.substr(line.rfind(')') + 1));
  Status status;
  fields >> status.state;
  std::string skipped;
  for (int field = 4; field < 22; ++field) fields >> skipped;
  fields >> status.birth;
  return status;
}

}  // namespace

RunId RunId::fresh() {
  const auto process = static_cast<std::uint64_t>(getpid());
  return {this_machine(), process, status_of(process).birth,
          static_cast<std::uint64_t>(std::time(nullptr)), std::random_device()()};
}

std::optional<RunId> RunId::of(std::string_view iri) {
  if (!iri.starts_with(kStart)) return std::nullopt;
  RunId id;
  const char* at = iri.data() + kStart.size();
  const char* end = iri.data() + iri.size();
  for (std::uint64_t* field : {&id.machine, &id.process, &id.birth, &id.started, &id.salt}) {
    if (at == end) return std::nullopt;
    at = std::from_chars(at + 1, end, *field, 16).ptr;
  }
  return iri.starts_with(id.scratch_namespace()) ? std::optional(id) : std::nullopt;
}

std::string RunId::scratch_namespace() const {
  return fmt::format("{}-{:x}-{:x}-{:x}-{:x}-{:x}:", kStart, machine, process, birth, started,
                     salt);
}

RunId::State RunId::state() const {
  if (machine != this_machine()) return State::Elsewhere;
  if (kill(static_cast<pid_t>(process), 0) != 0 && errno == ESRCH) return State::Ended;
  const Status status = status_of(process);
  const bool is_another = status.birth != 0 && status.birth != birth;
  return status.state == 'Z' || is_another ? State::Ended : State::Live;
}

}  // namespace sparqal::runtime
