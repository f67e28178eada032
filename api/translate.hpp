// The compiler as both programs call it.
#pragma once

#include <functional>
#include <string>

#include "api/settings.hpp"
#include "compiler/compile.hpp"

namespace sparqal::cli {

/// Runs `work`, and turns a fault that it finds into a `Failure` that quotes the source.
void blaming(const Source& source, const std::function<void()>& work);

/// A source on its way to a plan. Warnings go to standard error.
class Translation {
 public:
  /// Parses and checks. `path` is where the source was read from.
  Translation(const Source& source, const std::string& path, const PlanSettings& flags,
              bool need_parameters = true);

  /// Takes the place of `--target`. Call it before anything is compiled.
  void aim_at(const std::string& target);

  [[nodiscard]] bool has_all_parameters() const { return procedure_.has_all_parameters(); }

  std::string procedure();
  std::string algebra();
  std::string plan();
  std::string explanation();
  std::string dot();
  /// `run` is what a run adds to the page, in JSON.
  std::string page(const std::string& run = "null");

 private:
  const Compilation& compilation(bool with_stages = false);
  Procedure with_tables(const Procedure& expanded);
  Procedure expanded(bool may_sort);
  void warn(const std::vector<Diagnostic>& warnings) const;

  const Source& source_;
  emit::Target target_;
  Options options_;
  Procedure checked_;
  Procedure procedure_;  ///< Expanded for the target.
  std::optional<Compilation> compilation_;
};

}  // namespace sparqal::cli
