#include "emit/stores/target.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

namespace sparqal::emit {
namespace {

using DefaultGraph = StoreTraits::DefaultGraph;

constexpr auto kTargets = std::to_array<Target>({
    {"standard"},
    {"embedded", {DefaultGraph::Separate}},
    {"fuseki"},
    {"oxigraph"},
    {"virtuoso",
     {.default_graph = DefaultGraph::Union, .merges_equal_numbers = true, .indexes_predicates_first = true, .writing_dominates = true},
     // Without it, a transaction fails once its log passes 50 MB.
     "DEFINE sql:log-enable 2"},
});

}  // namespace

std::span<const Target> all_targets() { return kTargets; }

const Target& target_named(std::string_view name) {
  const auto* found = std::ranges::find(kTargets, name, &Target::name);
  if (found == kTargets.end()) throw std::out_of_range("no such target");
  return *found;
}

}  // namespace sparqal::emit
