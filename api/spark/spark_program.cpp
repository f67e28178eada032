#include "api/spark/spark_program.hpp"

#include <fmt/core.h>

#include <fstream>

#include "api/run/data_patterns.hpp"
#include "api/spark/convert.hpp"
#include "api/spark/data.hpp"
#include "api/spark/folders.hpp"
#include "runtime/spark/answer_file.hpp"
#include "runtime/spark/submit.hpp"

namespace sparqal::api {
namespace on_spark {
namespace {

/// No message repeats the value, since it may be a secret.
void check_setting(const std::string& setting) {
  const std::string key = setting.substr(0, setting.find('='));
  if (key.empty() || key == setting) {
    refuse_usage("`--spark-conf` takes KEY=VALUE",
                 "write it as in `--spark-conf spark.executor.memory=4g`");
  }
  if (key == "spark.master" || key == "spark.submit.deployMode")
    refuse_usage(fmt::format("`--spark-conf` cannot set `{}`, which `--spark` decides", key));
}

SparkSettings checked(SparkSettings spark) {
  std::ranges::for_each(spark.configuration, check_setting);
  if (is_remote(spark.work) || is_on_the_web(spark.work)) {
    refuse_usage("`--work` must be a folder of this machine, since the answer is read from there",
                 "mount one that the workers share, or compile with `sparqalc --target spark` and "
                 "give `spark-submit` the job, which takes any URL");
  }
  if (is_on_the_web(spark.save_data)) refuse_usage("`--save-data` cannot write to the web");
  return spark;
}

PlanSettings aimed_at_spark(PlanSettings plan) {
  if (!plan.target.empty() && plan.target != "spark")
    refuse_usage(fmt::format("`--spark` excludes `--target {}`", plan.target));
  plan.target = "spark";
  return plan;
}

/// A second run would take the files of the first for data.
void refuse_work_inside_data(const std::string& work, const std::vector<std::string>& data) {
  std::error_code error;
  for (fs::path folder = full_path(work); folder.has_relative_path();
       folder = folder.parent_path()) {
    for (const std::string& name : data) {
      if (fs::equivalent(folder, without_file_scheme(name), error))
        refuse_usage(fmt::format("`--work` is inside `{}`, which is data", name));
    }
  }
}

bool is_on_this_machine(const std::string& master) {
  return master.starts_with("local") || master.starts_with("spark://localhost:") ||
         master.starts_with("spark://127.");
}

std::optional<runtime::Form> form_of_answer(const Procedure& procedure) {
  const Return& last = std::get<Return>(procedure.body.back().node);
  if (last.is_silent) return std::nullopt;
  return last.query.form == Query::Form::Select ? runtime::Form::Rows
         : last.query.form == Query::Form::Ask  ? runtime::Form::Boolean
                                                : runtime::Form::Graph;
}

/// The job has its state beside its answer.
std::vector<std::string> job_arguments(const SparkSettings& spark, const RunSettings& settings,
                                       std::optional<double> seconds, const fs::path& answer,
                                       const std::vector<std::string>& data) {
  std::vector<std::string> words;
  const auto add = [&](const char* flag, const std::string& value) {
    words.insert(words.end(), {flag, value});
  };
  add("--output", job_path(answer));
  add("--work", job_path(answer.parent_path() / "state"));
  add("--max-rounds", std::to_string(settings.max_rounds));
  if (seconds) add("--timeout", fmt::format("{}", *seconds));
  if (const std::string& saved = spark.save_data; !saved.empty())
    add("--save-data", is_remote(saved) ? saved : job_path(full_path(saved)));
  if (settings.overwrite) words.emplace_back("--overwrite");
  if (!data.empty()) words.emplace_back("--data");
  words.insert(words.end(), data.begin(), data.end());
  return words;
}

/// For a fault in the file that they were converted to. A URL may hold a password.
std::string name_of(const StoreSettings& files) {
  const bool is_one_path = files.named.empty() && files.data.size() == 1 && files.data[0] != "-" &&
                           !is_on_the_web(files.data[0]);
  return is_one_path ? files.data[0] : "<converted data>";
}

void write_job(const fs::path& path, const std::string& text) {
  std::ofstream file(path, std::ios::binary);
  file << text;
  file.close();
  if (!file) fail_to_write(path);
}

}  // namespace
}  // namespace on_spark

SparkProgram::SparkProgram(Source source, const std::string& path, PlanSettings plan,
                           SparkSettings spark, WarningListener warn)
    : spark_(on_spark::checked(std::move(spark))),
      translation_(std::move(source), path, on_spark::aimed_at_spark(std::move(plan)),
                   std::move(warn)),
      job_(translation_.plan()) {}

std::optional<Answer> SparkProgram::run(const StoreSettings& data, const RunSettings& settings,
                                        std::optional<double> seconds, const Watchdog& watchdog,
                                        const Listener& listener) {
  using namespace on_spark;
  SortedData sorted = sort_data(data);
  const fs::path program = runtime::spark::find_spark_submit();

  // The job's file and its events are for the driver alone. The workers must see `folder`.
  const TemporaryFolder own;
  std::optional<WorkFolder> work;
  if (!spark_.work.empty()) {
    refuse_work_inside_data(spark_.work, data.data);
    work.emplace(full_path(spark_.work));
  } else if (!is_on_this_machine(spark_.master)) {
    listener(Warned{
        "workers on other machines will not see this run's temporary folder\nhint: give `--work` "
        "a folder that all see under the same path"});
  }
  const fs::path& folder = work ? work->path() : own.path();
  fs::path converted;
  if (sorted.has_others()) {
    converted = convert_to_n_quads(sorted.others, folder, watchdog, listener);
    sorted.direct.push_back(job_path(converted));
  }

  const std::optional<runtime::Form> form = form_of_answer(translation_.expanded());
  const fs::path answer_file = folder / (form == runtime::Form::Graph ? "answer.nt" : "answer.tsv");
  std::error_code ignored;
  fs::remove(answer_file, ignored);

  const runtime::spark::Submission submission{
      .program = program,
      .master = spark_.master,
      .settings = spark_.configuration,
      .job = own.path() / "job.py",
      .arguments = job_arguments(spark_, settings, seconds, answer_file, sorted.direct),
      .events = own.path() / "events",
      .log = folder / "spark.log"};
  write_job(submission.job, job_);
  try {
    runtime::spark::submit(submission, watchdog, listener);
  } catch (RunError& error) {
    // The job's words are for those who submit it themselves.
    if (!converted.empty() && error.location == converted) error.location = name_of(sorted.others);
    if (error.hint.starts_with("`--conf spark.log.level")) {
      error.hint = work ? fmt::format("Spark's own log is `{}`", submission.log.string())
                        : "with `--work`, Spark's own log is kept";
    }
    throw;
  }
  std::optional<Answer> answer;
  if (form) answer = runtime::spark::read_answer_file(answer_file, *form, watchdog);
  if (work) work->remove();
  return answer;
}

bool SparkProgram::reads_data() { return !data_patterns_of(translation_.expanded().body).empty(); }

PlanPrefixes SparkProgram::prefixes() {
  PlanPrefixes prefixes;
  for (const auto& [name, iri] : translation_.expanded().prologue.prefixes)
    prefixes[name + ":"] = iri;
  return prefixes;
}

}  // namespace sparqal::api
