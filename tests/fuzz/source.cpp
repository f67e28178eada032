// Any text is refused with a message, or compiles to a plan that the runner can read.

#include <cstdint>
#include <cstdlib>

#include "api/decode.hpp"
#include "api/failure.hpp"
#include "api/translate.hpp"
#include "runtime/plan/plan.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace sparqal;
  const cli::PlanSettings flags{.target = std::string(emit::all_targets()[size % 5].name),
                                .strategy = size % 7 == 0 ? "values" : "",
                                .level = size % 3 == 0 ? "0" : ""};
  try {
    const Source source("fuzz.rq", cli::decode_text({data, data + size}, "fuzz.rq"));
    cli::Translation translation(source, source.name(), flags);
    runtime::read_plan(translation.plan(), "fuzz.ru");
  } catch (const cli::Failure&) {
    return 0;
  } catch (const OptionError&) {
    return 0;
  }
  return 0;
}
