// A program and all that it starts, none of which outlives this process.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace sparqal::runtime::spark {

/// It has a process group of its own, so a terminal's Ctrl-C does not reach it.
class Process {
 public:
  /// The first word is the program's path. All that it prints goes to `log`.
  Process(std::vector<std::string> words, std::vector<std::string> environment,
          const std::filesystem::path& log);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  /// Kills what is left of the group.
  ~Process();

  /// To the whole group.
  void send(int signal) const;

  bool has_ended();
  /// Once it has ended.
  [[nodiscard]] bool has_succeeded() const { return status_ == 0; }
  /// "ended with status 1", "was killed by signal 9"
  [[nodiscard]] std::string ending() const;

 private:
  void start_guardian();
  void kill_group();

  /// Leads the group, and kills it when `lifeline_` is closed, as it is however this process ends.
  pid_t guardian_ = 0;
  int lifeline_ = -1;
  pid_t program_ = 0;
  std::optional<int> status_;
};

}  // namespace sparqal::runtime::spark
