// The value of a variable or an expression, as SQL. NULL is both unbound and an error.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "compiler/analysis/shape/values.hpp"

namespace sparqal::emit::spark {

/// How a column holds its terms. A native type holds only those that are spelt as results are.
enum class Type {
  None,  ///< It is never bound.
  Integer,
  Double,
  Boolean,
  Term,  ///< Any term, as the STRING that `term_text` gives.
};

/// What is known of a column.
struct Content {
  Type type = Type::None;
  Kinds kinds = 0;
  bool is_node = true;  ///< Each term is a subject or an object in the default graph.
  bool may_be_zero = false;
  /// The predicates of the default graph whose objects it may have copied. If it is used as a
  /// subject too, and so is hardly a number, there is also `""`.
  std::set<std::string> objects_of;

  [[nodiscard]] bool is(Kinds these) const { return (kinds & ~these) == 0; }
  [[nodiscard]] bool is_certain() const { return is(kBound); }
  /// Widens it to cover `other` too.
  void include(const Content& other);
  bool operator==(const Content&) const = default;
};

/// How tightly the outermost operator binds.
enum class Binding { Or, And, Not, Comparison, Sum, Product, Call, Column, Constant };

struct Cell : Content {
  std::string sql;
  Binding binding = Binding::Call;
  /// For a general term that is a number or unbound: a DOUBLE that needs no parsing.
  std::string as_double;
  /// It must be made a column before anything reads it, or its text would be repeated.
  bool is_costly = false;

  struct Origin {
    std::string table;
    std::string column;
  };
  /// If it is a column of a stored table or a view, whose rows no join has moved yet.
  std::optional<Origin> origin;
};

/// By the variable's name. One that is not listed is unbound.
using Cells = std::map<std::string, Cell>;

Cell cell_of(Type type, Kinds kinds, std::string sql, Binding binding = Binding::Call);
Cell column_of(const Content& content, std::string sql);
Cell no_cell();
Cell constant(const Term& term);
Cell truth(std::string sql, Binding binding, bool is_certain = true);

/// `kUnbound` if any of them may be unbound, or else nothing.
Kinds doubt_in(const std::vector<Cell>& cells);

/// The SQL, in brackets if it binds less tightly than this.
std::string operand(const Cell& cell, Binding least);

/// The same terms in a type that can hold them.
Cell converted(const Cell& cell, Type type);
std::string as_term(const Cell& cell);

/// In a form that is equal for the same term only. To Spark, -0.0 is 0.0.
Cell as_key(const Cell& cell);
/// Holds if both are the same term or, with `<=>`, both unbound.
Cell same_term(const Cell& left, const Cell& right, const char* equals = "=");

/// What sorts as `ORDER BY` does.
std::string order_key(const Cell& cell);

/// One of the cells, as `write` chooses from their SQL.
Cell chosen(const std::vector<Cell>& cells,
            const std::function<std::string(const std::vector<std::string>&)>& write);
Cell first_bound(std::vector<Cell> cells);

/// `a AND b AND ...`, or with `Binding::Or` the other connective.
Cell connected(const std::vector<Cell>& tests, Binding connective = Binding::And);
Cell negated(const Cell& test);

}  // namespace sparqal::emit::spark
