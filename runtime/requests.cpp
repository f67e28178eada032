#include "runtime/requests.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "runtime/formats/n_triples.hpp"
#include "runtime/formats/terms.hpp"

namespace sparqal::runtime {
namespace {

bool has_scheme(std::string_view iri) {
  const std::size_t end = iri.find_first_of(":/?#");
  // Jena takes `<_:x>` for a blank node.
  return end != std::string_view::npos && iri[end] == ':' &&
         std::isalpha(static_cast<unsigned char>(iri[0])) != 0;
}

bool has_dot_segment(std::string_view iri) {
  if (iri.find("/.") == std::string_view::npos) return false;
  const std::string path = std::string(iri.substr(0, iri.find_first_of("?#"))) + '/';
  return path.find("/./") != std::string::npos || path.find("/../") != std::string::npos;
}

/// SPARQL decodes escapes before it parses, so none can make a character safe. Where a store does
/// otherwise, it gets all but those that would end the IRI if it did not.
bool can_be_written(std::string_view iri, const StoreTraits& store) {
  static constexpr ByteSet kEndsIri(">\\", ' ');
  if (store.drops_dot_segments && has_dot_segment(iri)) return false;
  // The store would resolve a relative one, and then find nothing.
  return has_scheme(iri) && !(store.reads_escapes_in_iris ? kEndsIri : kNotInIri).occurs_in(iri);
}

bool can_be_written(const Cell& cell, const StoreTraits& store) {
  if (const std::optional<TripleParts> parts = as_triple(cell)) {
    return std::ranges::all_of(
        *parts, [&](const OwnedCell& part) { return can_be_written(part.cell(), store); });
  }
  if (cell.kind == Cell::Kind::Iri) return can_be_written(cell.text, store);
  if (!cell.datatype.empty()) return can_be_written(cell.datatype, store);
  return std::ranges::all_of(cell.language,
                             [](unsigned char c) { return std::isalnum(c) != 0 || c == '-'; });
}

[[noreturn]] void refuse_term(const Cell& cell) {
  throw RunError(RunError::Cause::Input,
                 fmt::format("the store gave {}, which is no valid term and cannot be sent back",
                             turtle_term(cell)),
                 "filter it out, or use `--strategy updates`");
}

/// Whether every parser takes the IRI, as far as a glance can tell.
bool is_surely_valid(std::string_view iri) {
  static constexpr ByteSet kInPlainIri(
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._~/#");
  return (iri.starts_with("http://") || iri.starts_with("https://")) &&
         kInPlainIri.covers(iri.substr(iri.find(':') + 1)) && iri.find('#') == iri.rfind('#');
}

bool is_surely_valid(const Cell& cell) {
  if (cell.kind == Cell::Kind::Iri) return is_surely_valid(cell.text);
  return cell.language.empty() && (cell.datatype.empty() || is_surely_valid(cell.datatype));
}

/// The term inside a string, where no character of it is syntax: `<` and the IRI; or `@` and the
/// language, or `^` and the datatype, and then a NUL and the text.
void append_quoted_term(std::string& out, const Cell& cell) {
  std::string text;
  if (cell.kind == Cell::Kind::Iri) text = "<";
  else if (!cell.language.empty()) text.append("@").append(cell.language) += '\0';
  else text.append("^").append(cell.datatype) += '\0';
  append_in_quotes(out, text.append(cell.text));
  out += "^^<urn:sparqal:term>";
}

void append_checked_term(std::string& out, const Cell& cell, const StoreTraits& store) {
  if (store.takes_quoted_terms && !is_surely_valid(cell)) return append_quoted_term(out, cell);
  if (!can_be_written(cell, store)) refuse_term(cell);
  append_term(out, cell, {});
}

void append_values(std::string& out, const Rows& rows, const std::string& name,
                   const StoreTraits& store, const Watchdog& watchdog) {
  rows.for_each(watchdog, [&](Row row) {
    out += row.empty() ? "(UNDEF" : "(";
    for (std::size_t i = 0; i < row.size(); ++i) {
      refuse_blank_node(row[i], name, rows.columns()[i]);
      if (i > 0) out += ' ';
      if (row[i].kind == Cell::Kind::Unbound) out += "UNDEF";
      else append_checked_term(out, row[i], store);
    }
    out += ")\n";
  });
}

QueryText between(std::string before, QueryText query, std::string after) {
  query.emplace(query.begin(), std::move(before));
  query.emplace_back(std::move(after));
  return query;
}

}  // namespace

std::string checked_term(const Cell& cell) {
  std::string text;
  append_checked_term(text, cell, {});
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
                   const StoreTraits& store, const Watchdog& watchdog) {
  std::string text = prologue;
  for (const auto& part : query) {
    if (const auto* hole = std::get_if<Hole>(&part))
      append_values(text, *with_columns(tables.get(hole->table), hole->columns), hole->table, store,
                    watchdog);
    else text += std::get<std::string>(part);
  }
  return text;
}

QueryText page(QueryText query, std::size_t offset, std::size_t size) {
  query.emplace_back(fmt::format("OFFSET {} LIMIT {}", offset, size));
  return query;
}

QueryText nested(QueryText query, const Columns& columns) {
  return between(fmt::format("SELECT ?{} WHERE {{\n", fmt::join(columns, " ?")), std::move(query),
                 "}\n");
}

QueryText marked(QueryText query, const Columns& columns) {
  return between(fmt::format("SELECT ?{} ?sparqal_end WHERE {{ {{\n", fmt::join(columns, " ?")),
                 std::move(query), "} UNION { BIND(1 AS ?sparqal_end) } }");
}

QueryText count_up_to(QueryText query, std::size_t limit) {
  return between("SELECT (COUNT(*) AS ?sparqal_rows) WHERE {\n", std::move(query),
                 fmt::format("LIMIT {} }}", limit));
}

std::string part(const Parts& parts, const std::string& bits) {
  std::string cells;
  for (const std::string& name : parts.variables)
    cells += fmt::format(R"(, " ", COALESCE(STR(?{}), ""))", name);
  constexpr std::size_t kBitsPerDigit = 4;
  std::string digits;
  for (std::size_t at = 0; at < bits.size(); at += kBitsPerDigit) {
    const std::string known = bits.substr(at, kBitsPerDigit);
    const std::size_t count = 1U << (kBitsPerDigit - known.size());
    const std::string_view fitting =
        std::string_view("0123456789abcdef").substr(std::stoul(known, nullptr, 2) * count, count);
    digits += fmt::format("[{}]", fitting);
  }
  return fmt::format(R"({} FILTER REGEX(MD5(CONCAT(""{})), "^{}") }})", parts.operation, cells,
                     digits);
}

std::string row_template(const Insert& insert) {
  std::string triples;
  for (std::size_t i = 0; i < insert.cells.size(); ++i) {
    const auto& [predicate, value] = insert.cells[i];
    triples += fmt::format("_:row {} {} . ", predicate,
                           value.starts_with('?') ? fmt::format("?{}", i) : value);
  }
  return fmt::format("INSERT {{ GRAPH {} {{ {}}} }} WHERE {{}}", insert.graph, triples);
}

std::string triples_of(const std::string& graph) {
  return fmt::format("SELECT ?s ?p ?o WHERE {{ GRAPH {} {{ ?s ?p ?o }} }}",
                     checked_term({Cell::Kind::Iri, graph}));
}

std::string line_of(Row triple, const StoreTraits& store) {
  std::string line;
  for (const Cell& cell : triple) {
    append_checked_term(line, cell, store);
    line += ' ';
  }
  return std::move(line += ".\n");
}

std::string insert_data(const std::string& graph, const std::string& lines) {
  return fmt::format("INSERT DATA {{ GRAPH {} {{\n{}}} }}", checked_term({Cell::Kind::Iri, graph}),
                     lines);
}

std::string insert_with_new_nodes(const std::string& graph, const std::string& lines) {
  return fmt::format("INSERT {{ GRAPH {} {{\n{}}} }} WHERE {{}}",
                     checked_term({Cell::Kind::Iri, graph}), lines);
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
