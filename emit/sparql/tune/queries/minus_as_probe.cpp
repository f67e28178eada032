// MINUS computes its whole right side, in every round. After a frontier, which is small, it is
// cheaper to look each row up:
//
//     QVALUES(frontier) ?s :next ?t  MINUS { QVALUES(seen) }
//                                              ==>     ... FILTER NOT EXISTS { QVALUES(seen) }
//
// The two agree if the right side is a plain join, and the variables that it shares with the rest
// of the query are certainly bound on both sides, and there is at least one.

#include "compiler/analysis/flow.hpp"
#include "compiler/syntax/make.hpp"
#include "emit/sparql/tune/passes.hpp"

namespace sparqal::emit {
namespace {

bool is_plain_join(const Group& group) {
  return std::ranges::all_of(group.elements, [](const Element& element) {
    const Triple* triple = as<Triple>(element);
    return is<Read>(element) || (triple != nullptr && triple->path.is_step());
  });
}

bool may_probe(const Group& right, const Shape& left, Mentions& mentions, const Shapes& shapes) {
  Names shared;
  for (const auto& [name, count] : count_mentions(right)) {
    if (mentions[name] > count) shared.insert(name);
  }
  return is_plain_join(right) && !shared.empty() && left.binds(shared) &&
         shapes.of(right).binds(shared);
}

}  // namespace

void probe_instead_of_minus(Algebra& algebra, SparqlContext& context) {
  const Shapes shapes(algebra.body);
  const auto is_frontier = [&](const Read& read) { return algebra.frontiers.contains(read.table); };
  each<Statement>(algebra.body, [&](Statement& statement) {
    Assign* assign = as<Assign>(statement);
    if (assign == nullptr) return;
    Mentions mentions = count_mentions(*assign);
    each<Group>(*assign, [&](Group& group) {
      for (auto at = group.elements.begin(); at != group.elements.end(); ++at) {
        const std::span<const Element> left(group.elements.begin(), at);
        Minus* minus = as<Minus>(*at);
        if (minus == nullptr || !contains<Read>(left, is_frontier) ||
            !may_probe(minus->pattern, shapes.unfiltered(left), mentions, shapes)) {
          continue;
        }
        *at = {filter_not_exists(std::move(minus->pattern))};
        context.changed(statement.span,
                        "a `MINUS` looks up each row, and does not compute its right side");
      }
    });
  });
}

}  // namespace sparqal::emit
