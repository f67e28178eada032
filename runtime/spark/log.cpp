#include "runtime/spark/log.hpp"

#include <algorithm>
#include <array>

#include "runtime/formats/write.hpp"

namespace sparqal::runtime::spark {
namespace {

constexpr std::size_t kMostLines = 4;
constexpr std::size_t kLongestLine = 300;

struct Remedy {
  std::string_view symptom;
  const char* hint;
};

constexpr const char* kNeedsJava = "Spark needs Java 17 or later, on the PATH or in JAVA_HOME";
constexpr const char* kNeedsMemory =
    "give Spark more memory, as in `--spark-conf spark.driver.memory=4g` or "
    "`--spark-conf spark.executor.memory=4g`";
constexpr const char* kNeedsMaster =
    "`--spark` takes a master, such as `local[*]`, `spark://HOST:7077` or `yarn`";
constexpr auto kRemedies = std::to_array<Remedy>({
    {"JAVA_HOME", kNeedsJava},
    {"bin/java", kNeedsJava},
    {"UnsupportedClassVersionError", kNeedsJava},
    {"OutOfMemoryError", kNeedsMemory},
    {"Master must either be", kNeedsMaster},
    {"master URL", kNeedsMaster},
    {"No module named 'pyspark'",
     "install it with `pip install pyspark`, or name its Python in PYSPARK_PYTHON"},
});

bool mentions(std::string_view line, std::string_view words) {
  return line.find(words) != std::string_view::npos;
}

bool tells_of_fault(std::string_view line) {
  constexpr std::array kSigns{"Exception", "Error", "ERROR", "error:", "JAVA_HOME", "No such file"};
  return std::ranges::any_of(kSigns, [&](const char* sign) { return mentions(line, sign); });
}

/// A frame of a stack trace, or what Spark prints when all is well.
bool is_chatter(std::string_view line) {
  return line.empty() || line[0] == '\t' || line[0] == ' ' || line.starts_with("WARNING: ") ||
         line.starts_with("INFO ") || line.starts_with("WARN ") || line.starts_with("DEBUG ") ||
         mentions(line, "default log") || mentions(line, "setLogLevel");
}

std::string_view without_time(std::string_view line) {
  constexpr std::string_view kTime = "26/12/25 19:22:29 ";
  const bool has_time = line.size() > kTime.size() && line[2] == '/' && line[11] == ':';
  return has_time ? line.substr(kTime.size()) : line;
}

std::string clipped(std::string_view line) {
  if (line.size() <= kLongestLine) return printable(std::string(line));
  std::size_t end = kLongestLine;
  while (end > 0 && (static_cast<unsigned char>(line[end]) & 0xC0U) == 0x80U) --end;
  return printable(std::string(line.substr(0, end))) + "...";
}

void remember(std::string_view line, std::deque<std::string>& last) {
  std::string shown = clipped(line);
  if (std::ranges::count(last, shown) > 0) return;
  last.push_back(std::move(shown));
  if (last.size() > kMostLines) last.pop_front();
}

}  // namespace

void Log::read_on(const Listener& listener) {
  while (const std::optional<std::string> line = file_.next_line()) {
    take(*line);
    if (mentions(*line, "has not accepted any resources") && !std::exchange(has_warned_, true)) {
      listener(
          Warned{"Spark is waiting for workers\nhint: see that the cluster has some, with the "
                 "cores and the memory that the job asks for"});
    }
  }
}

void Log::take(std::string_view line) {
  line = without_time(line);
  if (is_chatter(line)) return;
  remember(line, last_lines_);
  if (!tells_of_fault(line)) return;
  remember(line, last_faults_);
  for (const auto& [symptom, hint] : kRemedies) {
    if (mentions(line, symptom)) hint_ = hint;
  }
}

RunError Log::failure(const std::string& ending) {
  take(file_.rest());
  const std::deque<std::string>& lines = last_faults_.empty() ? last_lines_ : last_faults_;
  std::string message = "`spark-submit` " + ending + (lines.empty() ? "" : ", and said:");
  for (const std::string& line : lines) message += "\n  " + line;
  return {RunError::Cause::Unreachable, message, hint_};
}

}  // namespace sparqal::runtime::spark
