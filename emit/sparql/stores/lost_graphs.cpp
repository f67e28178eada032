#include <fmt/core.h>

#include "emit/sparql/stores/work_around.hpp"

namespace sparqal::emit {
namespace {

bool only_matches_triples(const Element& element) {
  if (is<Triple, Filter>(element)) return true;
  if (!is<Group, Union, Optional>(element)) return false;
  return !contains<Group>(element, [](const Group& group) {
    return std::ranges::none_of(group.elements, kIs<Triple, Union, Group>) ||
           !std::ranges::all_of(group.elements, kIs<Triple, Filter, Group, Union, Optional, Bind>);
  });
}

}  // namespace

void warn_of_lost_graphs(const Adaptation& adaptation, std::string_view store) {
  each<Graph>(adaptation.query, [&](const Graph& graph) {
    const std::vector<Element>& elements = graph.pattern.elements;
    const auto is_safe = [](const Element& e) {
      return only_matches_triples(e) || is<Read, Values, Bind>(e);
    };
    if (graph.name.is_variable() && !elements.empty() &&
        (std::ranges::none_of(elements, kIs<Triple>) || !std::ranges::all_of(elements, is_safe))) {
      adaptation.warn(
          graph.name.span,
          fmt::format("{} may lose or mix up the graph around a pattern other than triples", store),
          "keep only the triples inside `GRAPH`");
    }
  });
}

}  // namespace sparqal::emit
