#include "api/run/similar_iris.hpp"

#include <algorithm>
#include <cctype>

#include "compiler/diagnostic.hpp"
#include "runtime/http/error_text.hpp"

namespace sparqal::api {
namespace {

/// A shorter word is part of too many others.
constexpr std::size_t kShortestStem = 4;

std::size_t start_of_name(const std::string& iri) { return iri.find_last_of("/#:") + 1; }

std::string local_name(const std::string& iri) { return iri.substr(start_of_name(iri)); }

/// As `name` and `hasName` do.
bool share_a_stem(const std::string& a, const std::string& b) {
  if (a.size() > b.size()) return share_a_stem(b, a);
  return a.size() >= kShortestStem &&
         runtime::in_lower_case(b).find(runtime::in_lower_case(a)) != std::string::npos;
}

}  // namespace

std::vector<std::string> respellings(const std::string& iri) {
  std::vector<std::string> all;
  if (iri.starts_with("http:")) all.push_back("https:" + iri.substr(5));
  if (iri.starts_with("https:")) all.push_back("http:" + iri.substr(6));
  const std::size_t start = start_of_name(iri);
  const auto put = [&](std::size_t at, int sign) {
    all.emplace_back(iri)[at] = static_cast<char>(sign);
  };
  const auto first = static_cast<unsigned char>(iri[start]);
  if (std::islower(first) != 0) put(start, std::toupper(first));
  if (std::isupper(first) != 0) put(start, std::tolower(first));
  if (start > 0 && iri[start - 1] != ':') put(start - 1, iri[start - 1] == '#' ? '/' : '#');
  return all;
}

std::optional<std::string> nearest_iri(const std::string& iri,
                                       std::vector<std::string> candidates) {
  const std::string name = local_name(iri);
  if (name.empty()) return std::nullopt;
  const std::string home = iri.substr(0, start_of_name(iri));
  std::erase(candidates, iri);
  std::stable_partition(candidates.begin(), candidates.end(), [&](const std::string& candidate) {
    return candidate.starts_with(home) && start_of_name(candidate) == home.size();
  });
  std::vector<std::string> names(candidates.size());
  std::ranges::transform(candidates, names.begin(), local_name);
  const std::string best = did_you_mean(name, names);
  const auto found = std::ranges::find_if(names, [&](const std::string& other) {
    return best.empty() ? share_a_stem(name, other) : did_you_mean(name, {other}) == best;
  });
  if (found == names.end()) return std::nullopt;
  return candidates[static_cast<std::size_t>(found - names.begin())];
}

}  // namespace sparqal::api
