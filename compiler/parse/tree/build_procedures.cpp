#include <fmt/core.h>

#include "compiler/parse/escapes.hpp"
#include "compiler/parse/tree/builder.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/names.hpp"

namespace sparqal::parsing {

Import Builder::build(Parser::ImportLineContext* line) {
  if (line->name() != nullptr) return {build(line->name()).table, false, span_of(line->name())};
  return {string_value(line->STRING()), true, span_of(line->STRING())};
}

Definition Builder::build(Parser::DefinitionContext* definition) {
  const Read name = build(definition->name());
  Definition result{.name = name.table, .span = name.span};
  std::set<std::string> constants = parameters_;
  for (Parser::FormalContext* written : definition->formal()) {
    Definition::Formal formal = build(written);
    if (has(result.formals, formal.name, &Definition::Formal::name)) {
      throw SourceError(
          Fault::BadProcedure, span_of(written->start),
          fmt::format("`{}` has two parameters called `{}`", name.table, formal.name));
    }
    if (!formal.table) constants.insert(formal.name);
    result.formals.push_back(std::move(formal));
  }

  // Its parameters and prefixes end with it.
  const std::set<std::string> outer_parameters = std::exchange(parameters_, constants);
  const Prologue outer = in_force_;
  const Prefixes outer_printed = printed_.prefixes;
  const bool outer_base_is_declared = base_is_declared_;
  for (antlr4::tree::ParseTree* child : definition->children) {
    if (auto* declaration = dynamic_cast<Parser::DeclarationContext*>(child)) declare(declaration);
    if (auto* statement = dynamic_cast<Parser::StatementContext*>(child))
      add(statement, result.body);
  }
  add(definition->ending(), result.body);
  parameters_ = outer_parameters;
  in_force_ = outer;
  printed_.prefixes = outer_printed;
  base_is_declared_ = outer_base_is_declared;

  const Query& answer = as<Return>(result.body.back())->query;
  if (answer.form == Query::Form::Select) return result;
  throw SourceError(Fault::WrongQueryForm, answer.span,
                    "a procedure returns a variable, or the rows of a `SELECT` query");
}

Definition::Formal Builder::build(Parser::FormalContext* formal) {
  if (formal->name() == nullptr) {
    const std::string_view text = text_of(formal->VARIABLE(0));
    if (text.starts_with('?')) {
      throw SourceError(Fault::BadProcedure, span_of(formal->start),
                        fmt::format("the parameter `{}` is neither a constant nor a table", text),
                        fmt::format("write `${0}`, or `rows(?{0})`", text.substr(1)));
    }
    Definition::Formal constant{unescape_name(text.substr(1), span_of(formal->start))};
    if (formal->term() != nullptr) constant.value = build_constant(formal->term());
    return constant;
  }
  Read table = build(formal->name());
  table.is_picked = true;
  for (Terminal* column : formal->VARIABLE()) pick(table, column, column);
  return {table.table, table};
}

Term Builder::build_constant(Parser::TermContext* term) {
  Term value = build(term);
  if (!value.is_variable()) return value;
  throw SourceError(Fault::BadCall, value.span,
                    fmt::format("`{}` is no constant, and no declared parameter", text_of(term)),
                    "rows go in a table: pass the name of a solution variable, or `(SELECT ...)`");
}

Invocation Builder::build(Parser::InvocationContext* call, std::string table, Assign::Mode mode) {
  const Read name = build(call->name());
  return {std::move(table), mode, name.table, build_all(call->argument()), name.span};
}

Invocation::Argument Builder::build(Parser::ArgumentContext* argument) {
  Invocation::Argument result{.span = span_of(argument)};
  if (Parser::LabelContext* label = argument->label()) {
    result.label =
        unescape_name(text_of(label).substr(label->name() != nullptr ? 0 : 1), span_of(label));
  }
  if (argument->term() != nullptr) result.value = build_constant(argument->term());
  else if (argument->name() != nullptr) result.value = build(argument->name());
  else result.value = build(argument->localQuery(), Query::Form::Select);
  return result;
}

}  // namespace sparqal::parsing
