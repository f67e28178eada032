#include <fmt/core.h>

#include "compiler/parse/escapes.hpp"
#include "compiler/parse/tree/builder.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/walk.hpp"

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
    } else if (auto* recursion = dynamic_cast<Parser::RecursionContext*>(child)) {
      procedure.body.push_back({build(recursion), span_of(recursion)});
    }
  }
  if (Parser::ShortcutContext* shortcut = source->shortcut()) {
    procedure.body.push_back({build(shortcut), span_of(shortcut)});
  } else {
    end_block(procedure.body, source->ending(), source->EOF()->getSymbol());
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
  const Span span = span_of(statement);
  if (statement->assignment() != nullptr) return {build(statement->assignment()), span};
  if (statement->loop() != nullptr) return {build(statement->loop()), span};
  if (statement->graphAssignment() != nullptr) return {build(statement->graphAssignment()), span};
  if (statement->drop() != nullptr) return {Drop{table_of(statement->drop()->iri())}, span};
  if (Parser::SwapContext* swap = statement->swap()) {
    return {Swap{table_of(swap->iri(0)), table_of(swap->iri(1))}, span};
  }
  Parser::RefusalContext* refusal = statement->refusal();
  return {Refuse{{build(refusal->localQuery(), Query::Form::Ask)}, string_value(refusal->STRING())},
          span};
}

Assign Builder::build(Parser::AssignmentContext* assignment) {
  Assign assign{build(assignment->name()).table,
                build(assignment->localQuery(), Query::Form::Select)};
  if (assignment->mapping() != nullptr) assign.mapping = build(assignment->mapping());
  return assign;
}

Mapping Builder::build(Parser::MappingContext* mapping) {
  if (mapping->name()->K_UNION() == nullptr || mapping->arguments() != nullptr) {
    throw SourceError(Fault::UnknownReducer, span_of(mapping->name()),
                      "the only reducer is `UNION`",
                      "reduce by `UNION`, and aggregate its rows in a further `LET`");
  }
  Mapping result{plain_variable(mapping->VARIABLE())};
  for (Parser::SelectorContext* selector : mapping->selector()) {
    result.selectors.push_back(build(selector->localQuery(), Query::Form::Select));
  }
  return result;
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
  } else if (condition->iri() != nullptr) {
    result.until = Fixpoint{{table_of(condition->iri()), {}, span_of(condition->iri())}};
  } else if (loop->K_WHILE() != nullptr) {
    throw SourceError(Fault::WhileAsk, span_of(loop->K_WHILE()),
                      "`WHILE (ASK ...)` could mean both to go on and to stop when it is true",
                      "write `UNTIL (ASK ...)` with the condition that ends the loop");
  } else {
    result.until = Ask{build(condition->localQuery(), Query::Form::Ask)};
  }
  return result;
}

Statement Builder::build(Parser::EndingContext* ending) {
  const Span span = span_of(ending);
  if (ending->query() != nullptr) return {Return{build(ending->query())}, span};
  if (ending->pathQuery() != nullptr) return {Return{build(ending->pathQuery())}, span};
  if (ending->localQuery() != nullptr) return {Return{build(ending->localQuery())}, span};
  Query all{.star = true, .where = group_of(build(ending->reference()->name()))};
  return {Return{std::move(all), true}, span};
}

/// A source that keeps a graph has done its work, and needs no final query.
void Builder::end_block(Block& block, Parser::EndingContext* ending, const antlr4::Token* end) {
  if (ending != nullptr) return block.push_back(build(ending));
  const auto is_kept = [](const Assign& assign) {
    return assign.is_of_graph() && !assign.table.starts_with("<" + std::string(kScratchNamespace));
  };
  if (contains<Assign>(block, is_kept)) {
    return block.push_back({Return{.query = ask({}), .is_silent = true}, block.back().span});
  }
  const std::size_t last = text_.substr(0, end->getStartIndex()).find_last_not_of(" \t\n");
  throw SourceError(Fault::UnexpectedToken, {last + 1, 0}, "expected `RETURN` or a final query",
                    "a procedure ends with `RETURN(name);`");
}

Query Builder::build(Parser::LocalQueryContext* query) {
  const Prologue outer = in_force_;
  const bool outer_base_is_declared = base_is_declared_;
  for (Parser::DeclarationContext* declaration : query->declaration()) declare(declaration);
  Query result = query->query() != nullptr ? build(query->query()) : build(query->pathQuery());

  // What was declared outside holds again. A prefix that is new here stays for later statements.
  for (const auto& [prefix, iri] : outer.prefixes) in_force_.prefixes[prefix] = iri;
  in_force_.base = outer.base;
  base_is_declared_ = outer_base_is_declared;

  return result;
}

Query Builder::build(Parser::LocalQueryContext* query, Query::Form form) {
  Query result = build(query);
  if (result.form == form) return result;
  throw SourceError(Fault::WrongQueryForm, result.span,
                    form == Query::Form::Ask      ? "a test must be an `ASK` query"
                    : form == Query::Form::Select ? "a solution variable takes a `SELECT` query"
                                                  : "a graph takes a `CONSTRUCT` query");
}

Read Builder::build(Parser::NameContext* name) {
  return {unescape_name(text_of(name), span_of(name)), {}, span_of(name)};
}

}  // namespace sparqal::parsing
