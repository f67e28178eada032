#include "runtime/spark/submit.hpp"

#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <sstream>
#include <thread>

#include "runtime/spark/job_events.hpp"
#include "runtime/spark/log.hpp"
#include "runtime/spark/process.hpp"

namespace sparqal::runtime::spark {
namespace {

constexpr std::chrono::milliseconds kPollInterval{10};
constexpr Seconds kTimeToCleanUp{15};

std::vector<std::string> command_of(const Submission& submission) {
  // The driver must be here, where its events are read.
  std::vector<std::string> words{submission.program, "--master", submission.master, "--deploy-mode",
                                 "client"};
  // The job would silence the log, which here goes to a file. A later setting wins.
  words.insert(words.end(), {"--conf", "spark.log.level=WARN"});
  for (const std::string& setting : submission.settings)
    words.insert(words.end(), {"--conf", setting});
  words.insert(words.end(), {submission.job, "--events", submission.events});
  words.insert(words.end(), submission.arguments.begin(), submission.arguments.end());
  return words;
}

bool has_plain_locale() {
  for (const char* name : {"LC_ALL", "LC_CTYPE", "LANG"}) {
    const char* value = std::getenv(name);
    const std::string_view locale = value != nullptr ? value : "";
    if (!locale.empty()) return locale == "C" || locale == "POSIX";
  }
  return true;
}

/// Ours, but for the plain locale, in which Java garbles each path that is not ASCII.
std::vector<std::string> environment_for_java() {
  std::vector<std::string> variables;
  for (char* const* variable = environ; *variable != nullptr; ++variable)
    variables.emplace_back(*variable);
  if (!has_plain_locale()) return variables;
  std::erase_if(variables, [](const std::string& text) { return text.starts_with("LC_ALL="); });
  variables.emplace_back("LC_ALL=C.UTF-8");
  return variables;
}

/// A running job takes SIGTERM as it takes Ctrl-C, and a Spark that is still starting ends at once.
void wind_down(Process& process, const Watchdog& watchdog) {
  const Watchdog allowance = watchdog.renewed(kTimeToCleanUp);
  process.send(SIGTERM);
  while (!process.has_ended() && allowance.allows_more())
    std::this_thread::sleep_for(kPollInterval);
}

}  // namespace

std::filesystem::path find_spark_submit() {
  const char* path = std::getenv("PATH");
  std::istringstream listed(path != nullptr ? path : "");
  std::vector<std::filesystem::path> folders;
  for (std::string folder; std::getline(listed, folder, ':');) {
    if (!folder.empty()) folders.emplace_back(folder);
  }
  if (const char* home = std::getenv("SPARK_HOME"); home != nullptr && *home != '\0')
    folders.push_back(std::filesystem::path(home) / "bin");
  for (const std::filesystem::path& folder : folders) {
    std::filesystem::path program = folder / "spark-submit";
    std::error_code ignored;
    if (is_regular_file(program, ignored) && access(program.c_str(), X_OK) == 0) return program;
  }
  throw RunError(RunError::Cause::Unreachable,
                 "`spark-submit` is neither on the PATH nor in `$SPARK_HOME/bin`",
                 "install Spark 4 with `pip install pyspark`; it needs Java 17 or later");
}

void submit(const Submission& submission, const Watchdog& watchdog, const Listener& listener) {
  watchdog.check();
  Process process(command_of(submission), environment_for_java(), submission.log);
  JobEvents events(submission.events);
  Log log(submission.log);
  try {
    while (true) {
      const bool has_ended = process.has_ended();
      events.read_on(listener);
      log.read_on(listener);
      if (has_ended) break;
      watchdog.check();
      std::this_thread::sleep_for(kPollInterval);
    }
  } catch (RunError& stop) {
    const bool had_failed = events.failure().has_value();
    wind_down(process, watchdog);
    events.read_on([](const Event& /*event*/) {});
    if (const std::optional<RunError>& failure = events.failure()) {
      if (had_failed) throw RunError(*failure);
      // The job knows how far it was, but not why it was stopped.
      stop.location = failure->location;
      stop.note = failure->note;
    }
    throw;
  }
  if (const std::optional<RunError>& failure = events.failure()) throw RunError(*failure);
  if (!process.has_succeeded()) throw log.failure(process.ending());
}

}  // namespace sparqal::runtime::spark
