#pragma once

#include <string>

#include "api/compile/settings.hpp"

namespace sparqal::cli {

struct CompileCommand {
  std::string source;
  std::string output;
  std::string emit = "plan";
  bool check_only = false;
  bool explains = false;
  api::PlanSettings plan;
};

void run(const CompileCommand& command);

}  // namespace sparqal::cli
