// A SELECT while it is being built. Patterns add to it for as long as that keeps their meaning;
// then it is *sealed*: it becomes a named part of the WITH clause, and a new SELECT reads that.
#pragma once

#include <memory>

#include "compiler/syntax/names.hpp"
#include "emit/spark/sql/cell.hpp"

namespace sparqal::emit::spark {

struct Part;
using Parts = std::vector<std::shared_ptr<const Part>>;

/// `name AS (sql)`
struct Part {
  std::string name;
  std::string sql;
  Parts uses;
};

/// What a FROM clause can name: a view, a stored table or a part.
struct Relation {
  struct Column {
    std::string name;
    Content content;
  };

  std::string name;
  std::map<std::string, Column> columns;  ///< By the name of the cell that each gives.
  Parts parts;                            ///< The part that it is, if it is one.
  int cost = 1;
  bool is_whole = true;  ///< `columns` has each of its columns once.
};

struct Rows {
  /// The first has no keyword, and the others start with that of their join. None is one row.
  std::vector<std::string> sources;
  Columns aliases;
  std::vector<Cell> conditions;
  /// A name that starts with `#` is the translation's own. One with `^` is that of a *key* of the
  /// row that a correlated pattern is matched for; its NULL is a value like any other.
  Cells cells;
  std::optional<std::vector<std::string>> groups;
  std::vector<Cell> having;
  std::vector<std::string> windows;
  bool is_distinct = false;
  std::string ending;  ///< ORDER BY, LIMIT and OFFSET.
  Parts parts;
  /// How much it costs to compute the rows once more, in scans.
  int cost = 0;
  /// The only source, if it is a relation.
  std::shared_ptr<const Relation> scanned;

  /// Whether a join or a condition can still be added.
  [[nodiscard]] bool is_open() const {
    return !groups && windows.empty() && !is_distinct && ending.empty();
  }
  /// Whether they are all the rows of one relation.
  [[nodiscard]] bool is_scan() const {
    return scanned && sources.size() == 1 && conditions.empty() && is_open();
  }
  [[nodiscard]] Cell operator[](const std::string& name) const;
  [[nodiscard]] Columns names() const;
};

/// The cost of rows that may be others the next time, or that take a shuffle.
inline constexpr int kComputeOnce = 100;

inline bool is_key(const std::string& name) { return name.starts_with('^'); }
inline bool is_variable(const std::string& name) { return !is_key(name) && !name.starts_with('#'); }

/// The name of each column of a SELECT, and its value.
using SelectList = std::vector<std::pair<std::string, Cell>>;

/// With no WITH clause.
std::string select_text(const Rows& rows, const SelectList& list);

/// A whole statement.
std::string statement_text(const Rows& rows, const SelectList& list);

/// Names the parts and aliases of a statement. A part's name starts with `_`, and no table's does.
class Builder {
 public:
  Rows scan(const Relation& relation);
  /// The part that computes the rows.
  Relation as_part(const Rows& rows, const std::string& stem);
  /// The same for the rows of all the branches.
  Relation as_part(const std::vector<Rows>& branches, const std::string& stem);
  /// The rows, which have one constant for each of the names.
  Relation as_part(const Columns& names, const std::vector<std::vector<Cell>>& constants);

  /// Lets other sources have the aliases of rows that no more is added to.
  void release(const Rows& rows);

  void seal(Rows& rows, const std::string& stem = "found");
  /// Seals the rows if that is needed to add a join.
  void settle(Rows& rows);
  /// Seals them if that is needed to read these cells.
  void settle(Rows& rows, const Names& names);

  /// Seals them unless these cells are columns.
  void need_columns(Rows& rows, const Columns& names);

  /// Only these cells, and the keys.
  Rows projected(Rows rows, const Columns& names);
  Rows distinct(Rows rows);

  /// A name for a cell of the translation's own.
  std::string fresh(const std::string& stem) { return "#" + cell_names_.fresh(stem); }

 private:
  Relation named(Relation relation, const std::string& stem, std::string sql, Parts uses);

  NameSupply part_names_;
  Names aliases_;
  NameSupply cell_names_;
};

/// A relation with a column for each cell of any of the branches, in a type that holds them all.
Relation relation_for(const std::vector<Rows>& branches);
SelectList select_list(const Rows& rows, const Relation& relation);

}  // namespace sparqal::emit::spark
