// One query as SQL. Its parts are in patterns/ and queries/. Where SQL cannot say something in one
// statement, as for `:p+`, the translator writes steps into the script before that statement.
#pragma once

#include "compiler/analysis/sizes.hpp"
#include "emit/spark/job/script.hpp"
#include "emit/spark/sql/expressions.hpp"
#include "emit/spark/sql/joins.hpp"

namespace sparqal::emit::spark {

/// What the queries of one procedure share.
struct Surroundings {
  Script& script;
  Setting& setting;
  const Shapes& shapes;
  const Sizes* sizes = nullptr;  ///< Null if joins stay in the order written.
  std::map<std::string, Relation> tables;
  std::string place;  ///< `LINE:COLUMN` of the statement at hand.
  Span span;
};

/// What a pattern is matched for. It is matched for all rows of the `seed` at once, and each match
/// has the keys of its row.
struct Frame {
  std::optional<Relation> seed;
  Names given;                ///< Under EXISTS: the variables that act as constants, each a key.
  std::optional<Term> graph;  ///< If it is a variable, the graph is the key `kGraphKey`.

  [[nodiscard]] bool has_graph_key() const { return graph && graph->is_variable(); }
};

inline constexpr const char* kGraphKey = "^ graph";
inline std::string key_for(const std::string& variable) { return "^" + variable; }

// A walk has an origin and a node that it is at. A step leads from that node to the next.
inline constexpr const char* kOrigin = "#origin";
inline constexpr const char* kAt = "#node";
inline constexpr const char* kNext = "#next";

/// The cells by which rows are sorted, and whether each is descending.
using SortCells = std::vector<std::pair<std::string, bool>>;

/// The cells that an aggregate reads.
struct Inputs {
  std::string value;
  std::string position;  ///< Of the element in a list.
};

class Translator {
 public:
  Translator(Surroundings& surroundings, const Query& query);

  /// The solutions of the query, with its columns. They are sorted only if `keeps_order`.
  Rows select(Query query, const Frame& frame = {}, bool keeps_order = false);
  /// These two give triples, as `s`, `p` and `o`.
  Rows constructed(Query query);
  Rows described(Query query);
  /// The Python that tells whether the query has a solution.
  std::string test(Query query);

  /// A relation that can be scanned several times, and has the same rows each time.
  Relation shareable(const Rows& rows);
  Builder& builder() { return builder_; }

 private:
  Buckets& buckets() { return around_.script.buckets(); }

  // patterns/groups.cpp
  Rows group(const Group& pattern, const Frame& frame);
  Rows start(const Frame& frame);
  void add(Rows& rows, const Element& element, const Frame& frame);
  std::vector<Element> in_order(const Group& pattern, const Rows& rows);
  Rows either(const std::vector<Rows>& branches);
  Rows listed(const Values& values);
  Rows read(const Read& table);
  void join(Rows& left, Rows right);
  void join_by_cases(Rows& left, const Rows& right, const std::string& doubtful);

  // patterns/bindings.cpp
  Cell evaluate(Rows& rows, Expression expression, const Frame& frame);
  Cell draw(Rows& rows, const Call& call, const Frame& frame);
  void bind(Rows& rows, const std::string& name, Cell value);
  /// Binds a cell of our own, unless the expression is a variable.
  std::string name_of(Rows& rows, const Expression& value, const char* stem, const Frame& frame);
  void filter(Rows& rows, const Expression& condition, const Frame& frame);
  void refuse_if(Rows& rows, const Expression& condition, const std::string& message);

  // patterns/triples.cpp
  Rows data(const std::string& predicate, const Frame& frame);
  Rows match(const Triple& triple, const Frame& frame);
  Rows in_graph(const Graph& graph, const Frame& frame);
  Rows graph_names();

  // patterns/paths.cpp
  void follow(Rows& rows, const Triple& triple, const Frame& frame);
  Rows nodes(const std::string& name, const Frame& frame);
  Rows advanced(Rows rows, const Relation& steps);
  Relation closure(const Rows& first, const Relation& steps);

  // patterns/correlation.cpp
  [[nodiscard]] bool is_independent(const Group& pattern, const Names& given) const;
  [[nodiscard]] Frame narrowed(const Frame& frame, const Group& pattern) const;
  bool attach_directly(Rows& rows, Join kind, const Group& pattern, const Frame& frame);
  void optional(Rows& rows, const Group& pattern, const Frame& frame);
  void minus(Rows& rows, const Group& pattern, const Frame& frame);
  /// With `Join::Left`, it keeps every row, and gives the cell that is bound where there is a
  /// match.
  std::string exists(Rows& rows, Join kind, const Group& pattern, const Frame& frame);

  // queries/modifiers.cpp
  SortCells sort_cells(Rows& rows, const std::vector<SortKey>& keys, const Frame& frame);
  std::string numbered(Rows& rows, const char* function, const Columns& partition,
                       const SortCells& order);
  void slice(Rows& rows, const Query& query, const SortCells& order, bool keeps_order);

  // queries/aggregates.cpp
  void aggregate(Rows& rows, Query& query, const Frame& frame);
  Inputs inputs_of(Rows& rows, const Aggregate& function, const Columns& partition,
                   const SortCells& order, const Frame& frame);
  SortCells ranked_cells(Rows& rows, const std::vector<SortKey>& keys, const Frame& frame);

  // queries/windows.cpp
  std::string window(Rows& rows, const Window& window, const Columns& row);
  SortCells tie_breakers(Rows& rows, const Columns& row);
  Cell over_distances(Rows& rows, const Window& window, const Inputs& inputs,
                      const Columns& partition);

  Surroundings& around_;
  Builder builder_;
  NameSupply variables_;
  Dataset dataset_;
};

/// `PARTITION BY ... ORDER BY ...`, of cells that are columns.
std::string window_text(const Rows& rows, const Columns& partition, const SortCells& order);

/// The names of the rows' keys.
Columns keys_of(const Rows& rows);

/// Lets a column stand for a term of a pattern: it binds a variable, or must equal it.
void place(Rows& rows, const Term& term, const Cell& cell);

}  // namespace sparqal::emit::spark
