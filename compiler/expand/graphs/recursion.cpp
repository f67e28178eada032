#include "compiler/expand/graphs/recursion.hpp"

#include <fmt/core.h>

#include "compiler/analysis/effects.hpp"

namespace sparqal {
namespace {

constexpr std::size_t kMostRecursiveBranches = 64;

[[noreturn]] void refuse_endless(Span span, const std::string& reason) {
  throw SourceError(Fault::NoFixpoint, span,
                    fmt::format("this recursion may have no fixpoint: {}", reason),
                    "bound it with `MAXRECURSION`, or write a `DO` loop");
}

template <class Node>
void refuse_reads(const Node& node, const Names& tables, const char* place) {
  each<Read>(node, [&](const Read& read) {
    if (tables.contains(read.table))
      refuse_endless(
          read.span,
          fmt::format("it reads its own graph, or one that depends on it, under {}", place));
  });
}

/// Only EXISTS, `&&` and `||` cannot turn false as the graph grows.
void refuse_negation(const Expression& condition, const Names& tables) {
  const auto* call = as<Call>(condition);
  if (call != nullptr && (call->name == "&&" || call->name == "||")) {
    for (const Expression& operand : call->arguments) refuse_negation(operand, tables);
  } else if (!is<Exists>(condition) || as<Exists>(condition)->negated) {
    refuse_reads(condition, tables, "a negation");
  }
}

/// The variables whose values the expression may give, if it gives no others but constants.
std::optional<Names> copied_by(const Expression& expression) {
  if (is<Term>(expression)) return mentioned(expression);
  const Call* call = as<Call>(expression);
  if (call == nullptr || !Names{"IF", "COALESCE", "LEAST", "GREATEST"}.contains(call->name))
    return std::nullopt;
  Names copied;
  for (std::size_t i = call->name == "IF" ? 1 : 0; i < call->arguments.size(); ++i) {
    std::optional<Names> part = copied_by(call->arguments[i]);
    if (!part) return std::nullopt;
    copied.merge(*part);
  }
  return copied;
}

/// Follows values from the graph's own triples through the computations of one branch.
void refuse_new_values(const Group& branch, const Query& body, const Names& tables) {
  each<Term>(body.constructed, [](const Term& term) {
    if (term.is(Term::Kind::Blank))
      refuse_endless(term.span, "this blank node is a new one in each round");
  });
  Names own;
  std::map<std::string, Span> made;
  const auto assign = [&](const Expression& value, const Term& target) {
    const std::optional<Names> copied = copied_by(value);
    const bool is_own =
        std::ranges::any_of(mentioned(value), [&](const auto& name) { return own.contains(name); });
    if (is_own) own.insert(target.text);
    if (!copied && (is_own || !is_deterministic(value, Shapes({}))))
      made.emplace(target.text, target.span);
    for (const std::string& name : copied.value_or(Names{})) {
      if (made.contains(name)) made.emplace(target.text, made.at(name));
    }
  };
  each<Element>(branch, [&](const Element& element) {
    if (is<Read>(element) && tables.contains(as<Read>(element)->table))
      own.merge(mentioned(element));
    if (const auto* bind = as<Bind>(element)) assign(bind->value, bind->target);
    if (!is<Query>(element)) return;
    for (const Selection& selection : as<Query>(element)->projection) {
      if (selection.value) assign(*selection.value, selection.target);
    }
  });
  for (const std::string& name : mentioned(body.constructed)) {
    if (made.contains(name))
      refuse_endless(made.at(name), "this `BIND` or `AS` can make new values in each round");
  }
}

}  // namespace

bool reads_one_of(const Group& pattern, const Names& tables) {
  return contains<Read>(pattern, [&](const Read& read) { return tables.contains(read.table); });
}

std::vector<Group> branches_of(const Group& body, const Names& tables) {
  std::vector<Group> branches{{}};
  for (const Element& element : body.elements) {
    std::vector<Group> parts;
    if (is<Group, Union>(element) && reads_one_of({{element}}, tables)) {
      for (const Group& inner :
           is<Union>(element) ? as<Union>(element)->branches : std::vector{*as<Group>(element)}) {
        std::ranges::move(branches_of(inner, tables), std::back_inserter(parts));
      }
    }
    if (body.elements.size() == 1 && !parts.empty()) return parts;
    if (parts.size() < 2 || parts.size() * branches.size() > kMostRecursiveBranches) {
      for (Group& branch : branches) branch.elements.push_back(element);
      continue;
    }
    for (const Group& start : std::exchange(branches, {})) {
      for (const Group& part : parts) branches.emplace_back(start).elements.push_back({part});
    }
  }
  return branches;
}

void need_fixpoint(const Query& body, const Names& tables) {
  each<Element>(body, [&](const Element& element) {
    if (is<Minus>(element)) refuse_reads(element, tables, "`MINUS`, a negation");
    if (is<Optional>(element)) refuse_reads(element, tables, "`OPTIONAL`, which hides a negation");
    if (is<Bind>(element)) refuse_reads(element, tables, "`BIND`");
    if (const auto* filter = as<Filter>(element)) refuse_negation(filter->condition, tables);
  });
  each<Query>(body, [&](const Query& query) {
    refuse_reads(query.projection, tables, "`AS`");
    if (is_grouped(query) || query.is_sliced() || contains<Window>(query.projection)) {
      refuse_reads(query, tables, "an aggregate or a `LIMIT`");
    }
  });
  for (const Group& branch : branches_of(body.where, tables)) {
    if (reads_one_of(branch, tables)) refuse_new_values(branch, body, tables);
  }
}

}  // namespace sparqal
