#include "runtime/spark/process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>

#include "runtime/errors.hpp"

namespace sparqal::runtime::spark {
namespace {

RunError cannot_start(int number) {
  return {RunError::Cause::Unreachable,
          fmt::format("cannot start `spark-submit`: {}", std::strerror(number))};
}

/// The end to read, and the end to write. No program inherits them.
std::array<int, 2> private_pipe() {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) throw cannot_start(errno);
  for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  return ends;
}

/// What was written before the other end was closed, or 0.
int read_number(int file) {
  int number = 0;
  while (read(file, &number, sizeof number) < 0 && errno == EINTR) continue;
  return number;
}

void reap(pid_t child) {
  while (waitpid(child, nullptr, 0) < 0 && errno == EINTR) continue;
}

/// With a null after the last.
std::vector<char*> pointers_to(std::vector<std::string>& texts) {
  std::vector<char*> pointers(texts.size() + 1);
  for (std::size_t i = 0; i < texts.size(); ++i) pointers[i] = texts[i].data();
  return pointers;
}

/// After `fork`. It returns only if it fails.
void become(char* const* words, char* const* environment, const char* log, pid_t group) {
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGXFSZ}) std::signal(number, SIG_DFL);
  const int input = open("/dev/null", O_RDONLY);
  const int output = open(log, O_WRONLY | O_CREAT | O_TRUNC | O_APPEND, 0666);
  if (input >= 0 && output >= 0 && setpgid(0, group) == 0 && dup2(input, STDIN_FILENO) >= 0 &&
      dup2(output, STDOUT_FILENO) >= 0 && dup2(output, STDERR_FILENO) >= 0)
    execve(words[0], words, environment);
}

}  // namespace

Process::Process(std::vector<std::string> words, std::vector<std::string> environment,
                 const std::filesystem::path& log) {
  const std::vector<char*> arguments = pointers_to(words);
  const std::vector<char*> variables = pointers_to(environment);
  start_guardian();
  try {
    const auto [faults, fault] = private_pipe();
    program_ = fork();
    if (program_ == 0) {
      become(arguments.data(), variables.data(), log.c_str(), guardian_);
      const int number = errno;
      _exit(write(fault, &number, sizeof number) < 0 ? 126 : 127);
    }
    const int of_fork = program_ < 0 ? errno : 0;
    close(fault);
    const int of_exec = read_number(faults);
    close(faults);
    if (of_fork != 0 || of_exec != 0) throw cannot_start(of_fork + of_exec);
  } catch (...) {
    kill_group();
    throw;
  }
}

Process::~Process() { kill_group(); }

void Process::start_guardian() {
  const auto [watched, held] = private_pipe();
  guardian_ = fork();
  if (guardian_ == 0) {
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) std::signal(number, SIG_IGN);
    close(held);
    if (setpgid(0, 0) == 0 && read_number(watched) == 0) kill(0, SIGKILL);
    _exit(0);
  }
  const int number = errno;
  close(watched);
  if (guardian_ < 0) {
    close(held);
    throw cannot_start(number);
  }
  lifeline_ = held;
  // Here too, since the group must be there before the program joins it.
  setpgid(guardian_, guardian_);
}

void Process::kill_group() {
  send(SIGKILL);
  close(lifeline_);
  if (program_ > 0 && !status_) reap(program_);
  reap(guardian_);
}

void Process::send(int signal) const { kill(-guardian_, signal); }

bool Process::has_ended() {
  if (status_) return true;
  int status = 0;
  // If SIGCHLD is ignored, the call fails once the program has ended, and its status is lost.
  if (waitpid(program_, &status, WNOHANG) != 0) status_ = status;
  return status_.has_value();
}

std::string Process::ending() const {
  const int status = status_.value_or(0);
  return WIFSIGNALED(status) ? fmt::format("was killed by signal {}", WTERMSIG(status))
                             : fmt::format("ended with status {}", WEXITSTATUS(status));
}

}  // namespace sparqal::runtime::spark
