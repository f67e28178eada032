#include <fmt/core.h>

#include "compiler/parse/builder.hpp"
#include "compiler/parse/escapes.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal::parsing {

Builder::Builder(std::string_view text, const Prologue& known) : text_(text), in_force_(known) {
  while (text_.find("_:" + blank_stem_) != std::string_view::npos) {
    blank_stem_ += std::to_string(blank_stem_.size());
  }
}

Procedure Builder::build(Parser::SourceContext* source) {
  // A parameter holds for the whole source, wherever it is declared.
  for (Parser::ParameterContext* parameter : source->parameter()) {
    const Span span = span_of(parameter->VARIABLE());
    const std::string_view name = text_of(parameter->VARIABLE());
    if (!parameters_.insert(unescape_name(name.substr(1), span)).second) {
      throw SourceError(Fault::MisusedParameter, span, fmt::format("`{}` is declared twice", name));
    }
  }

  Procedure procedure;
  for (antlr4::tree::ParseTree* child : source->children) {
    if (auto* declaration = dynamic_cast<Parser::DeclarationContext*>(child)) {
      declare(declaration);
    } else if (auto* parameter = dynamic_cast<Parser::ParameterContext*>(child)) {
      procedure.parameters.push_back(build(parameter));
    } else if (auto* statement = dynamic_cast<Parser::StatementContext*>(child)) {
      procedure.body.push_back(build(statement));
    } else if (auto* last = dynamic_cast<Parser::ReturnStatementContext*>(child)) {
      procedure.body.push_back({build(last), span_of(last)});
    } else if (auto* query = dynamic_cast<Parser::QueryContext*>(child)) {
      procedure.body.push_back({Return{build(query)}, span_of(query)});
    }
  }
  procedure.prologue = printed_;
  return procedure;
}

Prefixes Builder::build(Parser::DeclarationsContext* declarations) {
  for (Parser::DeclarationContext* declaration : declarations->declaration()) declare(declaration);
  return in_force_.prefixes;
}

void Builder::declare(Parser::DeclarationContext* declaration) {
  const std::string iri = absolute_iri(declaration->IRI_REF());
  if (declaration->K_BASE() != nullptr) {
    in_force_.base = iri;
    base_is_declared_ = true;
    return;
  }
  const Span span = span_of(declaration->PREFIXED_NAME());
  const std::string_view name = text_of(declaration->PREFIXED_NAME());
  if (name.find(':') != name.size() - 1) {
    throw SourceError(Fault::UnexpectedToken, span, "a prefix ends at its first `:`");
  }
  const std::string prefix = unescape_name(name.substr(0, name.size() - 1), span);
  in_force_.prefixes[prefix] = iri;
  printed_.prefixes.try_emplace(prefix, iri);
}

Parameter Builder::build(Parser::ParameterContext* parameter) {
  Parameter result{variable_or_parameter(parameter->VARIABLE())};
  if (parameter->iri() != nullptr) result.value = build(parameter->iri());
  if (parameter->literal() != nullptr) result.value = build(parameter->literal());
  return result;
}

Statement Builder::build(Parser::StatementContext* statement) {
  if (statement->loop() != nullptr) return {build(statement->loop()), span_of(statement)};
  return {build(statement->assignment()), span_of(statement)};
}

Assign Builder::build(Parser::AssignmentContext* assignment) {
  return {build(assignment->name()).table, build(assignment->localQuery(), Query::Form::Select)};
}

Loop Builder::build(Parser::LoopContext* loop) {
  Parser::ConditionContext* condition = loop->condition();
  Loop result{
      .body = build_all(loop->statement()),
      .until_span = span_of(loop->K_UNTIL() != nullptr ? loop->K_UNTIL() : loop->K_WHILE())};
  if (condition->count() != nullptr) {
    result.until = Times{build(condition->count())};
  } else if (condition->reference() != nullptr) {
    result.until = Fixpoint{build(condition->reference()->name())};
  } else if (loop->K_WHILE() != nullptr) {
    throw SourceError(Fault::WhileAsk, span_of(loop->K_WHILE()),
                      "`WHILE (ASK ...)` could mean both to go on and to stop when it is true",
                      "write `UNTIL (ASK ...)` with the condition that ends the loop");
  } else {
    result.until = Ask{build(condition->localQuery(), Query::Form::Ask)};
  }
  return result;
}

Return Builder::build(Parser::ReturnStatementContext* statement) {
  Query all{.star = true, .where = group_of(build(statement->reference()->name()))};
  return {std::move(all), true};
}

Query Builder::build(Parser::LocalQueryContext* query, Query::Form form) {
  const Prologue outer = in_force_;
  const bool outer_base_is_declared = base_is_declared_;
  for (Parser::DeclarationContext* declaration : query->declaration()) declare(declaration);
  Query result = build(query->query());

  // What was declared outside holds again. A prefix that is new here stays for later statements.
  for (const auto& [prefix, iri] : outer.prefixes) in_force_.prefixes[prefix] = iri;
  in_force_.base = outer.base;
  base_is_declared_ = outer_base_is_declared;

  if (result.form == form) return result;
  throw SourceError(Fault::WrongQueryForm, result.span,
                    form == Query::Form::Ask ? "a loop's test must be an `ASK` query"
                                             : "an assignment takes a `SELECT` query");
}

Read Builder::build(Parser::NameContext* name) {
  return {unescape_name(text_of(name), span_of(name)), {}, span_of(name)};
}

}  // namespace sparqal::parsing
