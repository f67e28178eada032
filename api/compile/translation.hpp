// The compiler as front ends call it.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "api/compile/settings.hpp"
#include "api/failure.hpp"
#include "runtime/formats/json.hpp"

namespace sparqal::api {

struct Warning {
  Diagnostic diagnostic;
  std::string text;  ///< For a terminal, with the line of the source.
};
using WarningListener = std::function<void(const Warning&)>;

/// A source, and the forms that it can be given. Each is compiled when it is first asked for, and
/// each warning is told once. A fault in the source is a `Failure`.
class Translation {
 public:
  /// `path` is where the source was read from.
  Translation(Source source, const std::string& path, const PlanSettings& settings,
              WarningListener warn = nullptr);

  /// Takes the place of the settings' target.
  void aim_at(const std::string& target);

  /// Compiles by these counts from now on.
  void go_by(Statistics statistics);

  /// Takes `values` for the settings' strategy.
  void fetch_variables();
  /// As `--no-pass stored-steps` would.
  void keep_steps_in_queries();

  /// Finds the faults that the source has for any target, and tells whether each parameter has a
  /// value. With `needs_parameters`, one that has none is a fault.
  bool check(bool needs_parameters = true);

  /// The files that have been imported so far.
  [[nodiscard]] std::vector<std::string> imported_paths() const;

  /// The form of this name, such as `algebra`. The page is `html`.
  std::string text(std::string_view form);

  std::string procedure();
  std::string algebra();
  /// For the target `spark`, it is the text of the job.
  std::string plan();
  std::string explanation();
  std::string dot();
  /// Adds to a page what a run has shown.
  using RunWriter = std::function<void(runtime::JsonWriter&)>;
  std::string page(const RunWriter& write_run = nullptr);
  /// What the page's script shows.
  void write_page_data(runtime::JsonWriter& json, const RunWriter& write_run = nullptr);

  const emit::Compilation& compiled();
  const Procedure& expanded() { return compiled().procedure; }
  /// Expanded, with solution variables in the place of any graphs.
  Procedure with_tables();

 private:
  emit::Compilation compile(const Job& job);
  void tell(const std::vector<Diagnostic>& warnings);
  template <class Work>
  auto blaming(Work work);

  Source source_;
  Job job_;
  WarningListener warn_;
  Names told_;
  std::optional<emit::Compilation> compiled_;
};

}  // namespace sparqal::api
