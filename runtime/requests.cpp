#include "runtime/requests.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "runtime/formats/terms.hpp"
#include "runtime/formats/write.hpp"

namespace sparqal::runtime {
namespace {

/// SPARQL decodes escapes before it parses, so there is no safe way to write these.
void refuse_malformed(const Cell& cell) {
  const auto in_tag = [](unsigned char c) { return std::isalnum(c) != 0 || c == '-'; };
  if (!kNotInIri.occurs_in(cell.kind == Cell::Kind::Iri ? cell.text : cell.datatype) &&
      std::ranges::all_of(cell.language, in_tag)) {
    return;
  }
  throw RunError(RunError::Cause::Input,
                 fmt::format("the store gave {}, which is no valid term and cannot be sent back",
                             turtle_term(cell)),
                 "use `--strategy updates`");
}

void append_checked_term(std::string& out, const Cell& cell) {
  refuse_malformed(cell);
  append_term(out, cell, {});
}

void append_values(std::string& out, const Rows& rows, const std::string& name,
                   const Watchdog& watchdog) {
  rows.for_each(watchdog, [&](Row row) {
    out += row.empty() ? "(UNDEF" : "(";
    for (std::size_t i = 0; i < row.size(); ++i) {
      refuse_blank_node(row[i], name, rows.columns()[i]);
      if (i > 0) out += ' ';
      if (row[i].kind == Cell::Kind::Unbound) out += "UNDEF";
      else append_checked_term(out, row[i]);
    }
    out += ")\n";
  });
}

}  // namespace

std::string checked_term(const Cell& cell) {
  std::string text;
  append_checked_term(text, cell);
  return text;
}

namespace requests {

std::string prologue(const Plan& plan, const Prefixes& scratch, const std::string& run_namespace) {
  std::string text = plan.base.empty() ? "" : fmt::format("BASE <{}>\n", plan.base);
  for (const auto& [prefix, iri] : plan.prefixes)
    text += fmt::format("PREFIX {} <{}>\n", prefix, iri);
  for (const auto& [prefix, name] : scratch)
    text += fmt::format("PREFIX {} <{}{}>\n", prefix, run_namespace, name);
  return text;
}

std::string filled(const std::string& prologue, const QueryText& query, const Tables& tables,
                   const Watchdog& watchdog) {
  std::string text = prologue;
  for (const auto& part : query) {
    if (const auto* hole = std::get_if<Hole>(&part))
      append_values(text, *with_columns(tables.get(hole->table), hole->columns), hole->table,
                    watchdog);
    else text += std::get<std::string>(part);
  }
  return text;
}

QueryText page(QueryText query, std::size_t offset, std::size_t size) {
  query.emplace_back(fmt::format("OFFSET {} LIMIT {}", offset, size));
  return query;
}

std::string insert_rows(const Insert& insert, const SharedRows& rows, const Watchdog& watchdog) {
  Columns columns;
  for (const auto& [predicate, value] : insert.cells)
    columns.push_back(value.starts_with('?') ? value.substr(1) : "");
  std::string text = fmt::format("INSERT DATA {{ GRAPH {} {{\n", insert.graph);
  const std::size_t empty_size = text.size();
  std::size_t number = 0;
  with_plain_labels(with_columns(rows, columns))->for_each(watchdog, [&](Row row) {
    const std::string subject = fmt::format("_:r{} ", number++);
    for (std::size_t i = 0; i < row.size(); ++i) {
      const auto& [predicate, value] = insert.cells[i];
      const bool is_constant = columns[i].empty();
      if (!is_constant && row[i].kind == Cell::Kind::Unbound) continue;
      text.append(subject).append(predicate).append(" ");
      if (is_constant) text += value;
      else append_checked_term(text, row[i]);
      text += " .\n";
    }
  });
  return text.size() > empty_size ? std::move(text += "} }") : "";
}

std::string mark(const std::string& graph) {
  return fmt::format("INSERT DATA {{ GRAPH {0} {{ {0} {0} {0} }} }}",
                     checked_term({Cell::Kind::Iri, graph}));
}

std::string has_triples(const std::string& graph) {
  return fmt::format("ASK {{ GRAPH {} {{ ?s ?p ?o }} }}", checked_term({Cell::Kind::Iri, graph}));
}

std::string drop(const std::string& graph) {
  return "DROP SILENT GRAPH " + turtle_term({Cell::Kind::Iri, graph});
}

std::string list_scratch_graphs(const StoreTraits& store) {
  return fmt::format(
      R"(SELECT DISTINCT ?g WHERE {{ GRAPH ?g {{ {} }} FILTER(STRSTARTS(STR(?g), "urn:sparqal:run-")) }} ORDER BY ?g)",
      store.lists_graphs_unread ? "" : "?s ?p ?o");
}

std::string then(std::string first, const std::string& second) {
  return std::move(first.append(" ;\n").append(second));
}

}  // namespace requests

}  // namespace sparqal::runtime
