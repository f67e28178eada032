#include "emit/sparql/tune/strategies/whole_patterns.hpp"

#include "compiler/syntax/make.hpp"

namespace sparqal::emit {
namespace {

bool is_edge(const Triple& triple) {
  return triple.subject.is_variable() && triple.object.is_variable() && triple.path.is_step() &&
         triple.path.step.is(Term::Kind::Iri);
}

/// The triple of `SELECT … { ?from :edge ?to } GROUP BY ?from`, or null.
const Triple* grouped_edge(const Query& query) {
  const Triple* edge = sole<Triple>(query.where);
  const bool has_all_groups = query.having.empty() && !query.is_sliced() && !query.values;
  return edge != nullptr && is_edge(*edge) && has_all_groups && query.group_by.size() == 1 &&
                 group_variables(query) == Columns{edge->subject.text}
             ? edge
             : nullptr;
}

/// The pattern and dataset, with the variables numbered in the order of their first mention.
std::pair<Query, Renaming> numbered(const Query& rows) {
  Query pattern{.dataset = rows.dataset, .where = rows.where};
  Renaming numbers;
  each<Term>(pattern, [&](const Term& term) {
    if (term.is_variable()) numbers.try_emplace(term.text, std::to_string(numbers.size()));
  });
  rename(pattern, numbers);
  return {std::move(pattern), std::move(numbers)};
}

}  // namespace

bool may_be_fetched_whole(const Group& pattern, const Target& target) {
  // Their properties are functions, which may match nothing unless their arguments are given.
  std::vector<std::string_view> extensions{"http://jena.apache.org/", "http://jena.hpl.hp.com/",
                                           "http://www.openlinksw.com/", "bif:"};
  std::ranges::copy(target.distrusts.extensions, std::back_inserter(extensions));
  const auto needs_keys = [&](const Path& path) {
    const auto starts = [&](std::string_view start) { return path.step.text.starts_with(start); };
    return path.kind == Path::Kind::ZeroOrOne || path.kind == Path::Kind::ZeroOrMore ||
           path.kind == Path::Kind::OneOrMore || std::ranges::any_of(extensions, starts);
  };
  return !contains<Element>(pattern, kIs<Query, Service>) && !contains<Exists>(pattern) &&
         !contains<Path>(pattern, needs_keys);
}

WholePatterns::WholePatterns(const Block& block) : has_branch_(contains<Branch>(block)) {
  each<Group>(block, [&](const Group& group) {
    const std::vector<Element>& elements = group.elements;
    if (std::ranges::count_if(elements, kIs<Triple>) != 1 || !contains<Read>(group)) return;
    const Triple& triple = *as<Triple>(*std::ranges::find_if(elements, kIs<Triple>));
    if (is_edge(triple)) predicates_.insert(triple.path.step.text);
  });
}

void WholePatterns::add(const Query& rows, const std::string& table) {
  // With no branch, every statement has run before any that follows it.
  if (has_branch_) return;
  auto [pattern, numbers] = numbered(rows);
  Renaming columns;
  for (const std::string& column : columns_of(rows)) {
    if (numbers.contains(column)) columns[numbers[column]] = column;
  }
  held_.push_back({std::move(pattern), table, std::move(columns)});
}

std::optional<Read> WholePatterns::find(const Query& rows) const {
  auto [pattern, numbers] = numbered(rows);
  const Columns wanted = columns_of(rows);
  for (const Held& held : held_) {
    if (held.pattern != pattern) continue;
    Read found{held.table};
    for (const std::string& name : wanted) {
      if (const auto column = held.columns.find(numbers[name]); column != held.columns.end())
        found.bindings.push_back({column->second, variable(name)});
    }
    if (found.bindings.size() == wanted.size()) return found;
  }
  return std::nullopt;
}

bool WholePatterns::sums_up_edges(const Query& query) const {
  const Triple* edge = grouped_edge(query);
  return edge != nullptr && predicates_.contains(edge->path.step.text);
}

}  // namespace sparqal::emit
