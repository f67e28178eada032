// A given table is the procedure's first assignment, so a plan has its rows:
//
//     --table edges=FILE     ==>     LET edges = (SELECT ?from ?to { VALUES (?from ?to) { ... } });

#include <fmt/core.h>

#include <cctype>

#include "compiler/analysis/flow.hpp"
#include "compiler/check/check.hpp"
#include "compiler/parse/iri.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

/// The local part may have what an IRI may, as in `dbr:AC/DC`, but must start as a name does.
std::optional<std::string> expand_prefixed_name(const std::string& text, const Prefixes& prefixes) {
  const std::size_t colon = text.find(':');
  const auto found = prefixes.find(text.substr(0, colon));
  if (colon == std::string::npos || found == prefixes.end()) return std::nullopt;
  const auto first = static_cast<unsigned char>(text[colon + 1]);
  if (std::ispunct(first) != 0 && first != '_' && first != '%') return std::nullopt;
  std::string whole = found->second;
  for (std::size_t at = colon + 1; at < text.size(); ++at) {
    const bool is_escape =
        text[at] == '\\' && std::ispunct(static_cast<unsigned char>(text[at + 1])) != 0;
    whole += text[is_escape ? ++at : at];
  }
  return parsing::is_iri_reference(whole) ? std::optional(whole) : std::nullopt;
}

Values resolved(Values cells, const Prologue& known, Span span) {
  const std::string string_type = xsd("string");
  each<Term>(cells, [&](Term& term) {
    term.span = span;
    if (term.is(Term::Kind::Iri)) {
      term.text = parsing::resolve_iri(term.text, known.base);
    } else if (term.qualifier == string_type) {
      term.qualifier.clear();
    } else if (term.is(Term::Kind::Literal) && term.qualifier.empty()) {
      if (auto whole = expand_prefixed_name(term.text, known.prefixes))
        term = {Term::Kind::Iri, std::move(*whole), "", span};
    }
  });
  return cells;
}

/// Where the procedure first uses the rows that it starts with, if it does.
std::optional<Span> first_use(Block& body, const std::string& table) {
  body.insert(body.begin(), {Assign{table}});
  std::optional<Span> found;
  for (const Use& use : trace_flow(body)) {
    if (use.table != table || !has(use.from, as<Assign>(body.front()))) continue;
    if (use.read != nullptr) found = use.read->span;
    else found = use.from.back()->query.span;
    break;
  }
  body.erase(body.begin());
  return found;
}

Diagnostic never_read(const std::string& table, const Block& body) {
  const Names read = count_reads(body).tables();
  return {Fault::LikelyMistake,
          {.offset = std::string::npos},
          fmt::format("the rows of `--table {}` are never read", table),
          count_assignments(body)[table] > 0
              ? fmt::format("the source assigns `{}` before it reads it", table)
              : did_you_mean(table, {read.begin(), read.end()},
                             fmt::format("read them with `QVALUES({})`", table))};
}

}  // namespace

void assign_given_tables(Procedure& procedure, const Options& options,
                         std::vector<Diagnostic>& warnings) {
  Block& body = procedure.body;
  Prologue known = options.prologue;
  for (const auto& [prefix, iri] : procedure.prologue.prefixes) known.prefixes[prefix] = iri;
  for (const auto& [name, cells] : options.tables) {
    // The table has no place of its own in the source, so messages name that of its first use.
    const std::optional<Span> span = first_use(body, name);
    if (!span) {
      warnings.push_back(never_read(name, body));
      continue;
    }
    Columns columns;
    for (const Term& column : cells->variables) columns.push_back(column.text);
    // Passes copy and rewrite the first value of a variable that changes. A long one stays apart.
    std::string holder = name;
    if (is_long(*cells) && count_assignments(body)[name] > 0) {
      holder = table_names(body).fresh(name + "_given");
      body.insert(body.begin(), {Assign{name, copy_of(holder, columns)}, *span});
    }
    Query rows = select(columns, group_of(resolved(*cells, known, *span)));
    rows.span = *span;
    body.insert(body.begin(), {Assign{holder, std::move(rows)}, *span});
  }
}

}  // namespace sparqal
