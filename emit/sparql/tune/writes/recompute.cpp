// A table that costs more to write than to compute is computed again at each of its few reads:
//
//     a <- P;  b <- { QVALUES(a) Q QVALUES(a) }     ==>     b <- { { P } Q { P } }
//
// Safe where `inline` would be, at each read. It pays if the query does little more than list its
// rows, and each row would take several triples, or the store is one where any writing is slow.

#include <fmt/core.h>

#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/optimise/simplify.hpp"
#include "compiler/optimise/substitute.hpp"
#include "emit/sparql/tune/passes.hpp"
#include "emit/sparql/tune/writes/layouts.hpp"

namespace sparqal::emit {
namespace {

constexpr int kMostLookups = 4;
constexpr int kMostReads = 3;
constexpr int kMostReadsIfWritingDominates = 5;

/// Whether the pattern is a join of at most two look-ups, or unions of look-ups.
bool is_short_join(const Group& where) {
  const auto is_costly = [](const Element& element) {
    if (const Triple* triple = as<Triple>(element)) return !triple->path.is_step();
    return !is<Read, Graph, Union, Bind, Filter>(element);
  };
  const auto is_long = [](const Group& group) {
    return std::ranges::count_if(group.elements, is_joined) > 2;
  };
  int lookups = 0;
  each<Element>(where, [&](const Element& element) { lookups += is<Triple, Read>(element); });
  return lookups > 0 && lookups <= kMostLookups && !contains<Element>(where, is_costly) &&
         !contains<Group>(where, is_long);
}

/// Whether the query computes values, or has a filter that may leave few of its rows.
bool computes(const Query& query) {
  return contains<Exists>(query) ||
         contains<Call>(query, [](const Call& call) { return call.name != "!="; });
}

/// Whether the query is likely to have far fewer rows than its pattern.
bool condenses(const Query& query) {
  if (is_grouped(query)) return query.group_by.size() < 2 || !query.having.empty();
  return query.distinct && query.projection.size() < in_scope(query.where).size();
}

bool searches_for_constant(const Triple& triple) {
  return !triple.subject.is_variable() || !triple.object.is_variable();
}

/// The reads of the table that a query may take the place of. Elsewhere, a store would evaluate it
/// for each row.
int count_open_reads(Statement& statement, const std::string& table) {
  if (!is<Assign, Return>(statement)) return 0;
  int count = 0;
  each_query(statement, [&](Query& query) {
    each_open_read(query, [&](const Element& element, const Scope& scope) {
      count += !scope.is_correlated && !scope.is_optional && as<Read>(element)->table == table;
    });
  });
  return count;
}

class Recomputer {
 public:
  Recomputer(const Block& body, SparqlContext& context)
      : context_(context),
        shapes_(body, context.assumed),
        reads_(count_reads(body)),
        assignments_(count_assignments(body)) {}

  void recompute_in(Block& block, bool is_in_loop) {
    for (auto at = block.begin(); at != block.end();) {
      if (Loop* loop = as<Loop>(*at)) recompute_in(loop->body, true);
      const Assign* assign = as<Assign>(*at);
      const std::span<Statement> readers = assign != nullptr && pays(*assign, is_in_loop)
                                               ? readers_of(*assign, {at + 1, block.end()})
                                               : std::span<Statement>{};
      if (readers.empty()) {
        ++at;
        continue;
      }
      for (Statement& reader : readers) substitute(*assign, reader);
      // Its inputs may still be ahead, in a loop, and now have more reads.
      each<Read>(*assign, [&](const Read& input) {
        for (int copy = 1; copy < reads_[assign->table]; ++copy) reads_.add(input.table);
      });
      context_.changed(at->span, fmt::format("`{}` is not stored: computing it {} times is cheaper",
                                             assign->table, reads_[assign->table]));
      at = block.erase(at);
    }
  }

 private:
  [[nodiscard]] bool pays(const Assign& assign, bool is_in_loop) const {
    const Query& query = assign.query;
    const int reads = reads_[assign.table];
    if (reads < 2 || assignments_[assign.table] != 1 || assign.mode != Assign::Mode::Replace ||
        !can_be_nested(query) || query.is_sliced() || computes(query) ||
        !is_short_join(query.where) || condenses(query) || !is_deterministic(query, shapes_)) {
      return false;
    }
    if (context_.sparql.store().writing_dominates) return reads <= kMostReadsIfWritingDominates;
    const Columns columns = columns_of(query);
    return reads <= kMostReads && columns.size() > 1 &&
           !contains<Triple>(query, searches_for_constant) &&
           needs_row_nodes(shapes_.table(assign.table), columns, is_in_loop, context_);
  }

  /// The statements up to the last read, if all reads are open and come before any input changes.
  [[nodiscard]] std::span<Statement> readers_of(const Assign& assign,
                                                std::span<Statement> following) const {
    int left = reads_[assign.table];
    for (std::size_t i = 0; i < following.size(); ++i) {
      left -= count_open_reads(following[i], assign.table);
      if (left == 0) return following.first(i + 1);
      if (reads_any(assign, count_assignments(following[i]))) break;
    }
    return {};
  }

  void substitute(const Assign& assign, Statement& reader) const {
    each_query(reader, [&](Query& query) {
      if (put_for_reads(query, assign.table, assign.query)) simplify(query, shapes_);
    });
  }

  SparqlContext& context_;
  Shapes shapes_;
  TableCounts reads_;
  TableCounts assignments_;
};

}  // namespace

void recompute_wide_tables(Algebra& algebra, SparqlContext& context) {
  Recomputer(algebra.body, context).recompute_in(algebra.body, false);
}

}  // namespace sparqal::emit
