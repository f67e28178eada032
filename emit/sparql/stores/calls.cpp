#include "emit/sparql/stores/calls.hpp"

#include "compiler/syntax/make.hpp"
#include "compiler/syntax/vocabulary/functions.hpp"

namespace sparqal::emit {

std::span<Expression> arguments_of(Expression& expression) {
  if (Call* call = as<Call>(expression)) return call->arguments;
  if (Aggregate* aggregate = as<Aggregate>(expression)) return aggregate->arguments;
  return {};
}

std::vector<Aggregate*> aggregates_of(Query& select) {
  std::vector<Aggregate*> found;
  const auto collect = [&](Expression& expression) {
    if (is<Aggregate>(expression)) found.push_back(as<Aggregate>(expression));
    return is<Call>(expression);
  };
  walk<Expression>(select.projection, collect);
  walk<Expression>(select.having, collect);
  walk<Expression>(select.order_by, collect);
  return found;
}

bool is_call(const Expression& expression, const Names& names) {
  return is<Call>(expression) && names.contains(as<Call>(expression)->name);
}

bool is_written(const Expression& expression) {
  return is<Call>(expression) && as<Call>(expression)->span.length > 0;
}

bool gives_boolean(const Expression& expression) {
  if (const Term* term = as<Term>(expression)) return term->qualifier == xsd("boolean");
  const Call* call = as<Call>(expression);
  if (call == nullptr || call->kind == Call::Kind::Custom) return is<Exists>(expression);
  if (call->kind == Call::Kind::Operator) return !is_call(expression, {"+", "-", "*", "/"});
  if (call->name == "IF") {
    return gives_boolean(call->arguments[1]) &&
           (gives_boolean(call->arguments[2]) || call->arguments[2] == no_value());
  }
  if (call->name == "COALESCE")
    return !call->arguments.empty() && std::ranges::all_of(call->arguments, gives_boolean);
  return find_function(call->name)->result == Function::Result::Boolean;
}

}  // namespace sparqal::emit
