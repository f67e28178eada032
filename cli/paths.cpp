#include "cli/paths.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "api/failure.hpp"

namespace sparqal::cli {
namespace {

namespace fs = std::filesystem;

bool is_read_through(const std::string& output, const std::string& input) {
  std::error_code error;
  if (!fs::is_directory(input, error))
    return fs::equivalent(output, input == "-" ? "/dev/stdin" : input, error);
  for (fs::recursive_directory_iterator member(input, fs::directory_options::skip_permission_denied,
                                               error);
       member != fs::recursive_directory_iterator(); member.increment(error)) {
    if (fs::equivalent(output, *member, error)) return true;
  }
  return false;
}

}  // namespace

void refuse_clashes(const std::vector<std::string>& inputs,
                    const std::vector<std::string>& outputs) {
  if (std::ranges::count(inputs, "-") > 1)
    api::refuse_usage("`-` is given twice, but standard input can be read only once");
  std::error_code ignored;
  std::set<fs::path> written;
  for (const std::string& output : outputs) {
    if (output.empty() || output == "-" || fs::is_other(fs::status(output, ignored))) continue;
    if (!written.insert(fs::weakly_canonical(fs::absolute(output, ignored), ignored)).second)
      api::refuse_usage(fmt::format("`{}` would be written twice", output));
    if (!fs::is_regular_file(output, ignored)) continue;
    for (const std::string& input : inputs) {
      if (is_read_through(output, input))
        api::refuse_usage(fmt::format("`{}` is also an input, and would be overwritten", output));
    }
  }
}

}  // namespace sparqal::cli
