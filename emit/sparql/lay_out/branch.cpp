
#include "compiler/syntax/make.hpp"
#include "emit/sparql/stages.hpp"

namespace sparqal::emit {
namespace {

/// Passes ask for a resource, no blank node, an IRI, a number or a string.
Expression breaks(const Term& term, Kinds kinds) {
  if (kinds == kResource) return built_in("isLiteral", term);
  if (kinds == (kIri | kLiteral)) return built_in("isBlank", term);
  if ((kinds & kIri) != 0) return operation("!", built_in("isIRI", term));
  // NaN is the one number that is not equal to itself, and it has no place in an order.
  const Expression holds =
      (kinds & kNumber) != 0
          ? operation("&&", built_in("isNumeric", term), operation("=", term, term))
          : operation("&&", built_in("isLiteral", term),
                      operation("=", built_in("DATATYPE", term), iri(xsd("string"))));
  return operation("!", holds);
}

/// Looks for a triple that is not as assumed.
Ask assumptions_hold(const Assumptions& assumptions) {
  const Term subject = variable("s");
  const Term object = variable("o");
  std::vector<Group> exceptions;
  for (const auto& [origin, kinds] : assumptions) {
    Group pattern = group_of(triple(subject, iri(origin.predicate), object));
    if (!origin.graph.empty()) pattern = group_of(Graph{iri(origin.graph), std::move(pattern)});
    append(pattern, Filter{breaks(origin.is_subject ? subject : object, kinds)});
    exceptions.push_back(std::move(pattern));
  }
  return {ask(union_of(std::move(exceptions))), false};
}

}  // namespace

void add_general_branch(Algebra& algebra, SparqlContext& context, Algebra general,
                        Layouts general_layouts) {
  const Span span = algebra.body.front().span;
  Branch branch{assumptions_hold(context.assumed), std::move(algebra.body),
                std::move(general.body)};
  algebra.body = {{std::move(branch), span}};
  context.general_branch_layouts = std::move(general_layouts);
}

}  // namespace sparqal::emit
