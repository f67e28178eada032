// Any text is refused with a message, or passes the verifier after every stage and compiles to a
// plan that the runner can read.

#include <cstdint>

#include "api/compile/settings.hpp"
#include "api/failure.hpp"
#include "api/input/decode.hpp"
#include "runtime/plan/plan.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace sparqal;
  std::vector<std::string> targets = api::target_names();
  targets.emplace_back("spark");
  const std::string& target = targets[size % targets.size()];
  api::Job job = api::job_of({.target = target,
                              .strategy = size % 5 == 0 && target != "spark" ? "values" : "",
                              .level = size % 3 == 0 ? "0" : "",
                              .base = "http://example.org/"},
                             "-");
  job.options.prologue.prefixes[""] = "http://example.org/";
  job.verifies = true;
  try {
    const Source source("fuzz.rq", api::decode_text({data, data + size}, "fuzz.rq"));
    std::vector<Diagnostic> warnings;
    const std::string plan = api::compile(source, job, warnings).plan;
    if (!job.is_for_spark) runtime::read_plan(plan, "fuzz.ru");
  } catch (const api::Failure&) {
    return 0;
  } catch (const SourceError&) {
    return 0;
  } catch (const OptionError&) {
    return 0;
  }
  return 0;
}
