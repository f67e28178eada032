#include "compiler/expand/graphs/graph_tables.hpp"

#include "compiler/analysis/flow.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

constexpr std::array<const char*, 3> kPlaces{"subject", "predicate", "object"};

std::array<Term, 3> terms_of(const Triple& triple) {
  return {triple.subject, triple.path.step, triple.object};
}

Expression is_same_term(const Term& first, const Term& second) {
  // On IRIs `=` means the same, and more stores make a look-up of it.
  return second.is(Term::Kind::Iri) ? operation("=", first, second)
                                    : built_in("sameTerm", first, second);
}

}  // namespace

GraphTables::GraphTables(const Block& block) {
  DisjointSets<std::string> swapped;
  each<Swap>(block, [&](const Swap& swap) { swapped.join(swap.first, swap.second); });
  std::map<std::string, std::vector<Triple>> templates;
  const auto add = [&](const std::string& table, const std::vector<Triple>& triples) {
    places_[table] = {};
    std::ranges::copy(triples, std::back_inserter(templates[swapped.leader(table)]));
  };
  each<Statement>(block, [&](const Statement& statement) {
    const auto* assign = as<Assign>(statement);
    if (assign != nullptr && assign->is_of_graph()) add(assign->table, assign->query.constructed);
    if (const auto* recursion = as<Recursion>(statement))
      add(recursion->table, recursion->query.constructed);
    if (const auto* drop = as<Drop>(statement)) add(drop->table, {});
  });

  for (auto& [table, places] : places_) {
    const std::vector<Triple>& triples = templates[swapped.leader(table)];
    for (std::size_t i = 0; !triples.empty() && i < places.size(); ++i) {
      const Term first = terms_of(triples[0])[i];
      const auto agrees = [&](const Triple& triple) { return terms_of(triple)[i] == first; };
      if (first.is(Term::Kind::Iri) && std::ranges::all_of(triples, agrees)) places[i] = first;
    }
    // MINUS needs a column to compare.
    if (places[0] && places[1]) places[2].reset();
  }
}

bool GraphTables::has_fixed_predicates() const {
  return std::ranges::all_of(places_,
                             [](const auto& entry) { return entry.second[1].has_value(); });
}

Columns GraphTables::columns(const std::string& table) const {
  Columns names;
  for (std::size_t i = 0; i < kPlaces.size(); ++i) {
    if (!places_.at(table)[i]) names.emplace_back(kPlaces[i]);
  }
  return names;
}

Element GraphTables::matches(const std::string& table, const Triple& pattern) const {
  if (!is_graph(table)) return {no_rows()};
  Read rows = read(table, columns(table));
  rows.span = pattern.subject.span;
  Query query{.where = group_of(rows)};
  std::map<std::string, Term> values;
  for (std::size_t i = 0; i < kPlaces.size(); ++i) {
    Term wanted = terms_of(pattern)[i];
    const Term stored = places_.at(table)[i].value_or(variable(kPlaces[i]));
    if (wanted.is_variable() && values.try_emplace(wanted.text, stored).second) {
      query.projection.push_back(selection({stored}, wanted));
      continue;
    }
    if (wanted.is_variable()) wanted = values.at(wanted.text);
    if (stored == wanted) continue;
    if (!stored.is_variable() && !wanted.is_variable()) return {no_rows()};
    append(query.where, Filter{is_same_term(stored, wanted)});
  }
  return {std::move(query)};
}

Group GraphTables::rows(const std::string& table, const Triple& made, Group solutions,
                        const Shape& known) const {
  Query query{.where = std::move(solutions)};
  const Columns in_reach = in_scope(query.where);
  for (std::size_t i = 0; i < kPlaces.size(); ++i) {
    const Term term = terms_of(made)[i];
    const Kinds allowed = std::array{kResource, kIri, kBound}[i];
    if (term.is_variable() ? !has(in_reach, term.text) : !Value::of(term).is(allowed))
      return no_rows();
    if (!places_.at(table)[i]) query.projection.push_back(selection({term}, variable(kPlaces[i])));
    // CONSTRUCT leaves out a triple that is unbound or ill-formed.
    if (!term.is_variable() || known[term.text].is(allowed)) continue;
    append(query.where,
           Filter{allowed == kResource ? operation("!", built_in("isLiteral", term))
                                       : built_in(allowed == kIri ? "isIRI" : "BOUND", term)});
  }
  return group_of(std::move(query));
}

}  // namespace sparqal
