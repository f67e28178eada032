#include "compiler/lower/lower.hpp"

#include <fmt/core.h>

#include "compiler/analysis/flow.hpp"
#include "compiler/diagnostic.hpp"
#include "compiler/syntax/make.hpp"
#include "emit/sparql/lay_out/snapshots.hpp"

namespace sparqal {
namespace {

void refuse_reads_in_service(const Block& block) {
  each<Service>(block, [](const Service& service) {
    each<Read>(service, [](const Read& read) {
      throw SourceError(
          Fault::ReadInsideService, read.span,
          fmt::format("`{}` is kept in this store, where the service cannot read it", read.table),
          "move `QVALUES` out of `SERVICE`, or use `--strategy values`");
    });
  });
}

void refuse_scratch_names(const Block& block) {
  const auto refuse_under = [](const Term& term, const std::string& start) {
    if (!term.is(Term::Kind::Iri) || !term.text.starts_with(start)) return;
    throw SourceError(Fault::ScratchVisible, term.span,
                      fmt::format("`<{}>` lies in the namespace of scratch data", term.text),
                      "read a solution variable with `QVALUES`");
  };
  const std::string ours(kScratchNamespace);
  each<Term>(block, [&](const Term& term) { refuse_under(term, ours + "run"); });
  each<Graph>(block, [&](const Graph& graph) { refuse_under(graph.name, ours); });
  each<Dataset>(block, [&](const Dataset& dataset) {
    each<Term>(dataset, [&](const Term& name) { refuse_under(name, ours); });
  });
}

/// A variable that a loop reads before it assigns it starts with no rows.
void assign_empty_starts(Block& block) {
  Block starts;
  Names done;
  for (const Use& use : trace_flow(block)) {
    if (!use.may_be_unassigned || !done.insert(use.table).second) continue;
    starts.push_back(
        {Assign{use.table, select(in_scope(Element{*use.read}), no_rows())}, use.read->span});
  }
  block.insert(block.begin(), starts.begin(), starts.end());
}

}  // namespace

void unwrap_negation(Ask& test) {
  const Query& query = test.query;
  const Filter* filter = sole<Filter>(query.where);
  const Exists* exists = filter != nullptr ? as<Exists>(filter->condition) : nullptr;
  if (exists == nullptr || is_grouped(query) || query.is_sliced() || !query.having.empty()) return;
  test.expected = test.expected != exists->negated;
  test.query.where = Group(exists->pattern);
  unwrap_negation(test);
}

Algebra lower(Block procedure, const Options& options) {
  Algebra algebra{std::move(procedure)};
  Block& block = algebra.body;
  each_query(block, normalise);
  if (!contains<Assign>(block)) return algebra;

  refuse_scratch_names(block);
  if (options.strategy != Strategy::Values) {
    refuse_reads_in_service(block);
    each_query(block, spell_out_dataset);
    keep_returned_order(block);
  }
  // Only the rows that the runner fetches and returns keep an order.
  const Assign* ordered =
      as<Return>(block.back())->keeps_order ? returned_assignment(block) : nullptr;
  each<Assign>(block, [&](Assign& assign) {
    if (&assign != ordered && !assign.query.is_sliced()) assign.query.order_by.clear();
  });
  each<Ask>(block, unwrap_negation);
  assign_empty_starts(block);
  separate_lifetimes(block);
  if (options.unroll) {
    take_snapshots(block, Snapshot::Copy);
    unroll(block, *options.unroll);
    separate_lifetimes(block);
  }
  return algebra;
}

}  // namespace sparqal
