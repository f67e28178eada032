// When a table grows from round to round, so that a round need only write its gains.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "compiler/analysis/flow.hpp"
#include "compiler/optimise/context.hpp"
#include "compiler/optimise/incremental/accumulation.hpp"

namespace sparqal {

/// An assignment in the body of a loop.
struct Site {
  const Block& block;
  std::size_t loop_index;
  std::size_t body_index;

  [[nodiscard]] const Loop& loop() const { return *as<Loop>(block[loop_index]); }
  [[nodiscard]] const Assign& assign() const { return *as<Assign>(loop().body[body_index]); }
  [[nodiscard]] bool ends_at_its_fixpoint() const;
  /// And at nothing else, so that no one sees the rows of a round on the way.
  [[nodiscard]] bool runs_to_its_fixpoint() const;
  /// Whether a round looks at the rows that the table had before it.
  [[nodiscard]] bool is_carried() const;
};

struct AccumulatingLoop {
  Head head;
  std::vector<Step> steps;
  /// Steps that give the same rows in each round, and so belong to the start.
  std::vector<Step> seeds;
  std::optional<Span> start;  ///< Where the rows before the loop are assigned.
  bool starts_empty = false;
  bool starts_keyed = false;    ///< The rows before the loop have one row for each key.
  bool offers_are_new = false;  ///< The only step offers no row that the table has.
  bool is_deterministic = false;
  /// It only grows as long as no step loses rows by what other tables do.
  bool needs_monotony = false;
  Kinds best_kind = 0;
  Assumptions needed;
  std::optional<Counted> doubted;  ///< Its objects are taken for numbers, and may be strings.
};

/// How the table grows, or else why that cannot be relied on.
std::variant<AccumulatingLoop, std::string> analyse_accumulation(const Site& site,
                                                                 Accumulation accumulation,
                                                                 const Shapes& shapes,
                                                                 const Context& context);

/// Whether a set gets its rows back from tables that have taken them whole since its last
/// assignment, as `x` does in `y <- x UNION ...;  x <- y UNION ...`.
bool keeps_rows_through_others(const Site& site, const Head& head, const Shapes& shapes);

/// Whether the step is deterministic and reads nothing that the loop assigns, other than `table`.
bool depends_only_on(const std::string& table, const Step& step, const Loop& loop,
                     const Shapes& shapes);

/// The steps of the helper table that is the accumulation's only step, if an earlier statement of
/// the round assigns it and lets through gains only.
std::optional<std::vector<Step>> novel_helper_steps(const Site& site,
                                                    const Accumulation& accumulation,
                                                    const Shapes& shapes);

}  // namespace sparqal
