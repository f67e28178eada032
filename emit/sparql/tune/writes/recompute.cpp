// A table that costs more to write than to do without is computed at each of its reads:
//
//     a <- P;  DO ( b <- { QVALUES(b_new) QVALUES(a) } )     ==>     DO ( b <- { QVALUES(b_new) P }
//     )
//
// Safe where `inline` would be, at each read. Both ways are estimated in rows read, with each query
// counted once for each round that runs it. A triple written counts as the target's `write_cost`.
// A query that filters stays stored, since no estimate tells how few rows it leaves.

#include <fmt/core.h>

#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/analysis/sizes.hpp"
#include "compiler/optimise/simplify.hpp"
#include "compiler/optimise/substitute.hpp"
#include "compiler/syntax/rewrite/paths.hpp"
#include "emit/sparql/tune/passes.hpp"
#include "emit/sparql/tune/writes/layouts.hpp"

namespace sparqal::emit {
namespace {

/// Beyond these a query gets hard to read, and hard for a store to plan.
constexpr int kMostElementsInPlace = 10;
constexpr int kMostReads = 5;
/// Estimates are rough, so the source's way stays unless the other is clearly cheaper.
constexpr double kMargin = 0.8;

bool is_plain(const Query& query) {
  const auto is_costly = [](const Element& element) {
    return !is<Triple, Read, Graph, Union, Group, Bind, Filter>(element);
  };
  const auto is_open_ended = [](const Path& path) {
    return repeats(path) || path.kind == Path::Kind::Negated;
  };
  const auto is_selective = [](const Filter& filter) {
    return !is<Call>(filter.condition) || as<Call>(filter.condition)->name != "!=";
  };
  return contains<Element>(query, kIs<Triple, Read>) && !query.is_sliced() &&
         query.having.empty() && !contains<Element>(query, is_costly) &&
         !contains<Path>(query, is_open_ended) && !contains<Exists>(query) &&
         !contains<Filter>(query, is_selective) && count_elements(query) <= kMostElementsInPlace;
}

/// A query that reads the table, as it is and as it would be.
struct Reader {
  Query* query;
  Query in_place;
  double runs;
};

class Recomputer {
 public:
  Recomputer(Algebra& algebra, SparqlContext& context)
      : algebra_(algebra),
        context_(context),
        shapes_(algebra.body, context.assumed),
        sizes_(algebra, shapes_, context.options.statistics),
        reads_(count_reads(algebra.body)),
        assignments_(count_assignments(algebra.body)) {}

  void recompute_in(Block& block, bool is_in_loop) {
    for (auto at = block.begin(); at != block.end();) {
      for (Block* inner : blocks_in(*at)) recompute_in(*inner, is_in_loop || is<Loop>(*at));
      if (is<Assign>(*at) && recompute(*at, {at + 1, block.end()}, is_in_loop))
        at = block.erase(at);
      else ++at;
    }
  }

 private:
  bool recompute(const Statement& statement, std::span<Statement> following, bool is_in_loop) {
    const Assign& assign = *as<Assign>(statement);
    const Query& query = assign.query;
    if (assignments_[assign.table] != 1 || reads_[assign.table] > kMostReads ||
        assign.mode != Assign::Mode::Replace || assign.mapping || !can_be_nested(query) ||
        !is_plain(query) || !is_deterministic(query, shapes_) ||
        algebra_.frontiers.contains(assign.table))
      return false;
    std::vector<Reader> readers;
    if (find_readers(assign, following, 1, readers) != reads_[assign.table] || readers.empty())
      return false;

    const std::set<Counted> wanted = counted_in(query.where);
    if (wanted.size() > 1) context_.wanted_counts.insert(wanted.begin(), wanted.end());
    const Size size = sizes_.of(query);
    const Columns columns = columns_of(query);
    const bool has_nodes =
        needs_row_nodes(shapes_.table(assign.table), columns, is_in_loop, context_);
    const double triples =
        size.rows * std::max(static_cast<double>(columns.size()) - (has_nodes ? 0 : 1), 1.0);
    // Work that both ways share would hide the difference.
    const double stored = size.work + triples * context_.sparql.store().write_cost;
    double in_place = 0;
    for (const Reader& reader : readers)
      in_place += reader.runs *
                  std::max(sizes_.of(reader.in_place).work - sizes_.of(*reader.query).work, 0.0);
    const std::string figures =
        fmt::format("storing it costs as much as reading {} rows, and doing without {}",
                    rounded(stored), rounded(in_place));
    if (in_place >= kMargin * stored) {
      context_.stopped(statement.span, fmt::format("`{}` is stored: {}", assign.table, figures));
      return false;
    }
    context_.changed(statement.span, fmt::format("`{}` is not stored: {}", assign.table, figures));
    for (Reader& reader : readers) *reader.query = std::move(reader.in_place);
    // Its inputs may still be ahead, in a loop, and now have more reads.
    each<Read>(assign, [&](const Read& input) {
      for (int copy = 1; copy < reads_[assign.table]; ++copy) reads_.add(input.table);
    });
    return true;
  }

  /// Gives the number of reads that the query can take the place of, before any input changes.
  int find_readers(const Assign& assign, std::span<Statement> statements, double runs,
                   std::vector<Reader>& readers) const {
    int count = 0;
    for (Statement& statement : statements) {
      const bool changes_input = reads_any(assign, count_assignments(statement));
      if (Loop* loop = as<Loop>(statement); loop != nullptr && !changes_input)
        count += find_readers(assign, loop->body, runs * rounds_of(*loop), readers);
      if (is<Assign, Return>(statement) && reads(statement, assign.table)) {
        each_query(statement, [&](Query& query) {
          readers.push_back({&query, query, runs});
          count += put_in_place(assign, readers.back().in_place);
        });
      }
      if (changes_input) break;
    }
    return count;
  }

  // Under OPTIONAL or EXISTS a store would evaluate the query for each row.
  int put_in_place(const Assign& assign, Query& reader) const {
    const std::set<const Read*> blind = reads_blind_to_duplicates(reader);
    int count = 0;
    each_open_read(reader, [&](Element& element, const Scope& scope) {
      if (as<Read>(element)->table != assign.table || scope.is_correlated || scope.is_optional)
        return;
      Query rows = assign.query;
      rows.distinct = rows.distinct && !blind.contains(as<Read>(element));
      Query placed = as_sub_select(std::move(rows), *as<Read>(element));
      element = {std::move(placed)};
      ++count;
    });
    simplify(reader, shapes_);
    return count;
  }

  const Algebra& algebra_;
  SparqlContext& context_;
  Shapes shapes_;
  Sizes sizes_;
  TableCounts reads_;
  TableCounts assignments_;
};

}  // namespace

void recompute_wide_tables(Algebra& algebra, SparqlContext& context) {
  Recomputer(algebra, context).recompute_in(algebra.body, false);
}

}  // namespace sparqal::emit
