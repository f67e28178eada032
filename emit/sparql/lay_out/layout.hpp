#pragma once

#include <map>
#include <string>

#include "compiler/syntax/names.hpp"

namespace sparqal::emit {

/// How the rows of a table are stored. Each cell is one triple; layouts differ in its subject.
struct Layout {
  enum class Subject {
    RowNode,  ///< `[] tmp:a ?a ; tmp:b ?b`, which is right for any bag of rows.
    Column,   ///< `?a tmp:b ?b`
    Table,    ///< `tmp:table tmp:a ?a`
  };

  std::string name;  ///< Tables that are swapped share a layout, and so its name.
  /// The name is part of each predicate: `tmp:name.a`.
  bool has_own_predicates = false;
  Subject subject = Subject::RowNode;
  std::string subject_column;
  Columns cells;   ///< The other columns.
  Names optional;  ///< The cells that may be unbound.
  /// The only cell holds `tmp:unbound` where it is unbound, so that a row stays one triple.
  bool has_placeholder = false;

  std::string reason;  ///< Why it is this layout, for people.

  [[nodiscard]] Columns columns() const {
    Columns all = cells;
    if (subject == Subject::Column) all.insert(all.begin(), subject_column);
    return all;
  }

  /// Whether each row has a `tmp:row-of` triple, because some rows might have no other.
  [[nodiscard]] bool has_marker() const {
    return !has_placeholder && optional.size() == cells.size();
  }
};

/// By table. One that the runner holds has none.
using Layouts = std::map<std::string, Layout>;

}  // namespace sparqal::emit
