#include "compiler/analysis/assumptions.hpp"

#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

/// Passes ask for a resource, no blank node, an IRI, a number or a string.
Expression breaks(const Term& term, Kinds kinds) {
  if (kinds == kResource) return built_in("isLiteral", term);
  if (kinds == (kIri | kLiteral)) return built_in("isBlank", term);
  // To some stores, a blank node is an IRI too.
  if (kinds == kIri)
    return operation("||", built_in("isBlank", term), operation("!", built_in("isIRI", term)));
  // NaN is the one number that is not equal to itself, and it has no place in an order.
  const Expression holds =
      (kinds & kNumber) != 0
          ? operation("&&", built_in("isNumeric", term), operation("=", term, term))
          : operation("&&", built_in("isLiteral", term),
                      operation("=", built_in("DATATYPE", term), iri(xsd("string"))));
  return operation("!", holds);
}

Group not_of(const Origin& origin, Kinds kinds, const char* subject, const char* object) {
  Group pattern = group_of(triple(variable(subject), iri(origin.predicate), variable(object)));
  if (!origin.graph.empty()) pattern = group_of(Graph{iri(origin.graph), std::move(pattern)});
  append(pattern, Filter{breaks(variable(origin.is_subject ? subject : object), kinds)});
  return pattern;
}

}  // namespace

Ask assumptions_hold(const Assumptions& assumptions) {
  std::vector<Group> exceptions;
  for (const auto& [origin, kinds] : assumptions) {
    if (kinds != kComparable) {
      exceptions.push_back(not_of(origin, kinds, "s", "o"));
      continue;
    }
    Query no_number = select({"o"}, not_of(origin, kNumber, "s", "o"));
    Query no_string = select({"o2"}, not_of(origin, kString, "s2", "o2"));
    no_number.limit = no_string.limit = integer(1);
    exceptions.push_back(group_of(std::move(no_number), std::move(no_string)));
  }
  return {ask(union_of(std::move(exceptions))), false};
}

}  // namespace sparqal
