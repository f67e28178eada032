// Some stores' `IRI("x")` ignores BASE, or just puts it in front.

#include "compiler/parse/iri.hpp"
#include "compiler/syntax/make.hpp"
#include "emit/sparql/context.hpp"
#include "emit/sparql/stores/work_around.hpp"

namespace sparqal::emit {
namespace {

/// Whether the text starts with a scheme, as far as that shows.
bool is_absolute(const Expression& text) {
  if (is_call(text, {"CONCAT", "STR"})) {
    const std::vector<Expression>& parts = as<Call>(text)->arguments;
    return !parts.empty() && is_absolute(parts[0]);
  }
  const Term* term = as<Term>(text);
  if (term == nullptr || term->is_variable()) return false;
  const std::size_t colon = term->text.find_first_of(":/?#");
  return colon != std::string::npos && term->text[colon] == ':';
}

}  // namespace

void resolve_iris_by(Adaptation& adaptation,
                     Expression (*resolved)(const Expression& text, const std::string& base)) {
  const std::string& base = adaptation.context.base;
  adaptation.each_expression([&](Expression& expression, const Variables& /*known*/) {
    if (!is_written(expression) || !is_call(expression, {"IRI", "URI"})) return;
    Expression& text = arguments_of(expression)[0];
    if (base.empty() || is_absolute(text)) return;
    Term* constant = as<Term>(text);
    if (constant == nullptr || !Value::of(*constant).is(kString)) text = resolved(text, base);
    else constant->text = parsing::resolve_iri(constant->text, base);
  });
}

}  // namespace sparqal::emit
