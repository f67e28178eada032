#include "compiler/syntax/graphs.hpp"

#include <fmt/core.h>

#include "compiler/check/check.hpp"
#include "compiler/syntax/active_graph.hpp"

namespace sparqal {
namespace {

[[noreturn]] void refuse_unwritten(const std::string& name, Span span) {
  throw SourceError(Fault::UnknownSolutionVariable, span,
                    fmt::format("the graph `{}` is never assigned", name));
}

/// Each graph as `<iri>`, and whether WITH RECURSIVE defines it.
std::map<std::string, bool> defined_graphs(Block& block) {
  std::map<std::string, bool> graphs;
  each<Statement>(block, [&](Statement& statement) {
    for (const std::string* name : written_graphs(statement)) {
      const auto [entry, is_new] = graphs.try_emplace(*name, is<Recursion>(statement));
      if (is_new || !(is<Recursion>(statement) || entry->second)) continue;
      throw SourceError(Fault::Unsupported, statement.span,
                        fmt::format("`{}` is defined twice", *name),
                        "join the two bodies with `UNION`");
    }
  });
  return graphs;
}

}  // namespace

void check_graphs(Block& block) {
  const std::map<std::string, bool> graphs = defined_graphs(block);
  each<Fixpoint>(block, [&](const Fixpoint& fixpoint) {
    const Read& rows = fixpoint.rows;
    if (rows.table.starts_with('<') && !graphs.contains(rows.table))
      refuse_unwritten(rows.table, rows.span);
  });
  if (!writes_graphs(block)) return;

  const auto need_written = [&](const Term& name) {
    const std::string spelling = "<" + name.text + ">";
    if (name.is(Term::Kind::Iri) && name.text.starts_with(kScratchNamespace) &&
        name.text.substr(kScratchNamespace.size()) != "no-graph" && !graphs.contains(spelling))
      refuse_unwritten(spelling, name.span);
  };
  each<Dataset>(block, [&](const Dataset& dataset) { each<Term>(dataset, need_written); });
  each_local_group(block, [&](const Group& group, bool /*in_default_graph*/) {
    for (const Element& element : group.elements) {
      if (const Graph* graph = as<Graph>(element)) need_written(graph->name);
    }
  });
}

}  // namespace sparqal
