// Triple patterns, in the default graph or in GRAPH.

#include <fmt/format.h>

#include "compiler/syntax/make.hpp"
#include "compiler/syntax/rewrite/paths.hpp"
#include "emit/spark/translator.hpp"

namespace sparqal::emit::spark {
namespace {

Cell is_listed(const Cell& cell, const std::vector<Term>& iris) {
  std::vector<std::string> terms;
  terms.reserve(iris.size());
  for (const Term& term : iris) terms.push_back(constant(term).sql);
  if (terms.size() <= 1)
    return terms.empty() ? constant(boolean(false)) : same_term(cell, constant(iris[0]));
  return truth(fmt::format("{} IN ({})", cell.sql, fmt::join(terms, ", ")), Binding::Comparison);
}

bool is_default_graph(const Term& name) { return name == iri(std::string(kDefaultGraphName)); }

/// Whether each match has a triple of the graph, and all else in it needs no graph.
bool is_made_of_triples(const Group& pattern) {
  const auto is_plain = [](const Element& element) {
    if (is<Triple>(element)) return !contains<Path>(element, repeats);
    return is<Filter, Read, Values>(element) && !contains<Exists>(element);
  };
  return std::ranges::all_of(pattern.elements, is_plain) &&
         std::ranges::any_of(pattern.elements, kIs<Triple>);
}

}  // namespace

void place(Rows& rows, const Term& term, const Cell& cell) {
  if (term.is_variable() && rows.cells.try_emplace(term.text, cell).second) return;
  rows.conditions.push_back(same_term(cell, term.is_variable() ? rows[term.text] : constant(term)));
}

/// The triples of the frame's graph, with the cells `s`, `o` and, if the predicate is empty, `p`.
Rows Translator::data(const std::string& predicate, const Frame& frame) {
  const auto scan = [&](bool is_named) {
    return builder_.scan(around_.script.data(predicate, is_named));
  };
  if (frame.graph ? is_default_graph(*frame.graph) : dataset_.empty()) return scan(false);

  Rows rows = scan(true);
  const Cell name = rows.cells.extract("g").mapped();
  if (frame.graph) {
    if (!dataset_.empty()) rows.conditions.push_back(is_listed(name, dataset_.named));
    place(rows, frame.has_graph_key() ? variable(kGraphKey) : *frame.graph, name);
    return rows;
  }
  rows.conditions.push_back(is_listed(name, dataset_.defaults));
  if (std::ranges::any_of(dataset_.defaults, is_default_graph)) rows = either({rows, scan(false)});
  if (dataset_.defaults.size() <= 1) return rows;
  return builder_.scan(builder_.as_part(builder_.distinct(rows), "merged"));
}

Rows Translator::match(const Triple& triple, const Frame& frame) {
  const Path& path = triple.path;
  const auto step = [&](const Term& subject, const Term& object,
                        const std::vector<Term>& excluded) {
    const bool is_known = path.is_step() && path.step.is(Term::Kind::Iri);
    Rows rows = data(is_known ? path.step.text : "", frame);
    Cells columns = rows.cells;
    rows = builder_.projected(std::move(rows), {});
    Cell& value = columns.at("o");
    if (is_known && !frame.graph && dataset_.empty()) {
      value.objects_of = {path.step.text};
      if (around_.setting.integers.contains(path.step.text))
        value = cell_of(Type::Integer, kOtherNumber, "BIGINT(" + value.sql + ")");
    }
    place(rows, subject, columns.at("s"));
    if (path.is_step() && !is_known) place(rows, path.step, columns.at("p"));
    place(rows, object, value);
    if (!excluded.empty()) rows.conditions.push_back(negated(is_listed(columns.at("p"), excluded)));
    return rows;
  };
  if (path.is_step()) return step(triple.subject, triple.object, {});

  std::vector<Term> forward;
  std::vector<Term> backward;
  for (const Path& part : path.parts) {
    if (part.is_step()) forward.push_back(part.step);
    else backward.push_back(part.parts[0].step);
  }
  std::vector<Rows> ways;
  if (!forward.empty() || backward.empty())
    ways.push_back(step(triple.subject, triple.object, forward));
  if (!backward.empty()) ways.push_back(step(triple.object, triple.subject, backward));
  return either(ways);
}

/// A row for each named graph, with its name as the key.
Rows Translator::graph_names() {
  return builder_.distinct(builder_.projected(data("", {.graph = variable("")}), {}));
}

Rows Translator::in_graph(const Graph& graph, const Frame& frame) {
  Frame inner = frame;
  inner.graph = graph.name;
  const bool needs_names = !is_made_of_triples(graph.pattern);
  if (!graph.name.is_variable()) {
    Rows rows = group(graph.pattern, inner);
    if (is_default_graph(graph.name) || std::ranges::any_of(graph.pattern.elements, kIs<Triple>))
      return rows;
    Rows any = builder_.projected(data("", inner), {});
    any.ending = "LIMIT 1";
    join(rows, any);
    return rows;
  }

  // The key of a GRAPH around this one waits under another name.
  const std::string outer_key = "^" + builder_.fresh("graph");
  const auto rename = [](Rows& rows, const std::string& from, const std::string& to) {
    if (const auto cell = rows.cells.extract(from)) rows.cells[to] = cell.mapped();
  };
  if (frame.seed || needs_names) {
    Rows seed = builder_.projected(start(frame), {});
    rename(seed, kGraphKey, outer_key);
    if (needs_names) join(seed, graph_names());
    inner.seed = shareable(seed);
  }
  Rows rows = group(graph.pattern, inner);
  builder_.settle(rows);
  bind(rows, graph.name.text, rows.cells.extract(kGraphKey).mapped());
  rename(rows, outer_key, kGraphKey);
  return rows;
}

}  // namespace sparqal::emit::spark
