// The syntax tree of a SPARQL query.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "compiler/syntax/term.hpp"

namespace sparqal {

struct Element;
struct Expression;
struct SortKey;

/// `{ ... }`
struct Group {
  std::vector<Element> elements;
  bool operator==(const Group&) const = default;
};

// Expressions

struct Call {
  enum class Kind { Operator, BuiltIn, Custom };

  Kind kind = Kind::Operator;
  std::string name;  ///< `+`, `NOT IN`, `STRLEN`, or the IRI of a custom function.
  std::vector<Expression> arguments;
  bool distinct = false;  ///< Only a custom aggregate has it.
  Span span;
  bool operator==(const Call&) const = default;
};

/// Whether it calls a function that SPARQL does not define, and that may be an aggregate.
inline bool is_foreign(const Call& call) {
  return call.kind == Call::Kind::Custom && !call.name.starts_with(kXsd);
}

struct Aggregate {
  std::string name;
  std::vector<Expression> arguments;  ///< Empty for `COUNT(*)`.
  bool distinct = false;
  std::optional<std::string> separator;
  Span span;
  std::vector<SortKey> order_by;    ///< Of an ARRAY or GROUP_CONCAT.
  std::vector<std::string> fields;  ///< The names of the arguments, for an ARRAY of objects.
  bool operator==(const Aggregate&) const = default;
};

/// `function OVER (...)`. It is no aggregate of its query, so a walk passes `function` by.
struct Window {
  /// One end of a frame.
  struct Edge {
    int direction = 0;             ///< -1 is PRECEDING, 0 CURRENT ROW and 1 FOLLOWING.
    std::optional<Term> distance;  ///< None is UNBOUNDED.
    bool operator==(const Edge&) const = default;
  };

  Aggregate function;
  std::vector<Expression> partition;
  std::vector<SortKey> order_by;
  std::vector<Expression> condition;  ///< At most one. It takes the place of order and frame.
  bool counts_rows = false;           ///< ROWS, not RANGE.
  Edge first{-1};
  Edge last;
  bool operator==(const Window&) const = default;
};

struct Exists {
  Group pattern;
  bool negated = false;
  bool operator==(const Exists&) const = default;
};

struct Expression {
  std::variant<Term, Call, Aggregate, Exists, Window> node;
  bool operator==(const Expression&) const = default;
};

// Patterns

struct Path {
  enum class Kind {
    Step,
    Inverse,
    Sequence,
    Alternative,
    ZeroOrOne,
    ZeroOrMore,
    OneOrMore,
    Negated
  };

  Kind kind = Kind::Step;
  Term step;  ///< The predicate, if this is a single step.
  std::vector<Path> parts;

  [[nodiscard]] bool is_step() const { return kind == Kind::Step; }
  bool operator==(const Path&) const = default;
};

struct Triple {
  Term subject;
  Path path;
  Term object;
  bool operator==(const Triple&) const = default;
};

struct Union {
  std::vector<Group> branches;
  bool operator==(const Union&) const = default;
};

struct Optional {
  Group pattern;
  bool operator==(const Optional&) const = default;
};

struct Minus {
  Group pattern;
  bool operator==(const Minus&) const = default;
};

struct Graph {
  Term name;
  Group pattern;
  bool operator==(const Graph&) const = default;
};

struct Service {
  Term name;
  Group pattern;
  bool silent = false;
  bool operator==(const Service&) const = default;
};

struct Filter {
  Expression condition;
  bool operator==(const Filter&) const = default;
};

struct Bind {
  Expression value;
  Term target;
  bool operator==(const Bind&) const = default;
};

struct Values {
  using Row = std::vector<std::optional<Term>>;

  std::vector<Term> variables;
  std::vector<Row> rows;
  bool operator==(const Values&) const = default;
};

/// `QVALUES(table)` binds each column to the variable of that name. `QVALUES(table, ?a AS ?b)` and
/// passes rename the variables, and leave columns out.
struct Read {
  struct Binding {
    std::string column;
    Term variable;
    bool operator==(const Binding&) const = default;
  };
  /// The rows that one batch needs: those whose `column` has one of the batch's keys or, if there
  /// is a `source`, a value that the slice of that number has in `source_column`.
  struct Slice {
    int number = 0;
    std::string column;
    int source = 0;
    std::string source_column;
    bool operator==(const Slice&) const = default;
  };

  std::string table;
  std::vector<Binding> bindings;
  Span span;
  std::optional<Slice> slice;
  bool is_picked = false;  ///< Until `lower`: it gets no further columns.
  bool operator==(const Read&) const = default;
};

/// The pattern of a PATHS query. It binds `start`, `end`, `path` and `length`.
struct PathSearch {
  Term start;
  Term end;
  Term path;
  std::optional<Group> starts;
  std::optional<Group> ends;
  Group via;
  bool is_shortest = true;
  bool is_cyclic = false;
  std::optional<Term> longest;
  /// `expand` sets these two. The fields of an edge are the variables that the user wrote in `via`.
  std::vector<std::string> fields;
  std::optional<Term> length;
  bool operator==(const PathSearch&) const = default;
};

// Queries

/// `?target` or `(value AS ?target)`
struct Selection {
  Term target;
  std::optional<Expression> value;
  bool operator==(const Selection&) const = default;
};

/// `value` or `(value AS ?alias)`
struct GroupKey {
  Expression value;
  std::optional<Term> alias;
  /// For a dimension of a CUBE or ROLLUP, which of the query's that is, from 1.
  int grouping = 0;
  bool rolls_up = false;
  bool operator==(const GroupKey&) const = default;
};

struct SortKey {
  Expression value;
  bool descending = false;
  bool operator==(const SortKey&) const = default;
};

/// FROM and FROM NAMED.
struct Dataset {
  std::vector<Term> defaults;
  std::vector<Term> named;

  [[nodiscard]] bool empty() const { return defaults.empty() && named.empty(); }
  bool operator==(const Dataset&) const = default;
};

/// A whole query or, as an element of a group, a sub-select.
struct Query {
  enum class Form { Select, Ask, Construct, Describe };

  Form form = Form::Select;
  bool distinct = false;
  bool reduced = false;
  bool star = false;
  std::vector<Selection> projection;
  std::vector<Triple> constructed;
  std::vector<Term> described;
  Dataset dataset;
  Group where;
  std::vector<GroupKey> group_by;
  std::vector<Expression> having;
  std::vector<SortKey> order_by;
  std::optional<Term> limit;
  std::optional<Term> offset;
  std::optional<Values> values;
  Span span;
  /// Whether it was deterministic before a store's work-arounds, whose functions and LIMITs hide
  /// that from the analysis.
  bool is_repeatable = false;

  [[nodiscard]] bool is_sliced() const { return limit || offset; }
  bool operator==(const Query&) const = default;
};

struct Element {
  std::variant<Triple, Group, Union, Optional, Minus, Graph, Service, Filter, Bind, Values, Read,
               Query, PathSearch>
      node;
  bool operator==(const Element&) const = default;
};

/// The node of an element, expression or statement if it is a `T`, or else null.
template <class T, class Wrapper>
auto* as(Wrapper& wrapper) {
  return std::get_if<T>(&wrapper.node);
}

template <class... T, class Wrapper>
bool is(const Wrapper& wrapper) {
  return (std::holds_alternative<T>(wrapper.node) || ...);
}

/// The expression if it calls the operator or built-in function of this name, or else null.
inline const Call* as_call(const Expression& expression, std::string_view name) {
  const Call* call = as<Call>(expression);
  return call != nullptr && call->kind != Call::Kind::Custom && call->name == name ? call : nullptr;
}

/// `is` as a predicate for algorithms.
template <class... T>
inline constexpr auto kIs = [](const auto& wrapper) { return is<T...>(wrapper); };

/// The only element of a group if it is a `T`, or else null.
template <class T, class G>
auto* sole(G& group) {
  return group.elements.size() == 1 ? as<T>(group.elements.front()) : nullptr;
}

/// Calls the case that fits the variant's alternative.
template <class Variant, class... Cases>
decltype(auto) match(Variant& variant, Cases... cases) {
  struct Overloads : Cases... {
    using Cases::operator()...;
  };
  return std::visit(Overloads{cases...}, variant);
}

}  // namespace sparqal
