// A decimal beside a double is turned into a double for every row. That is done here, once:
//
//     BIND(0.85 * ?rank AS ?part)     ==>     BIND(0.85e0 * ?rank AS ?part)
//
// Safe if the other operand is certainly a double.

#include "compiler/syntax/active_graph.hpp"
#include "emit/sparql/tune/passes.hpp"

namespace sparqal::emit {
namespace {

bool is_plain_decimal(const Term& term) {
  return term.qualifier == xsd("decimal") && term.text.size() > 1 && term.text.back() != '.' &&
         term.text.find_first_not_of("0123456789.") == std::string::npos;
}

bool promote_in(Bind& bind, const Variables& known) {
  bool changed = false;
  walk<Expression>(bind, [&](Expression& expression) {
    Call* call = as<Call>(expression);
    if (call == nullptr) return false;
    if (call->arguments.size() != 2 || !Names{"+", "-", "*", "/"}.contains(call->name)) return true;
    for (const std::size_t side : {0U, 1U}) {
      Term* constant = as<Term>(call->arguments[side]);
      const Value other = value_of(call->arguments[1 - side], known);
      if (constant == nullptr || !is_plain_decimal(*constant) || !other.is(kDouble)) continue;
      *constant = {Term::Kind::Literal, constant->text + "e0", xsd("double")};
      changed = true;
    }
    return true;
  });
  return changed;
}

}  // namespace

void promote_constants(Algebra& algebra, SparqlContext& context) {
  const Shapes shapes(algebra.body);
  each<Statement>(algebra.body, [&](Statement& statement) {
    if (!is<Assign>(statement) || !contains<Term>(statement, is_plain_decimal)) return;
    each_local_group(statement, [&](Group& group, bool /*in_default_graph*/) {
      for (Element& element : group.elements) {
        Bind* bind = as<Bind>(element);
        if (bind != nullptr &&
            promote_in(*bind, shapes.unfiltered({group.elements.data(), &element}).variables))
          context.changed(statement.span, "a decimal beside a double is written as a double");
      }
    });
  });
}

}  // namespace sparqal::emit
