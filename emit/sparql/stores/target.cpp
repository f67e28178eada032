#include "emit/sparql/stores/target.hpp"

#include <array>
#include <stdexcept>

namespace sparqal::emit {
namespace {

constexpr const char* kAll = "work-arounds";
constexpr const char* kPages = "pages";
constexpr const char* kWideJoins = "wide-joins";
/// Others do their work. `--no-pass` still takes these names.
constexpr std::array kRetired{"distinct-sums", "exact-division", "spelt-out-minus",
                              "strict-arithmetic", "unbound-joins"};

}  // namespace

bool uses_extension(const Query& query, const Distrust& distrusts) {
  return contains<Term>(query, [&](const Term& term) {
    return term.is(Term::Kind::Iri) &&
           std::ranges::any_of(distrusts.extensions, [&](std::string_view start) {
             return term.text.starts_with(start);
           });
  });
}

const std::vector<Target>& all_targets() {
  static const std::vector<Target> kTargets{
      fuseki::standard_target(), embedded::target(), fuseki::target(),    oxigraph::target(),
      virtuoso::target(),        rdf4j::target(),    blazegraph::target()};
  return kTargets;
}

Target target_named(std::string_view name, const Names& disabled) {
  const auto found = std::ranges::find(all_targets(), name, &Target::name);
  if (found == all_targets().end()) throw std::out_of_range("no such target");
  const auto is_off = [&](std::string_view part) {
    return disabled.contains(kAll) || disabled.contains(std::string(part));
  };
  Target target = *found;
  std::erase_if(target.work_arounds,
                [&](const WorkAround& work_around) { return is_off(work_around.name); });
  if (is_off(kStepsPass)) target.distrusts = {};
  if (is_off(kStoredSteps)) target.distrusts.stores_steps = false;
  if (is_off("isolated-values")) target.pads_values = false;
  if (is_off(kWideJoins)) target.keeps_join_order = {};
  if (is_off(kPages)) target.caps_rows = false;
  return target;
}

std::vector<std::string> work_around_names() {
  std::vector<std::string> names{kAll, kPages, kStoredSteps, kWideJoins};
  names.insert(names.end(), kRetired.begin(), kRetired.end());
  for (const Target& target : all_targets()) {
    for (const WorkAround& work_around : target.work_arounds) {
      if (!has(names, work_around.name)) names.emplace_back(work_around.name);
    }
  }
  return names;
}

}  // namespace sparqal::emit
