#include "api/verify/variation.hpp"

#include <fmt/core.h>

#include "compiler/analysis/effects.hpp"
#include "compiler/syntax/operators.hpp"

namespace sparqal::api {
namespace {

using MaybeLicence = std::optional<Licence>;

/// By itself, whatever its operands do.
MaybeLicence own_licence(const Expression& expression) {
  return match(
      expression.node,
      [](const Call& call) -> MaybeLicence {
        // Fresh nodes differ only in their labels.
        if (!varies(call) || call.name == "BNODE") return std::nullopt;
        return Licence{call.name, call.span};
      },
      [](const Aggregate& aggregate) -> MaybeLicence {
        const bool shuffles = aggregate.name == "GROUP_CONCAT" && !is_ordered(aggregate);
        if (!shuffles && aggregate.name != "SAMPLE") return std::nullopt;
        return Licence{aggregate.name, aggregate.span, shuffles};
      },
      [](const Window& window) -> MaybeLicence {
        const Aggregate& function = window.function;
        if (has(Names{"SAMPLE", "ROW_NUMBER"}, function.name))
          return Licence{function.name, function.span};
        return window.counts_rows ? MaybeLicence({"ROWS", function.span}) : std::nullopt;
      },
      [](const auto& /*other*/) -> MaybeLicence { return std::nullopt; });
}

class VariationFinder {
 public:
  explicit VariationFinder(const Block& block) : block_(block), shapes_(block) {}

  Variation find() && {
    do {
      has_learnt_ = false;
      each<Bind>(block_, [&](const Bind& bind) { assign(bind.target, bind.value); });
      each<Selection>(block_, [&](const Selection& selection) {
        if (selection.value) assign(selection.target, *selection.value);
      });
    } while (has_learnt_);

    each<Filter>(block_, [&](const Filter& filter) { decide_rows_by(filter); });
    each<Fixpoint>(block_, [&](const Fixpoint& test) { decide_rows_by(test); });
    each<PathSearch>(block_, [&](const PathSearch& search) { decide_rows_by(search); });
    each<Group>(block_, [&](const Group& group) { look_at_joins(group); });
    each<Query>(block_, [&](const Query& query) { look_at(query); });
    return std::move(found_);
  }

 private:
  /// For any part of the tree to differ.
  template <class Root>
  [[nodiscard]] MaybeLicence licence_in(const Root& root) const {
    MaybeLicence licence;
    each<Expression>(root, [&](const Expression& part) {
      if (!licence) licence = own_licence(part);
    });
    for (const std::string& name : mentioned(root)) {
      if (const auto found = found_.values.find(name); !licence && found != found_.values.end())
        licence = found->second;
    }
    return licence;
  }

  void assign(const Term& target, const Expression& value) {
    MaybeLicence licence = licence_in(value);
    if (!licence) return;
    const Aggregate* aggregate = as<Aggregate>(value);
    const bool is_as_made = is<Term>(value) || (aggregate != nullptr && own_licence(value) &&
                                                !licence_in(aggregate->arguments));
    licence->only_shuffles &= is_as_made;
    const auto [entry, is_new] = found_.values.emplace(target.text, *licence);
    const bool is_wider = entry->second.only_shuffles && !licence->only_shuffles;
    if (is_wider) entry->second = *licence;
    has_learnt_ |= is_new || is_wider;
  }

  template <class Root>
  void decide_rows_by(const Root& root) {
    if (!found_.rows) found_.rows = licence_in(root);
  }

  void look_at_joins(const Group& group) {
    Names seen;
    for (const Element& element : group.elements) {
      const Minus* minus = as<Minus>(element);
      for (const auto& name : minus != nullptr ? in_scope(minus->pattern) : in_scope(element)) {
        if (!seen.insert(name).second) decide_rows_by(Expression{variable(name)});
      }
    }
  }

  void look_at(const Query& query) {
    decide_rows_by(query.group_by);
    decide_rows_by(query.having);
    if (query.distinct) decide_rows_by(query.projection);
    if (counts_distinct_rows(query)) decide_rows_by(query.where);
    if (query.is_sliced()) decide_rows_by(query.order_by);
    if (!found_.rows && query.reduced) found_.rows = {"REDUCED", query.span};
    if (!found_.rows && query.is_sliced() && !is_deterministic(query, shapes_))
      found_.rows = {query.limit ? "LIMIT" : "OFFSET",
                     query.limit.value_or(Term{.span = query.span}).span};

    for (const Triple& triple : query.constructed) {
      if (!triple.path.step.is(Term::Kind::Iri)) decide_rows_by(triple);
      else if (const MaybeLicence licence = licence_in(triple))
        found_.predicates.emplace(triple.path.step.text, *licence);
    }
  }

  const Block& block_;
  Shapes shapes_;
  Variation found_;
  bool has_learnt_ = false;
};

}  // namespace

std::string Licence::describe(const Source& source) const {
  return fmt::format("`{}` on line {}", construct, source.position(span).line);
}

Variation variation_of(const Block& procedure) { return VariationFinder(procedure).find(); }

std::optional<Licence> beyond_comparing(const Block& procedure) {
  MaybeLicence found;
  each<Service>(procedure, [&](const Service& service) { found = {"SERVICE", service.name.span}; });
  each<Call>(procedure, [&](const Call& call) {
    if (call.kind == Call::Kind::Custom && varies(call)) found = {"<" + call.name + ">", call.span};
  });
  each_query(procedure, [&](const Query& query) {
    if (query.form == Query::Form::Describe) found = {"DESCRIBE", query.span};
  });
  return found;
}

}  // namespace sparqal::api
