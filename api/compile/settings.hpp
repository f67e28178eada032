// The settings that shape a plan, by the names of the flags.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "api/compile/stages.hpp"
#include "emit/sparql/plan/plan.hpp"

namespace sparqal::api {

/// As typed. What is empty was not given.
struct PlanSettings {
  std::string target;
  std::string strategy;
  std::string level;
  std::string default_graph;
  std::string base;
  std::optional<std::uint64_t> unroll;
  std::vector<std::string> parameters;
  std::vector<GivenTable> tables;
  std::vector<std::string> prefixes;
  std::vector<std::string> disabled_passes;
  std::string into;
  std::vector<std::string> shown;
  bool shows_all = false;
  bool counts_rows = false;
  bool allows_unproven = false;
  bool has_runner = false;

  /// The dataset of a request, which takes the place of each query's own.
  std::vector<std::string> from;
  std::vector<std::string> from_named;
  /// The source is a stranger's. See confine.hpp.
  bool is_confined = false;
};

/// The names that `target` takes: those of stores and, `with_spark`, that one.
std::vector<std::string> target_names(bool with_spark = false);

/// For the source at this path. With `SPARQAL_VERIFY` set in the environment, the job verifies.
Job job_of(const PlanSettings& flags, const std::string& path);

/// Makes the job one for this target.
void aim_at(Job& job, const std::string& target);

/// What a plan records of how it was compiled.
emit::Settings settings_of(const Job& job, const std::vector<Parameter>& parameters);

/// Refuses flags that ask for something other than what a plan was compiled with.
void refuse_contradictions(const PlanSettings& flags, const std::string& plan_target,
                           const emit::Settings& recorded, const Prefixes& prefixes);

/// The IRI in a flag's value, with or without angle brackets.
std::string absolute_iri(const std::string& flag, const std::string& text);

}  // namespace sparqal::api
