#include "emit/spark/sql/rows.hpp"

#include <fmt/format.h>

#include "emit/print/text.hpp"
#include "emit/spark/sql/text.hpp"

namespace sparqal::emit::spark {
namespace {

/// `head a, b`, or with each item on a line of its own.
std::string listed(const std::string& head, const std::vector<std::string>& items) {
  const std::string line = head + " " + joined(items, ", ");
  return line.size() <= kLineWidth + 8 || items.size() == 1
             ? line
             : head + "\n" + indented(joined(items, ",\n"));
}

std::string all_hold(const std::string& head, const std::vector<Cell>& tests) {
  if (tests.size() == 1) return head + " " + tests[0].sql;
  std::vector<std::string> parts;
  parts.reserve(tests.size());
  for (const Cell& test : tests) parts.push_back(operand(test, Binding::And));
  const std::string line = head + " " + joined(parts, " AND ");
  return line.size() <= kLineWidth + 8 ? line : head + " " + joined(parts, "\n  AND ");
}

bool aggregates(const std::string& sql) {
  return !common(calls_in(sql),
                 {"COUNT", "SUM", "AVG", "MIN", "MAX", "MIN_BY", "MAX_BY", "collect_list"})
              .empty();
}

/// Whether the SELECT would only repeat its one source.
bool is_copy(const Rows& rows, const SelectList& list) {
  if (!rows.is_scan() || !rows.scanned->is_whole || list.size() != rows.scanned->columns.size())
    return false;
  return std::ranges::all_of(list, [&](const auto& item) {
    const auto& [name, cell] = item;
    return cell.binding == Binding::Column && cell.sql.ends_with("." + sql_name(name));
  });
}

void collect(const Parts& parts, Parts& ordered) {
  for (const auto& part : parts) {
    if (has(ordered, part)) continue;
    collect(part->uses, ordered);
    ordered.push_back(part);
  }
}

std::string with_parts(const Parts& parts, const std::string& select) {
  Parts ordered;
  collect(parts, ordered);
  std::vector<std::string> clauses;
  for (const auto& part : ordered)
    clauses.push_back(fmt::format("{} AS (\n{}\n)", part->name, indented(part->sql)));
  return clauses.empty() ? select : "WITH " + joined(clauses, ", ") + "\n" + select;
}

}  // namespace

Cell Rows::operator[](const std::string& name) const {
  const auto found = cells.find(name);
  return found == cells.end() ? no_cell() : found->second;
}

Columns Rows::names() const {
  Columns all;
  for (const auto& entry : cells) all.push_back(entry.first);
  return all;
}

std::string select_text(const Rows& rows, const SelectList& list) {
  std::vector<std::string> items;
  for (const auto& [name, cell] : list) {
    const bool has_the_name =
        cell.binding == Binding::Column && cell.sql.ends_with("." + sql_name(name));
    items.push_back(has_the_name ? cell.sql : cell.sql + " AS " + sql_name(name));
  }
  if (items.empty()) items.emplace_back("TRUE AS present");

  std::vector<std::string> lines{listed(rows.is_distinct ? "SELECT DISTINCT" : "SELECT", items)};
  if (!rows.sources.empty()) lines.push_back("FROM " + joined(rows.sources, "\n"));
  if (!rows.conditions.empty()) lines.push_back(all_hold("WHERE", rows.conditions));
  if (rows.groups && !rows.groups->empty()) lines.push_back(listed("GROUP BY", *rows.groups));
  std::vector<Cell> having = rows.having;
  // SQL has no other way to say that all rows are one group.
  if (rows.groups && rows.groups->empty() && !aggregates(lines[0]))
    having.push_back(truth("COUNT(*) >= 0", Binding::Comparison));
  if (!having.empty()) lines.push_back(all_hold("HAVING", having));
  if (!rows.windows.empty()) lines.push_back(listed("WINDOW", rows.windows));
  if (!rows.ending.empty()) lines.push_back(rows.ending);
  return flowed(lines);
}

std::string statement_text(const Rows& rows, const SelectList& list) {
  if (!is_copy(rows, list)) return with_parts(rows.parts, select_text(rows, list));
  if (rows.parts.empty()) return "SELECT * FROM " + rows.scanned->name;
  return with_parts(rows.parts[0]->uses, rows.parts[0]->sql);
}

Relation relation_for(const std::vector<Rows>& branches) {
  Relation relation{.cost = 0};
  Names variables;
  for (const Rows& rows : branches) {
    relation.cost += rows.cost + (rows.is_open() ? 0 : kComputeOnce);
    for (const std::string& name : rows.names()) {
      relation.columns[name];
      if (is_variable(name)) variables.insert(name);
    }
  }
  NameSupply others(variables);
  for (auto& [name, column] : relation.columns) {
    column.name = is_variable(name)
                      ? name
                      : others.fresh((is_key(name) ? "for_" : "") + plain_name(name.substr(1)));
    for (const Rows& rows : branches) column.content.include(rows[name]);
  }
  return relation;
}

SelectList select_list(const Rows& rows, const Relation& relation) {
  SelectList list;
  for (const auto& [name, column] : relation.columns)
    list.emplace_back(column.name, converted(rows[name], column.content.type));
  return list;
}

Rows Builder::scan(const Relation& relation) {
  const std::string alias = *aliases_.insert(NameSupply(aliases_).fresh(relation.name)).first;
  Rows rows{.sources = {alias == relation.name ? alias : relation.name + " AS " + alias},
            .aliases = {alias},
            .parts = relation.parts,
            .cost = relation.cost,
            .scanned = std::make_shared<Relation>(relation)};
  for (const auto& [name, column] : relation.columns) {
    Cell& cell = rows.cells[name] = column_of(column.content, alias + "." + sql_name(column.name));
    if (relation.parts.empty()) cell.origin = {relation.name, column.name};
  }
  return rows;
}

Relation Builder::named(Relation relation, const std::string& stem, std::string sql, Parts uses) {
  relation.name = part_names_.fresh("_" + stem);
  relation.parts = {std::make_shared<Part>(Part{relation.name, std::move(sql), std::move(uses)})};
  return relation;
}

void Builder::release(const Rows& rows) {
  for (const std::string& alias : rows.aliases) aliases_.erase(alias);
}

Relation Builder::as_part(const Rows& rows, const std::string& stem) {
  if (!rows.is_scan()) return as_part(std::vector{rows}, stem);
  // Rows that only pick and rename columns need no part of their own.
  Relation picked = *rows.scanned;
  picked.columns.clear();
  Names used;
  for (const auto& [name, cell] : rows.cells) {
    Relation::Column& column = picked.columns[name] = {name, cell};
    if (cell.type == Type::None) continue;
    if (cell.binding != Binding::Column) return as_part(std::vector{rows}, stem);
    for (const auto& [own, source] : rows.scanned->columns) {
      if (cell.sql.ends_with("." + sql_name(source.name))) column.name = source.name;
    }
    used.insert(column.name);
  }
  picked.is_whole = picked.is_whole && used.size() == rows.scanned->columns.size() &&
                    used.size() == rows.cells.size();
  release(rows);
  return picked;
}

Relation Builder::as_part(const std::vector<Rows>& branches, const std::string& stem) {
  const Relation relation = relation_for(branches);
  std::vector<std::string> selects;
  Parts uses;
  for (const Rows& rows : branches) {
    const std::string select = select_text(rows, select_list(rows, relation));
    const bool needs_brackets =
        branches.size() > 1 && !(rows.ending.empty() && rows.windows.empty());
    selects.push_back(needs_brackets ? "(\n" + indented(select) + "\n)" : select);
    uses.insert(uses.end(), rows.parts.begin(), rows.parts.end());
    release(rows);
  }
  return named(relation, stem, joined(selects, "\nUNION ALL\n"), std::move(uses));
}

Relation Builder::as_part(const Columns& names, const std::vector<std::vector<Cell>>& constants) {
  Relation relation;
  std::vector<std::string> header;
  for (std::size_t i = 0; i < names.size(); ++i) {
    Relation::Column& column = relation.columns[names[i]] = {names[i]};
    for (const auto& row : constants) column.content.include(row[i]);
    header.push_back(sql_name(names[i]));
  }
  std::vector<std::string> lines;
  for (const auto& row : constants) {
    std::vector<std::string> cells;
    for (std::size_t i = 0; i < names.size(); ++i)
      cells.push_back(converted(row[i], relation.columns[names[i]].content.type).sql);
    lines.push_back("(" + (cells.empty() ? "TRUE" : joined(cells, ", ")) + ")");
  }
  return named(relation, "listed",
               fmt::format("{}\nAS listed({})", listed("SELECT * FROM VALUES", lines),
                           header.empty() ? "present" : joined(header, ", ")),
               {});
}

void Builder::seal(Rows& rows, const std::string& stem) {
  Rows sealed = scan(as_part(rows, stem));
  for (auto& [name, cell] : sealed.cells) {
    const Cell before = rows[name];
    static_cast<Content&>(cell) = before;
    if (before.binding == Binding::Constant) cell.as_double = before.as_double;
  }
  rows = std::move(sealed);
}

void Builder::settle(Rows& rows) {
  const Columns names = rows.names();
  if (rows.is_open()) settle(rows, {names.begin(), names.end()});
  else seal(rows, rows.groups ? "grouped" : "found");
}

void Builder::settle(Rows& rows, const Names& names) {
  if (rows.is_distinct || !rows.ending.empty() ||
      std::ranges::any_of(names, [&](const std::string& name) { return rows[name].is_costly; })) {
    seal(rows, "computed");
  }
}

void Builder::need_columns(Rows& rows, const Columns& names) {
  const auto is_computed = [&](const std::string& name) {
    return rows[name].binding != Binding::Column && rows[name].type != Type::None;
  };
  if (!rows.is_open() || std::ranges::any_of(names, is_computed)) seal(rows, "computed");
}

Rows Builder::projected(Rows rows, const Columns& names) {
  const auto is_kept = [&](const auto& entry) {
    return is_key(entry.first) || has(names, entry.first);
  };
  if (rows.is_distinct && !std::ranges::all_of(rows.cells, is_kept)) seal(rows);
  std::erase_if(rows.cells, std::not_fn(is_kept));
  return rows;
}

Rows Builder::distinct(Rows rows) {
  if (!rows.ending.empty()) seal(rows);
  for (auto& entry : rows.cells) entry.second = as_key(entry.second);
  rows.is_distinct = true;
  return rows;
}

}  // namespace sparqal::emit::spark
