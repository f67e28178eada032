#include "cli/sparqal/spark_flags.hpp"

#include <fmt/core.h>

#include <array>

namespace sparqal::cli {
namespace {

struct Excluded {
  const char* flag;
  const char* hint = "";
};

constexpr auto kNotWithSpark = std::to_array<Excluded>({
    {"--endpoint"},
    {"--update-endpoint"},
    {"--read-from"},
    {"--auth"},
    {"--header"},
    {"--batch-size"},
    {"--jobs"},
    {"--clean"},
    {"--check-store"},
    {"--verify"},
    {"--report", "`--trace` and `--stats` show the steps"},
    {"--keep", "`--work` keeps the state of a run that has not finished"},
    {"--memory", "use `--spark-conf spark.driver.memory=4g`, or `spark.executor.memory`"},
    {"--threads", "use `--spark 'local[N]'`"},
});

CLI::Validator is_given() {
  const auto fault = [](const std::string& text) {
    return text.empty() ? "it is empty" : text.starts_with("--") ? "its value is missing" : "";
  };
  return {fault, ""};
}

}  // namespace

void add_spark_flags(CLI::App& app, api::SparkSettings& flags) {
  const FlagGroup group{app, "Spark"};
  group.add("--spark", flags.master, "URL", "Run as a job on this master, such as local or yarn")
      ->check(is_given());
  group
      .add("--work", flags.work, "PATH",
           "Keep the job's state here, so that it can go on if stopped")
      ->check(is_given());
  group
      .add("--save-data", flags.save_data, "PATH", "Also save the data as Parquet, for later runs")
      ->check(is_given());
  group.add("--spark-conf", flags.configuration, "KEY=VALUE", "Give Spark this setting")
      ->check(is_given());
}

void check_spark_flags(const CLI::App& app, const RunCommand& command) {
  if (command.spark.master.empty()) {
    constexpr const char* kHint = "name a master, as in `--spark 'local[*]'`";
    for (const char* flag : {"--work", "--save-data", "--spark-conf"}) {
      if (app.count(flag) > 0) api::refuse_usage(fmt::format("`{}` needs `--spark`", flag), kHint);
    }
    if (command.plan.target == "spark") {
      api::refuse_usage("`--target spark` needs `--spark`",
                        fmt::format("{}, or write the job with `sparqalc --target spark`", kHint));
    }
    return;
  }
  for (const auto& [flag, hint] : kNotWithSpark) {
    if (app.count(flag) > 0) api::refuse_usage(fmt::format("`--spark` excludes `{}`", flag), hint);
  }
  if (!command.spark.save_data.empty() && app.count("--data") + app.count("--named") == 0)
    api::refuse_usage("`--save-data` needs `--data`");
  if (command.run.overwrite && command.spark.save_data.empty())
    api::refuse_usage("with `--spark`, `--overwrite` is only for `--save-data`");
}

}  // namespace sparqal::cli
