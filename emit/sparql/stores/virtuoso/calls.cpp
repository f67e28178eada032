#include "emit/sparql/stores/virtuoso/calls.hpp"

#include "compiler/syntax/make.hpp"
#include "compiler/syntax/vocabulary/functions.hpp"

namespace sparqal::emit::virtuoso {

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

}  // namespace sparqal::emit::virtuoso
