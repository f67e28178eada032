// Virtuoso computes many rows at once, and an IF in or around an aggregate then fails (VECSL) or
// takes values from other rows. Its own `either` does not, but it computes both branches, takes an
// error for true, and gives an IRI that `isIRI` does not know.

#include "compiler/syntax/make.hpp"
#include "emit/sparql/stores/virtuoso/work_arounds.hpp"

namespace sparqal::emit::virtuoso {
namespace {

const Names kDecided{
    "=", "!=", "<", ">", "<=", ">=", "BOUND", "isIRI", "isBlank", "isLiteral", "isNumeric"};

bool is_decided(const Expression& test) {
  if (!is_call(test, {"!", "&&", "||"})) return is_call(test, kDecided);
  return std::ranges::all_of(as<Call>(test)->arguments, is_decided);
}

/// Whether no value makes it fail the request. An aggregate is computed in any case.
bool is_harmless(const Expression& branch) {
  if (is<Term, Aggregate>(branch)) return true;
  const Call* call = as<Call>(branch);
  if (call == nullptr) return false;
  const Names harmless{"!",   "&&",         "||",           "+",           "-",           "*",
                       "/",   "ABS",        "COALESCE",     "DATATYPE",    "IF",          "IRI",
                       "STR", "bif:either", "bif:isdouble", xsd("double"), xsd("boolean")};
  // Where the compiler calls a function of Virtuoso's own, it has tested the arguments.
  const bool is_guarded =
      !is_written(branch) && (call->name.starts_with("bif:") || call->name == "FLOOR");
  return (is_guarded || harmless.contains(call->name) || kDecided.contains(call->name)) &&
         std::ranges::all_of(call->arguments, is_harmless);
}

bool may_be_node(const Expression& value, const Variables& known) {
  if (!is_call(value, {"bif:either"})) return !value_of(value, known).is(~kResource);
  const std::vector<Expression>& parts = as<Call>(value)->arguments;
  return may_be_node(parts[1], known) || may_be_node(parts[2], known);
}

/// Whether it is what `arithmetic` makes of a sum, a product, or a function such as SQRT.
bool is_arithmetic(const Expression& value) {
  if (!is_call(value, {"bif:either"})) return false;
  const std::vector<Expression>& parts = as<Call>(value)->arguments;
  const bool is_only_wrapped =
      is<Term>(parts[0]) && (is_arithmetic(parts[1]) || is_call(parts[1], {"*"}));
  return is_only_wrapped || contains<Call>(parts[0], [](const Call& call) {
           return call.name == "bif:isdouble" || call.name == "bif:isinteger";
         });
}

/// In the test of an `either`, such a number cannot be compared with a variable (SP031), unless
/// something is added to it.
void add_nothing(Expression& test, const Names& computed) {
  const auto is_computed = [&](const Expression& part) {
    return is_arithmetic(part) ||
           (variable_name(part) != nullptr && computed.contains(*variable_name(part)));
  };
  if (is_call(test, {"!", "&&", "||"})) {
    for (Expression& part : as<Call>(test)->arguments) add_nothing(part, computed);
  } else if (is_call(test, {"<", ">", "<=", ">="})) {
    std::vector<Expression>& sides = as<Call>(test)->arguments;
    for (const std::size_t side : {0U, 1U}) {
      const Expression& other = sides[1 - side];
      if (is_computed(sides[side]) && variable_name(other) != nullptr && !is_computed(other))
        sides[side] = operation("+", sides[side], integer(0));
    }
  }
}

void choose_in(Expression& expression, const Variables& known, const Names& computed,
               bool is_aggregated) {
  for (Expression& part : arguments_of(expression))
    choose_in(part, known, computed, is_aggregated || is<Aggregate>(expression));
  if (!is_call(expression, {"IF"})) return;
  const std::vector<Expression>& parts = as<Call>(expression)->arguments;
  if (!is_decided(parts[0]) || !is_harmless(parts[1]) || !is_harmless(parts[2])) return;
  Expression test = parts[0];
  add_nothing(test, computed);
  Expression eager = either(test, parts[1], parts[2]);
  if (is_aggregated || has_aggregate(eager) || !may_be_node(eager, known))
    expression = std::move(eager);
}

}  // namespace

void choose_eagerly(Adaptation& adaptation) {
  Names computed;
  each<Bind>(adaptation.query, [&](const Bind& bind) {
    if (is_arithmetic(bind.value)) computed.insert(bind.target.text);
  });
  adaptation.each_whole_expression(
      [&](Expression& whole, const Variables& known, bool is_condition) {
        // It cannot stand for a test.
        if (!is_condition || !is_call(whole, {"IF"})) choose_in(whole, known, computed, false);
      });
}

}  // namespace sparqal::emit::virtuoso
