#include "compiler/lower/lower.hpp"

#include <fmt/core.h>

#include "compiler/analysis/flow.hpp"
#include "compiler/check/check.hpp"
#include "compiler/diagnostic.hpp"
#include "compiler/syntax/graphs.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/operators.hpp"
#include "compiler/syntax/rewrite/datasets.hpp"
#include "compiler/syntax/rewrite/normalise.hpp"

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

void lower_tables(Block& block, bool are_stored) {
  if (are_stored) {
    refuse_reads_in_service(block);
    keep_returned_order(block);
  }
  // Only rows that are fetched and returned keep an order.
  const std::vector<Assign*> ordered =
      as<Return>(block.back())->keeps_order ? returned_assignments(block) : std::vector<Assign*>{};
  each<Assign>(block, [&](Assign& assign) {
    if (!has(ordered, &assign) && !assign.query.is_sliced()) assign.query.order_by.clear();
  });
  const Block starts = empty_starts(block);
  block.insert(block.begin(), starts.begin(), starts.end());
  separate_lifetimes(block);
}

}  // namespace

Algebra lower(Block procedure, const Options& options) {
  if (options.back_end.tables == Abilities::Tables::Fetched && contains<Keep>(procedure))
    throw OptionError("a graph can only be kept by updates to the store that has the data");
  if (options.shows_all || !options.shown.empty()) {
    // The name may also be that of a table with which the back end computes an operator.
    if (!has_operator(procedure)) check_shown(procedure, options);
    show_tables(procedure, [&](const std::string& table) { return options.shows(table); });
    resolve_columns(procedure);
  }
  each<Read>(procedure, [](Read& rows) { rows.is_picked = false; });
  lower_again(procedure, options);
  return {std::move(procedure)};
}

void lower_again(Block& block, const Options& options) {
  each_query(block, normalise);
  // A plain query goes out as it was written.
  if (!has_tables(block) && !writes_graphs(block)) return;

  const bool are_stored = options.back_end.tables != Abilities::Tables::Fetched;
  if (has_tables(block)) refuse_scratch_names(block);
  if (are_stored) each_query(block, spell_out_dataset);
  each<Ask>(block, unwrap_negation);
  if (has_tables(block)) lower_tables(block, are_stored);
}

}  // namespace sparqal
