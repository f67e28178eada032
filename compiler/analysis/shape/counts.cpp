#include "compiler/analysis/shape/counts.hpp"

#include <fmt/core.h>

namespace sparqal {
namespace {

std::string text_of(const Triple& triple, const std::string& graph) {
  std::string text = graph;
  Mentions numbers;
  each<Term>(triple, [&](const Term& term) {
    const int next = static_cast<int>(numbers.size());
    text += term.is_variable()
                ? fmt::format(" ?{}", numbers.try_emplace(term.text, next).first->second)
                : fmt::format(" {}:{}:{}{}", static_cast<int>(term.kind), term.text.size(),
                              term.text, term.qualifier);
  });
  return text;
}

}  // namespace

bool reads_tables_in_one_graph(const Block& block) {
  const auto has_read = [](const auto& part) { return contains<Read>(part); };
  return !contains<Graph>(block, has_read) && !contains<Service>(block, has_read) &&
         !contains<Query>(block, [](const Query& query) { return !query.dataset.empty(); });
}

Names matched_patterns(std::span<const Element> elements, const std::optional<std::string>& graph) {
  Names patterns;
  for (const Element& element : elements) {
    if (const auto* triple = as<Triple>(element); triple != nullptr && triple->path.is_step()) {
      if (graph) patterns.insert(text_of(*triple, *graph));
    } else if (const auto* named = as<Graph>(element)) {
      if (named->name.is(Term::Kind::Iri))
        patterns.merge(matched_patterns(named->pattern.elements, named->name.text));
    }
  }
  return patterns;
}

std::string counted_pattern(const Expression& expression, const Query& query,
                            const std::optional<std::string>& graph) {
  const Aggregate* count = as<Aggregate>(expression);
  const Graph* named = sole<Graph>(query.where);
  const Triple* triple = sole<Triple>(named != nullptr ? named->pattern : query.where);
  if (count == nullptr || count->name != "COUNT" || triple == nullptr) return "";
  const auto is_matched = [&](const Expression& argument) {
    const std::string* name = variable_name(argument);
    return name != nullptr && mentioned(*triple).contains(*name);
  };
  const Names patterns = matched_patterns(query.where.elements, graph);
  return patterns.empty() || !std::ranges::all_of(count->arguments, is_matched) ? ""
                                                                                : *patterns.begin();
}

}  // namespace sparqal
