// What is known of the rows of a pattern, a query or a table. Passes ask this; they do not guess.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "compiler/analysis/shape/values.hpp"
#include "compiler/syntax/names.hpp"

namespace sparqal {

struct Shape {
  Variables variables;
  /// No two rows agree on all the variables of a key. With an empty key there is at most one row.
  std::vector<Names> keys;
  /// There is certainly no row, so everything else holds vacuously.
  bool has_no_rows = false;

  [[nodiscard]] Value operator[](const std::string& name) const {
    return has_no_rows ? Value{} : value_of(name, variables);
  }
  [[nodiscard]] Names certain() const;
  [[nodiscard]] bool binds(const Names& names) const;
  [[nodiscard]] bool has_key_within(const Names& names) const;
  [[nodiscard]] bool is_set() const { return has_no_rows || !keys.empty(); }
  [[nodiscard]] bool is_scalar() const { return has_key_within({}); }

  bool operator==(const Shape&) const = default;
};

/// The shape of each table over all its assignments, and from that, the shape of any pattern.
class Shapes {
 public:
  explicit Shapes(const Block& block, Assumptions assumed = {});

  [[nodiscard]] const Shape& table(const std::string& name) const;
  /// Every column that some assignment gives the table.
  [[nodiscard]] const Columns& columns(const std::string& name) const;

  [[nodiscard]] Shape of(const Query& query) const;
  [[nodiscard]] Shape of(const Group& group) const;
  [[nodiscard]] Shape of(const Element& element) const;
  /// The elements one after another, as if their filters were not there.
  [[nodiscard]] Shape unfiltered(std::span<const Element> elements) const;

  /// Takes account of an assignment that a pass has added. Tells whether anything changed.
  bool learn(const Assign& assign);

 private:
  class Inference;
  struct Table {
    Shape shape{.has_no_rows = true};
    Columns columns;
  };

  bool widen(const std::string& name, const Shape& shape, const Columns& columns);

  Assumptions assumed_;
  bool tracks_counts_;
  std::map<std::string, Table> tables_;
};

}  // namespace sparqal
