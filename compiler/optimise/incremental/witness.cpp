#include "compiler/optimise/incremental/witness.hpp"

#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/effects.hpp"

namespace sparqal {
namespace {

/// A branch that copies a table, perhaps beside constants that tell it from the others.
struct Part {
  std::string table;
  Names variables;
  std::map<std::string, Term> tags;
};

std::optional<Part> part_of(const Group& branch, const Shapes& shapes) {
  const Read* rows = branch.elements.empty() ? nullptr : as<Read>(branch.elements[0]);
  if (rows == nullptr || rows->bindings.size() != shapes.columns(rows->table).size())
    return std::nullopt;
  Part part{rows->table, names_in_scope(branch)};
  for (const Element& element : std::span(branch.elements).subspan(1)) {
    const Term* tag = is<Bind>(element) ? as<Term>(as<Bind>(element)->value) : nullptr;
    if (tag == nullptr || tag->is_variable()) return std::nullopt;
    if (tag->qualifier.empty() || tag->qualifier == xsd("integer"))
      part.tags[as<Bind>(element)->target.text] = *tag;
  }
  return part;
}

bool are_apart(const Part& first, const Part& second) {
  return first.variables != second.variables ||
         std::ranges::any_of(first.tags, [&](const auto& tag) {
           const auto other = second.tags.find(tag.first);
           // Two spellings of an integer may be one term.
           return other != second.tags.end() && other->second != tag.second &&
                  (tag.second.qualifier.empty() ||
                   tag.second.text.size() + other->second.text.size() == 2);
         });
}

/// The assignment before the loop that gives the table its first rows, if there is one.
const Statement* start_of(const Site& site) {
  for (std::size_t i = site.loop_index; i-- > 0;) {
    if (count_assignments(site.block[i])[site.assign().table] > 0)
      return is<Assign>(site.block[i]) ? &site.block[i] : nullptr;
  }
  return nullptr;
}

}  // namespace

Names witnessed_tables(const Site& site, const Shapes& shapes) {
  const Query& query = site.assign().query;
  const Union* ways = sole<Union>(query.where);
  const Statement* start = start_of(site);
  const auto varies = [&](const Query& any) { return !is_deterministic(any, shapes); };
  if (!site.ends_at_its_fixpoint() || ways == nullptr || !is_row_wise(query) ||
      contains<Expression>(query.projection) ||
      names_in_scope(query.where) != names_in_scope(Element{query}) || start == nullptr)
    return {};
  std::vector<Part> parts;
  Names tables;
  for (const Group& branch : ways->branches) {
    const std::optional<Part> part = part_of(branch, shapes);
    if (!part ||
        !std::ranges::all_of(parts, [&](const Part& other) { return are_apart(*part, other); }))
      return {};
    parts.push_back(*part);
    tables.insert(part->table);
  }
  const Block& body = site.loop().body;
  if (reads_any(query, count_assignments(std::span(body).subspan(site.body_index + 1)))) return {};
  const Query& first = as<Assign>(*start)->query;
  const std::span since(start + 1, &site.block[site.loop_index]);
  const auto is_carried = [&](const std::string& table) {
    const auto at = std::ranges::find_if(
        body, [&](const Statement& statement) { return count_assignments(statement)[table] > 0; });
    return at == body.end() || reads(std::span(body.begin(), at + 1), table);
  };
  if (first == query && !reads_any(query, count_assignments(since)) &&
      std::ranges::all_of(tables, is_carried))
    return tables;

  // The source takes a second round even if the first gains nothing. That one must change nothing.
  if (!shapes.of(first).has_no_rows || contains<Query>(site.loop(), varies)) return {};
  for (std::size_t i = 0; i < body.size(); ++i) {
    for (const std::string& table : count_assignments(body[i]).tables()) {
      if (!tables.contains(table) && reads(std::span(body.data(), i + 1), table)) return {};
    }
  }
  return tables;
}

}  // namespace sparqal
