// Assignments under which a table can only gain: more rows, or a better value for a key.
//
//     SELECT DISTINCT ?a ?b         { { QVALUES(x) } UNION { step } UNION ... }
//     SELECT ?a (MIN(?v) AS ?b)     { { QVALUES(x) } UNION { step } UNION ... } GROUP BY ?a
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/analysis/shape/shape.hpp"

namespace sparqal {

/// What the steps of an accumulation bind.
struct Head {
  std::string table;
  Columns columns;
  Columns key;            ///< All columns but the best one. A step binds them under their names.
  std::string aggregate;  ///< MIN or MAX. Empty for a set, and so are the next two.
  std::string best;       ///< The column with the least or greatest value.
  std::string offer;      ///< The variable in which a step offers a value for it.

  [[nodiscard]] bool is_set() const { return aggregate.empty(); }
  [[nodiscard]] Columns variables() const;
  /// The rows of a table with the same columns, as a step.
  [[nodiscard]] Read rows_of(const std::string& source) const;
  /// The set of the steps' rows, or the best offer for each key.
  [[nodiscard]] Query combine(std::vector<Group> steps) const;
};

struct Step {
  Group pattern;
  /// The source asked for gains only. That test is not in `pattern`: it changes no accumulation.
  bool had_novelty_test = false;
  /// The source's test also asked that the table has the key already, and that does matter.
  bool needs_key = false;
};

struct Accumulation {
  Head head;
  std::vector<Step> steps;
  bool keeps_rows = false;           ///< The table itself was among the steps. It is not listed.
  bool may_drop_duplicates = false;  ///< No reader of the table can see them.
};

/// Reads the query as an accumulation of `table`. A plain UNION counts as a set here; it is up to
/// the caller to show that it has no duplicates.
std::optional<Accumulation> as_accumulation(const std::string& table, const Query& query,
                                            const Shapes& shapes);

/// The steps that a query amounts to when its rows are offered to `head`.
std::vector<Step> steps_of(const Query& rows, const Head& head, const Shapes& shapes);

/// The table whose rows the step offers unchanged, if that is all it does.
std::optional<std::string> offered_table(const Step& step, const Head& head);

/// Whether a better table also gives better offers: the step is positive, and passes the table's
/// value on with at most something added.
bool is_monotone(const Step& step, const Head& head);

/// Whether two steps differ only in the names of their own variables.
bool same_step(const Step& first, const Step& second, const Head& head);

}  // namespace sparqal
