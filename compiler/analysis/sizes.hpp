// Estimates of how many rows a pattern has, and of the work of finding them, in rows read.
//
// They rest on counts where the store gave any, and otherwise on a graph of 10,000 nodes with four
// edges each. Values are taken to be spread evenly.
#pragma once

#include <span>

#include "compiler/algebra.hpp"
#include "compiler/analysis/shape/shape.hpp"
#include "compiler/statistics.hpp"

namespace sparqal {

struct Size {
  double rows = 1;
  double work = 0;
  std::map<std::string, double> values;  ///< How many distinct ones each variable has.
};

/// An element that is joined in.
struct Operand {
  Size size;
  /// A store can find its matches for one row. If not, it is computed whole, wherever it stands.
  bool is_looked_up = true;
  bool is_walk = false;  ///< A look-up goes a long way, even if both ends are known.
};

/// An order of joining, and what comes of it.
struct JoinPlan {
  std::vector<std::size_t> order;
  Size size;
};

/// In the order given.
Size join_in_order(const Size& given, std::span<const Operand> operands);
/// The cheapest that a greedy search finds from each start. Ties keep the order given.
JoinPlan plan_joins(const Size& given, std::span<const Operand> operands);

/// How many rounds the loop is taken to have.
double rounds_of(const Loop& loop);

/// With two significant digits, for people.
std::string rounded(double estimate);

/// What a count of the store's would tell of the tree's triple patterns.
std::set<Counted> counted_in(const Group& pattern);

class Sizes {
 public:
  Sizes(const Algebra& algebra, const Shapes& shapes, const Statistics& statistics);

  [[nodiscard]] Operand operand(const Element& element) const;
  /// With the joins in their best order, for each of the `given` rows.
  [[nodiscard]] Size of(const Group& group, const Size& given = {}) const;
  [[nodiscard]] Size of(const Query& query) const;

 private:
  [[nodiscard]] Count count_of_path(const Path& path) const;
  [[nodiscard]] Size of(const Triple& triple) const;
  void learn(const Block& block, const Names& frontiers, double rounds);

  const Shapes& shapes_;
  const Statistics& statistics_;
  std::map<std::string, Size> tables_;
  double nodes_;
};

}  // namespace sparqal
