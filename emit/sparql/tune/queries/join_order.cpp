// Many stores join in the order written, so the small side is written first:
//
//     ?s :next ?t  MINUS { ?t :line :C }  QVALUES(frontier)
//                                     ==>     QVALUES(frontier)  ?s :next ?t  MINUS { ?t :line :C }
//
// Joins commute. A pattern may also pass a MINUS, OPTIONAL or BIND if each variable that they share
// is certainly bound before it anyway. Groups that read no table keep the user's order.

#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "emit/sparql/tune/passes.hpp"

namespace sparqal::emit {
namespace {

/// What to start with when nothing is bound. The lowest is best.
enum class Start { OneRow, Frontier, ComputedWhole, ChangingTable, Table, Data };

/// What to join next. The lowest is best.
enum class Next { OneRow, Check, Lookup, Connected, Unconnected };

class JoinOrderer {
 public:
  explicit JoinOrderer(const Algebra& algebra)
      : shapes_(algebra.body), frontiers_(algebra.frontiers) {
    each<Loop>(algebra.body,
               [&](const Loop& loop) { changing_.merge(count_assignments(loop).tables()); });
  }

  void order(Group& group, const Names& given) const {
    if (contains<Read>(group)) order_elements(group.elements, given);
    Names bound = given;
    for (Element& element : group.elements) {
      if (!is<Filter>(element)) order_inside(element, bound);
      if (is_joined(element)) bound.merge(shapes_.of(element).certain());
    }
    for (Element& element : group.elements) {
      if (is<Filter>(element)) order_inside(element, bound);
    }
  }

 private:
  void order_inside(Element& element, const Names& bound) const {
    if (is<Service>(element)) return;
    // A store evaluates these by themselves, with nothing bound.
    const Names given = is<Query, Minus>(element) ? Names{} : bound;
    walk<Group>(element, [&](Group& inner) {
      order(inner, given);
      return false;
    });
  }

  void order_elements(std::vector<Element>& elements, const Names& given) const {
    // SERVICE may take its address from a variable, which must be bound before it.
    if (contains<Service>(elements)) return;
    std::stable_partition(elements.begin(), elements.end(),
                          [](const Element& e) { return !is<Filter>(e); });
    auto run_end = std::ranges::find_if_not(elements, is_joined);
    for (auto at = run_end; at != elements.end(); ++at) {
      if (!is_joined(*at) || start_rank(*at) > Start::ChangingTable) continue;
      if (!may_pass(elements, run_end - elements.begin(), at - elements.begin())) continue;
      std::rotate(run_end++, at, at + 1);
    }
    order_run({elements.begin(), run_end}, given);
  }

  /// Whether the element at `from` may move up to `to`.
  [[nodiscard]] bool may_pass(const std::vector<Element>& elements, std::ptrdiff_t to,
                              std::ptrdiff_t from) const {
    const Columns brought = in_scope(elements[static_cast<std::size_t>(from)]);
    for (auto at = elements.begin() + to; at != elements.begin() + from; ++at) {
      if (is_joined(*at)) continue;
      if (!is_deterministic(Group{{*at}}, shapes_)) return false;
      Names shared = mentioned(*at);
      std::erase_if(shared, [&](const std::string& name) { return !has(brought, name); });
      if (!shapes_.unfiltered({elements.begin(), at}).binds(shared)) return false;
    }
    return true;
  }

  void order_run(std::span<Element> run, Names bound) const {
    struct Operand {
      Element element;
      Shape shape;
      Start start;
    };
    std::vector<Operand> left;
    for (Element& element : run)
      left.push_back({element, shapes_.of(element), start_rank(element)});
    for (Element& place : run) {
      const auto best = std::ranges::min_element(left, {}, [&](const Operand& operand) {
        const Next next = next_rank(operand.shape, bound);
        // What is computed whole costs the same wherever it is joined, so it keeps its place.
        const bool may_wait = next == Next::Connected && operand.start == Start::ComputedWhole;
        return std::pair(next, may_wait ? Start::Data : operand.start);
      });
      place = std::move(best->element);
      bound.merge(best->shape.certain());
      left.erase(best);
    }
  }

  [[nodiscard]] Start start_rank(const Element& element) const {
    const auto reads_one_of = [&](const Names& tables) {
      return contains<Read>(element, [&](const Read& read) { return tables.contains(read.table); });
    };
    if (shapes_.of(element).is_scalar()) return Start::OneRow;
    if (reads_one_of(frontiers_)) return Start::Frontier;
    if (is<Query, Values>(element)) return Start::ComputedWhole;
    if (reads_one_of(changing_)) return Start::ChangingTable;
    return contains<Read>(element) ? Start::Table : Start::Data;
  }

  static Next next_rank(const Shape& shape, const Names& bound) {
    if (shape.is_scalar()) return Next::OneRow;
    const auto is_bound = [&](const auto& entry) { return bound.contains(entry.first); };
    if (std::ranges::none_of(shape.variables, is_bound)) return Next::Unconnected;
    if (std::ranges::all_of(shape.variables, is_bound)) return Next::Check;
    return shape.has_key_within(bound) ? Next::Lookup : Next::Connected;
  }

  Shapes shapes_;
  const Names& frontiers_;
  Names changing_;
};

}  // namespace

void order_joins(Algebra& algebra, SparqlContext& context) {
  const JoinOrderer orderer(algebra);
  each<Statement>(algebra.body, [&](Statement& statement) {
    const auto order = [&](Query& query) {
      const Group before = query.where;
      orderer.order(query.where, {});
      if (query.where != before)
        context.changed(statement.span, "the small side of a join comes first");
    };
    if (Loop* loop = as<Loop>(statement)) return each_query(loop->until, order);
    each_query(statement, order);
  });
}

}  // namespace sparqal::emit
