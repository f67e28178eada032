// What a run has given, as `sparqal.Answer` holds it.
#pragma once

#include <nanobind/nanobind.h>

#include "api/run/program.hpp"

namespace sparqal::python {

struct Outcome {
  std::string form = "nothing";
  bool truth = false;
  api::SharedRows rows;
  api::PlanPrefixes prefixes;
  std::optional<std::string> page;
};

void bind_outcome(nanobind::module_& module);

}  // namespace sparqal::python
