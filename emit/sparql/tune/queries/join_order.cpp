// Many stores join in the order written, so the joins are written in the order that reads the
// fewest rows, by the estimates of analysis/sizes:
//
//     ?s :next ?t  MINUS { ?t :line :C }  QVALUES(frontier)
//                                     ==>     QVALUES(frontier)  ?s :next ?t  MINUS { ?t :line :C }
//
// Joins commute. A pattern may also pass a MINUS, OPTIONAL or BIND if each variable that they share
// is certainly bound before it anyway. Groups that read no table keep the user's order, unless the
// store has counted their triples.

#include <fmt/core.h>

#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/analysis/sizes.hpp"
#include "emit/sparql/tune/passes.hpp"

namespace sparqal::emit {
namespace {

/// Jena runs some predicates as functions, which take their arguments from the triples before them.
bool is_of_a_function(const Term& term) {
  return term.is(Term::Kind::Iri) && (term.text.starts_with("http://jena.") ||
                                      term.text.starts_with("java:") || term.text == rdf("first"));
}

class JoinOrderer {
 public:
  JoinOrderer(const Algebra& algebra, SparqlContext& context)
      : context_(context),
        shapes_(algebra.body),
        sizes_(algebra, shapes_, context.options.statistics) {
    each<Loop>(algebra.body,
               [&](const Loop& loop) { changing_.merge(count_assignments(loop).tables()); });
  }

  void order(Statement& statement) {
    each_own_query(statement, [&](Query& query) {
      const Group before = query.where;
      written_ = chosen_ = 0;
      may_count_ = query.dataset.empty() && !contains<Term>(query, is_of_a_function) &&
                   !uses_extension(query, context_.sparql.target.distrusts);
      order(query.where, {});
      if (query.where == before) return;
      context_.changed(statement.span,
                       chosen_ < written_
                           ? fmt::format("the joins are reordered, to read {} rows, not {}",
                                         rounded(chosen_), rounded(written_))
                           : "the small side of a join comes first");
    });
  }

 private:
  void order(Group& group, const Size& given) {
    const bool is_counted = ask_for_counts(group, given);
    if (is_counted || contains<Read>(group)) order_elements(group.elements, given);
    Size one_row = given;
    for (Element& element : group.elements) {
      if (!is<Filter>(element)) order_inside(element, one_row);
      if (!is_joined(element)) continue;
      for (const std::string& name : shapes_.of(element).certain()) one_row.values[name] = 1;
    }
    for (Element& element : group.elements) {
      if (is<Filter>(element)) order_inside(element, one_row);
    }
  }

  /// Counts are worth a request where there is a choice between triples. A predicate with no
  /// triples may be a function of the store's, which needs its place.
  bool ask_for_counts(const Group& group, const Size& given) {
    const auto operands =
        std::ranges::count_if(group.elements, is_joined) + (given.values.empty() ? 0 : 1);
    if (!may_count_ || operands < 3 || std::ranges::count_if(group.elements, kIs<Triple>) < 2)
      return false;
    const std::set<Counted> wanted = counted_in(group);
    context_.wanted_counts.insert(wanted.begin(), wanted.end());
    const Statistics& known = context_.options.statistics;
    return !wanted.empty() && std::ranges::all_of(wanted, [&](const Counted& counted) {
      return known.contains(counted) && known.at(counted).triples > 0;
    });
  }

  void order_inside(Element& element, const Size& one_row) {
    if (is<Service>(element)) return;
    const bool could_count = std::exchange(may_count_, may_count_ && !is<Graph>(element));
    // A store evaluates these by themselves, with nothing bound.
    const Size given = is<Query, Minus>(element) ? Size{} : one_row;
    walk<Group>(element, [&](Group& inner) {
      order(inner, given);
      return false;
    });
    may_count_ = could_count;
  }

  void order_elements(std::vector<Element>& elements, const Size& given) {
    // SERVICE may take its address from a variable, which must be bound before it.
    if (contains<Service>(elements)) return;
    std::stable_partition(elements.begin(), elements.end(),
                          [](const Element& e) { return !is<Filter>(e); });
    const auto may_be_small = [&](const Element& element) {
      return is<Query, Values>(element) || shapes_.of(element).is_scalar() ||
             contains<Read>(element,
                            [&](const Read& read) { return changing_.contains(read.table); });
    };
    auto run_end = std::ranges::find_if_not(elements, is_joined);
    for (auto at = run_end; at != elements.end(); ++at) {
      if (!is_joined(*at) || !may_be_small(*at)) continue;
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

  void order_run(std::span<Element> run, const Size& given) {
    if (run.size() < 2) return;
    // A single row comes first, since it may be missing. On a tie, so does a table.
    const auto rest = std::stable_partition(run.begin(), run.end(), [&](const Element& element) {
      return shapes_.of(element).is_scalar();
    });
    std::vector<Operand> operands;
    const auto measure = [&](auto first, auto last) {
      operands.clear();
      for (; first != last; ++first) operands.push_back(sizes_.operand(*first));
      return std::span<const Operand>(operands);
    };
    const Size start = join_in_order(given, measure(run.begin(), rest));
    written_ += join_in_order(start, measure(rest, run.end())).work;
    std::stable_partition(rest, run.end(),
                          [](const Element& element) { return contains<Read>(element); });
    const JoinPlan plan = plan_joins(start, measure(rest, run.end()));
    chosen_ += plan.size.work;
    std::vector<Element> ordered;
    for (const std::size_t index : plan.order)
      ordered.push_back(std::move(rest[static_cast<std::ptrdiff_t>(index)]));
    std::ranges::move(ordered, rest);
  }

  SparqlContext& context_;
  Shapes shapes_;
  Sizes sizes_;
  Names changing_;
  bool may_count_ = false;  ///< The triples at hand are those of the default graph.
  double written_ = 0;
  double chosen_ = 0;
};

}  // namespace

void order_joins(Algebra& algebra, SparqlContext& context) {
  JoinOrderer orderer(algebra, context);
  each<Statement>(algebra.body, [&](Statement& statement) { orderer.order(statement); });
}

}  // namespace sparqal::emit
