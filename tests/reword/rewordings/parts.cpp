//     ?a :p ?b . ?b :q ?c . ?c :r ?d
//         ==>     { SELECT ?a ?c { ?a :p ?b . ?b :q ?c } } ?c :r ?d
//         ==>     LET part = (SELECT ?a ?c { ?a :p ?b . ?b :q ?c });  ...  QVALUES(part) ?c :r ?d
//
// A part is a whole group, such as a branch of a UNION, or one or two of the patterns that a group
// joins. It must take nothing from around it, and it selects all that the rest mentions.

#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/rewrite/paths.hpp"
#include "tests/reword/rewordings.hpp"

namespace sparqal::reword {
namespace {

/// The elements from `first` up to `end`.
struct Part {
  Place place;
  std::ptrdiff_t first;
  std::ptrdiff_t end;

  [[nodiscard]] Group pattern() const {
    const auto start = place.group->elements.begin();
    return {{start + first, start + end}};
  }

  [[nodiscard]] Query as_query() const {
    const Group where = pattern();
    if (const Query* query = sole<Query>(where)) return *query;
    Columns columns = in_scope(where);
    const Names used = mentioned_outside(*place.whole, where);
    std::erase_if(columns, [&](const std::string& name) { return !used.contains(name); });
    return select(columns.empty() ? in_scope(where) : columns, where);
  }

  void replace_by(Element element) const {
    std::vector<Element>& elements = place.group->elements;
    elements.insert(elements.erase(elements.begin() + first, elements.begin() + end),
                    std::move(element));
  }
};

/// Nobody would store the product of two patterns.
bool are_linked(const Element& one, const Element& other) {
  return is_joined(one) && is_joined(other) && !common(in_scope(one), in_scope(other)).empty();
}

std::vector<Part> parts_of(Draft& draft) {
  std::vector<Part> parts;
  for (const Place& place : draft.groups()) {
    if (!place.scope.is_independent()) continue;
    const std::vector<Element>& elements = place.group->elements;
    const std::ptrdiff_t size = std::ssize(elements);
    if (place.stands_alone()) parts.push_back({place, 0, size});
    for (std::ptrdiff_t at = 0; at < size; ++at) {
      if (is_joined(elements[at]) && !is<Read>(elements[at])) parts.push_back({place, at, at + 1});
      if (at > 0 && are_linked(elements[at - 1], elements[at]))
        parts.push_back({place, at - 1, at + 1});
    }
  }
  // By itself, a repeated path may have a row for each pair of nodes.
  std::erase_if(parts, [&](const Part& part) {
    const Group pattern = part.pattern();
    return in_scope(pattern).empty() || contains<Path>(pattern, repeats) ||
           !is_deterministic(pattern, draft.shapes);
  });
  return parts;
}

void assign_before(Block& block, const Query* reader, const Assign& helper) {
  insert_before_each(block, [&](Statement& statement, Block& before) {
    each_own_query(statement, [&](const Query& query) {
      if (&query == reader) before.push_back({helper});
    });
  });
}

}  // namespace

Offers add_sub_select(Draft& draft) {
  Offers offers;
  for (const Part& part : parts_of(draft)) {
    if (const Group pattern = part.pattern(); sole<Query>(pattern) == nullptr)
      offers.emplace_back([part] { part.replace_by({part.as_query()}); });
  }
  return offers;
}

Offers add_helper(Draft& draft) {
  Offers offers;
  for (const Part& part : parts_of(draft)) {
    offers.emplace_back([part, &body = draft.procedure.body] {
      const Assign helper{table_names(body).fresh("part"), part.as_query()};
      part.replace_by({read(helper.table, columns_of(helper.query))});
      assign_before(body, part.place.whole, helper);
    });
  }
  return offers;
}

}  // namespace sparqal::reword
