//     ?a :p ?b . ?b :q ?c FILTER(?a < ?c)     ==>     FILTER(?c > ?a) ?c ^:q ?b . ?a :p ?b
//
// A filter holds for its whole group. No pattern passes an OPTIONAL, a MINUS or a BIND.

#include "compiler/analysis/duplicates.hpp"
#include "tests/reword/rewordings.hpp"

namespace sparqal::reword {
namespace {

void shuffle(Group& group, Dice& dice) {
  std::vector<Element>& elements = group.elements;
  std::vector<Element> filters;
  std::ranges::copy_if(elements, std::back_inserter(filters), kIs<Filter>);
  std::erase_if(elements, kIs<Filter>);
  for (auto at = elements.begin(); at != elements.end();) {
    const auto end = std::find_if_not(at, elements.end(), is_joined);
    std::span<Element> joined(at, end);
    dice.shuffle(joined);
    at = std::find_if(end, elements.end(), is_joined);
  }
  for (Element& filter : filters) {
    const auto position = static_cast<std::ptrdiff_t>(dice.below(elements.size() + 1));
    elements.insert(elements.begin() + position, std::move(filter));
  }
}

/// A duration or a date must come first in arithmetic. `known` has what an operand may be.
bool may_be_time(const Expression& operand, const Variables& known) {
  return !value_of(operand, known).is(~kOtherLiteral);
}

/// What the call is named with its operands in reverse, if it has such a form.
std::optional<std::string> mirrored(const Call& call, const Variables& known) {
  static const Names kCommutative{"=", "!=", "&&", "||", "sameTerm"};
  static const Renaming kOpposites{{"<", ">"}, {">", "<"}, {"<=", ">="}, {">=", "<="}};
  if (kOpposites.contains(call.name)) return kOpposites.at(call.name);
  if (kCommutative.contains(call.name)) return call.name;
  if (call.arguments.size() != 2) return std::nullopt;
  const auto times = std::ranges::count_if(
      call.arguments, [&](const Expression& operand) { return may_be_time(operand, known); });
  if ((call.name == "+" && times < 2) || (call.name == "*" && times == 0)) return call.name;
  return std::nullopt;
}

/// What each variable of a query may be in any of its groups, or else as a column.
Variables anywhere_in(const Query& query, const Shapes& shapes) {
  Variables known;
  const auto include = [&](const auto& node) {
    for (const auto& [name, value] : shapes.of(node).variables) known[name].include(value);
  };
  each<Group>(query, include);
  each<Query>(query, include);
  each<GroupKey>(query, [&](const GroupKey& key) {
    if (key.alias) known[key.alias->text] = Value::of(kUnbound | kBound);
  });
  return known;
}

void invert(Triple& triple) {
  std::swap(triple.subject, triple.object);
  const Path path = triple.path;
  triple.path = path.kind == Path::Kind::Inverse
                    ? path.parts[0]
                    : Path{.kind = Path::Kind::Inverse, .parts = {path}};
}

}  // namespace

Offers shuffle_group(Draft& draft) {
  Offers offers;
  for (const Place& place : draft.groups()) {
    if (place.group->elements.size() > 1)
      offers.emplace_back([&draft, place] { shuffle(*place.group, draft.dice); });
  }
  return offers;
}

Offers shuffle_union(Draft& draft) {
  Offers offers;
  for (Query* query : draft.queries()) {
    each<Union>(*query, [&](Union& alternatives) {
      offers.emplace_back([&] { draft.dice.shuffle(alternatives.branches); });
    });
  }
  return offers;
}

Offers swap_operands(Draft& draft) {
  Offers offers;
  for (Query* query : draft.queries()) {
    const Variables known = anywhere_in(*query, draft.shapes);
    each<Call>(*query, [&](Call& call) {
      const std::optional<std::string> name = mirrored(call, known);
      if (!name) return;
      offers.emplace_back([&call, name = *name] {
        call.name = name;
        std::ranges::reverse(call.arguments);
      });
    });
  }
  return offers;
}

Offers invert_path(Draft& draft) {
  Offers offers;
  for (const Place& place : draft.groups()) {
    for (Element& element : place.group->elements) {
      Triple* triple = as<Triple>(element);
      if (triple != nullptr && mentioned(triple->path).empty())
        offers.emplace_back([triple] { invert(*triple); });
    }
  }
  return offers;
}

}  // namespace sparqal::reword
