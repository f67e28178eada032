// Builds a plain group from any other, one element at a time.
#pragma once

#include "emit/sparql/steps/keys.hpp"

namespace sparqal::emit {

class PlainGroup {
 public:
  PlainGroup(Group group, Steps& steps);

  void bind(Bind bind);
  /// Puts a test of a new variable in the place of each EXISTS.
  void replace_tests(Expression& expression);
  /// Some stores would give a variable that is out of scope a value from elsewhere.
  void hide_strangers(Expression& expression, const Columns& selected = {});
  /// Stores move an expression into the branches and sub-selects below it, where it mistakes a
  /// variable that only some rows have.
  void store_if_ragged(const Names& used);
  Group take() && { return std::move(rows_); }

 private:
  // joins.cpp
  void join(Element operand);
  void join_plain(Element operand);
  void add_optional(Group matches);
  void left_join(Group pattern);
  // paths.cpp
  /// Tells whether the triple is a path that it has dealt with.
  bool join_path(const Triple& pattern, const std::optional<Term>& graph);
  // tests.cpp
  void filter(Expression condition);
  void subtract(Group pattern);
  /// A look-up that finds a row just where the pattern has one. With `hit`, it binds that too.
  Group look_up(Group pattern, const std::optional<Term>& hit = std::nullopt);
  Group look_up_among(const Keys& keys, Group pattern, const std::optional<Term>& hit);

  /// Gives the rows columns that stand for the values of these variables, bound or not.
  Keys keys_for(const Names& variables);
  void store() { rows_ = {{steps_.stored(std::move(rows_))}}; }
  /// Makes the rows so far fit to be joined with more.
  void settle();
  void store_if_computed(const Names& variables);

  [[nodiscard]] Shape shape() const { return steps_.shapes.unfiltered(rows_.elements); }
  /// Those of the names that are in scope in the rows so far.
  template <class Range>
  [[nodiscard]] Names known(const Range& names) const {
    Names found;
    for (const std::string& name : in_scope(rows_)) {
      if (has(names, name)) found.insert(name);
    }
    return found;
  }

  Steps& steps_;
  Group rows_;
};

inline Group plain(Group group, Steps& steps) { return PlainGroup(std::move(group), steps).take(); }

/// Takes the filters out of a group. One with an EXISTS is split at `&&`.
std::vector<Expression> take_conditions(Group& group);

}  // namespace sparqal::emit
