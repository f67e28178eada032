// `reword SOURCE SEED [NAME=TERM...]` prints another source with the same meaning. Parameters are
// replaced by their values.

#include <fmt/core.h>

#include <charconv>

#include "api/failure.hpp"
#include "api/input/files.hpp"
#include "tests/reword/reword.hpp"

namespace sparqal::reword {
namespace {

std::uint64_t seed_of(const std::string& text) {
  std::uint64_t seed = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, seed);
  if (error != std::errc() || stop != end)
    api::refuse_usage(fmt::format("a seed is a whole number, not `{}`", text));
  return seed;
}

std::string run(const std::vector<std::string>& words) {
  if (words.size() < 2) api::refuse_usage("the arguments are `SOURCE SEED [NAME=TERM...]`");
  const api::PlanSettings settings{.parameters = {words.begin() + 2, words.end()}};
  return reworded(api::read_source(words[0]), words[0], settings, seed_of(words[1]));
}

}  // namespace
}  // namespace sparqal::reword

int main(int argc, char** argv) {
  try {
    fmt::print("{}", sparqal::reword::run({argv + 1, argv + argc}));
    return sparqal::api::kDone;
  } catch (...) {
    const sparqal::api::Failure failure = sparqal::api::current_failure("reword");
    fmt::print(stderr, "{}", failure.what());
    return failure.status;
  }
}
