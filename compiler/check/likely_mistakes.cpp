#include <fmt/core.h>

#include "compiler/analysis/disjoint_sets.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/analysis/shape/shape.hpp"
#include "compiler/check/check.hpp"
#include "compiler/check/regular_expressions.hpp"

namespace sparqal {
namespace {

/// A service may bind what its pattern does not mention. Wikidata's for labels binds only some
/// names.
bool may_be_bound_by(const Service& service, const std::string& name) {
  return service.name.text != "http://wikiba.se/ontology#label" || name.ends_with("Label") ||
         name.ends_with("Description");
}

class MistakeFinder {
 public:
  explicit MistakeFinder(const Block& block) : shapes_(block), reads_(count_reads(block)) {
    each<Statement>(block, [&](const Statement& statement) {
      if (const auto* assign = as<Assign>(statement)) look_at(*assign, statement.span);
      if (const auto* loop = as<Loop>(statement)) look_at(*loop);
    });
    walk<Statement>(block, [&](const Statement& statement) {
      if (const auto* loop = as<Loop>(statement)) {
        look_at_patterns(loop->until);
        look_at_patterns(loop->alternatives);
      }
      if (const auto* branch = as<Branch>(statement)) look_at_patterns(branch->condition);
      if (is<Loop, Branch>(statement)) return true;
      // The selectors of MAP join what has no column in common.
      const Assign* assign = as<Assign>(statement);
      if (assign == nullptr || !assign->mapping || assign->mapping->selectors.empty())
        look_at_patterns(statement);
      return false;
    });
    each<Return>(block, [&](const Return& result) {
      if (contains<Read>(result)) look_at_columns(result.query, "");
      else look_at_plain_query(result.query);
    });
    each<Call>(block, [&](const Call& call) {
      if (const std::optional<Diagnostic> fault = fault_in_regular_expression(call))
        mistakes.push_back(*fault);
    });
    std::ranges::stable_sort(mistakes, {},
                             [](const Diagnostic& found) { return found.span.offset; });
  }

  std::vector<Diagnostic> mistakes;

 private:
  void warn(Span span, std::string message, std::string hint) {
    mistakes.push_back({Fault::LikelyMistake, span, std::move(message), std::move(hint)});
  }

  template <class Node>
  void look_at_patterns(const Node& node) {
    each<Group>(node, [&](const Group& group) { look_for_product(group); });
    walk<Query>(node, [&](const Query& query) {
      if (contains<Read>(query)) look_at_filters(query);
      return false;
    });
  }

  void look_at(const Assign& assign, Span span) {
    if (assign.is_of_graph()) return;
    if (reads_[assign.table] == 0 && unread_.insert(assign.table).second) {
      warn({span.offset, 3, span.provenance}, fmt::format("`{}` is never read", assign.table),
           "read it with `QVALUES`, return it, or remove it");
    }
    look_at_columns(assign.query, assign.mode == Assign::Mode::Remove ? "" : assign.table);
    const auto is_own = [&](const std::string& name) {
      return has(shapes_.columns(assign.table), name);
    };
    if (assign.mode == Assign::Mode::Remove &&
        std::ranges::none_of(columns_of(assign.query), is_own)) {
      warn(assign.query.span,
           fmt::format("this has no column of `{}`, so it removes nothing", assign.table),
           "give a column the same name in both");
    }
  }

  void look_at(const Loop& loop) {
    const auto look_at_test = [&](const Fixpoint& test) {
      each<Read>(test, [&](const Read& compared) { look_at(loop, compared, test.others.empty()); });
    };
    each<Fixpoint>(loop.until, look_at_test);
    each<Fixpoint>(loop.alternatives, look_at_test);
  }

  void look_at(const Loop& loop, const Read& compared, bool is_alone) {
    const auto mints = [&](const Assign& assign) {
      const auto is_blank = [](const Term& term) { return term.is(Term::Kind::Blank); };
      return assign.table == compared.table &&
             (contains<Term>(assign.query.constructed, is_blank) ||
              contains<Call>(assign, [](const Call& call) { return call.name == "BNODE"; }));
    };
    if (count_assignments(loop)[compared.table] == 0) {
      warn(compared.span,
           fmt::format("the loop does not assign `{}`{}", compared.table,
                       is_alone ? ", so it ends after one round" : ""),
           "name the variable that the loop changes");
    } else if (contains<Assign>(loop, mints)) {
      warn(compared.span,
           fmt::format("`{}` gets new blank nodes each round, so it may never stay the same",
                       compared.table),
           "build an IRI from the row's own values");
    }
  }

  void look_at_plain_query(const Query& query) {
    look_at_columns(query, "");
    // Under EXISTS, the row that is tested binds variables too.
    walk<Element>(query.where, [&](const Element& element) {
      if (const Query* select = as<Query>(element)) look_at_columns(*select, "");
      return !is<Filter, Bind, Service>(element) && !contains<Exists>(element);
    });
  }

  /// `table` is the variable that the query is assigned to, if any.
  void look_at_columns(const Query& query, const std::string& table) {
    const auto is_served = [&](const std::string& name) {
      return contains<Service>(
          query, [&](const Service& called) { return may_be_bound_by(called, name); });
    };
    Columns known = in_scope(query.where);
    for (const std::string& name : group_variables(query)) known.push_back(name);
    if (query.values)
      each<Term>(query.values->variables, [&](const Term& name) { known.push_back(name.text); });
    for (const Selection& selection : query.projection) {
      const bool is_bound_elsewhere =
          !selection.value && !shapes_.table(table)[selection.target.text].is(kUnbound);
      const Expression value = selection.value.value_or(Expression{selection.target});
      walk<Expression>(value, [&](const Expression& part) {
        const std::string* name = variable_name(part);
        if (name != nullptr && !has(known, *name) && !is_bound_elsewhere && !is_served(*name) &&
            !is_placeholder(query)) {
          warn(as<Term>(part)->span, fmt::format("nothing binds `?{}`", *name),
               did_you_mean(*name, known));
          known.push_back(*name);
        }
        return !is<Exists>(part);
      });
      known.push_back(selection.target.text);
    }
  }

  void look_at_filters(const Query& query) {
    Mentions mentions = count_mentions(query);
    each<Filter>(query, [&](const Filter& filter) {
      walk<Expression>(filter, [&](const Expression& part) {
        const std::string* name = variable_name(part);
        if (name != nullptr && mentions[*name] == 1) {
          warn(as<Term>(part)->span, fmt::format("nothing binds `?{}`", *name),
               did_you_mean(*name, in_scope(query.where)));
        }
        return !is<Exists>(part);
      });
    });
  }

  /// `SELECT ?a { FILTER(false) }` only declares columns.
  [[nodiscard]] bool is_placeholder(const Query& query) const {
    return shapes_.of(query.where).has_no_rows;
  }

  void look_for_product(const Group& group) {
    if (std::ranges::count_if(group.elements, kIs<Read>) < 2) return;
    DisjointSets<std::string> linked;
    for (const Element& element : group.elements) {
      // Reads that a filter compares are joined on purpose.
      const Names names = mentioned(element);
      for (const std::string& name : names) linked.join(*names.begin(), name);
    }
    const Read* first = nullptr;
    for (const Element& element : group.elements) {
      const Read* read = as<Read>(element);
      if (read == nullptr || read->bindings.empty() || shapes_.table(read->table).is_scalar())
        continue;
      if (first == nullptr) first = read;
      if (linked.leader(first->bindings[0].variable.text) ==
          linked.leader(read->bindings[0].variable.text))
        continue;
      return warn(
          read->span,
          fmt::format("`{}` and `{}` have no column in common, so each row meets every other",
                      first->table, read->table),
          "if they should join, give a column the same name in both");
    }
  }

  Shapes shapes_;
  TableCounts reads_;
  Names unread_;
};

}  // namespace

std::vector<Diagnostic> find_likely_mistakes(const Block& block) {
  return MistakeFinder(block).mistakes;
}

}  // namespace sparqal
