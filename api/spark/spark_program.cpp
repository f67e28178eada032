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
      job_(translation_.job()) {}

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
  if (sorted.has_others())
    sorted.direct.push_back(
        job_pattern(convert_to_n_quads(sorted.others, folder, watchdog, listener)));

  const std::optional<runtime::Form> form = form_of_answer(translation_.expanded());
  const fs::path answer_file = folder / (form == runtime::Form::Graph ? "answer.nt" : "answer.tsv");
  std::error_code ignored;
  fs::remove(answer_file, ignored);

  std::vector<std::string> arguments{"--work",       job_path(folder / "state"),
                                     "--output",     job_path(answer_file),
                                     "--max-rounds", std::to_string(settings.max_rounds)};
  if (seconds) arguments.insert(arguments.end(), {"--timeout", fmt::format("{}", *seconds)});
  if (const std::string& saved = spark_.save_data; !saved.empty()) {
    arguments.insert(arguments.end(),
                     {"--save-data", is_remote(saved) ? saved : job_path(full_path(saved))});
  }
  if (settings.overwrite) arguments.emplace_back("--overwrite");
  if (!sorted.direct.empty()) arguments.emplace_back("--data");
  arguments.insert(arguments.end(), sorted.direct.begin(), sorted.direct.end());

  write_job(own.path() / "job.py", job_);
  runtime::spark::submit({program, spark_.master, spark_.configuration, own.path() / "job.py",
                          arguments, own.path() / "events", folder / "spark.log"},
                         watchdog, listener);
  std::optional<Answer> answer;
  if (form) answer = runtime::spark::read_answer_file(answer_file, *form, watchdog);
  if (work) work->remove();
  return answer;
}

bool SparkProgram::reads_data() {
  DataPatterns patterns;
  each_query(translation_.expanded().body,
             [&](const Query& query) { add_data_patterns(query, patterns); });
  return !patterns.empty();
}

PlanPrefixes SparkProgram::prefixes() {
  PlanPrefixes prefixes;
  for (const auto& [name, iri] : translation_.expanded().prologue.prefixes)
    prefixes[name + ":"] = iri;
  return prefixes;
}

}  // namespace sparqal::api
