#pragma once

#include <string>

#include "api/compile/settings.hpp"
#include "cli/source_flags.hpp"

namespace sparqal::cli {

struct CompileCommand {
  SourceFlags source;
  std::string output;
  std::string emit = "plan";
  bool check_only = false;
  bool explains = false;
  bool lists_library = false;
  api::PlanSettings plan;
};

void run(CompileCommand command);

}  // namespace sparqal::cli
