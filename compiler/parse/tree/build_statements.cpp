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

Procedure Builder::build(Parser::SourceContext* source, Ending ending) {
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
    } else if (auto* line = dynamic_cast<Parser::ImportLineContext*>(child)) {
      procedure.imports.push_back(build(line));
    } else if (auto* definition = dynamic_cast<Parser::DefinitionContext*>(child)) {
      procedure.definitions.push_back(build(definition));
    } else if (auto* statement = dynamic_cast<Parser::StatementContext*>(child)) {
      add(statement, procedure.body);
    } else if (auto* recursion = dynamic_cast<Parser::RecursionContext*>(child)) {
      procedure.body.push_back({build(recursion), span_of(recursion)});
    }
  }
  const bool may_stop =
      ending == Ending::Optional || (procedure.body.empty() && !procedure.definitions.empty());
  if (Parser::ShortcutContext* shortcut = source->shortcut()) {
    add(shortcut, procedure.body);
  } else if (source->ending() != nullptr || !may_stop) {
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

Block Builder::build(Parser::BlockContext* block) {
  Block result;
  for (Parser::StatementContext* statement : block->statement()) add(statement, result);
  return result;
}

void Builder::add(Parser::StatementContext* statement, Block& block) {
  if (statement->conditional() != nullptr) return add(statement->conditional(), block);
  Statement built = build(statement);
  add_named_subqueries(block);
  block.push_back(std::move(built));
}

Statement Builder::build(Parser::StatementContext* statement) {
  const Span span = span_of(statement);
  if (statement->assignment() != nullptr) return build(statement->assignment());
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

Statement Builder::build(Parser::AssignmentContext* assignment) {
  const std::string table = build(assignment->name()).table;
  const Assign::Mode mode = assignment->op == nullptr        ? Assign::Mode::Replace
                            : text_of(assignment->op) == "+" ? Assign::Mode::Append
                                                             : Assign::Mode::Remove;
  if (assignment->invocation() != nullptr)
    return {build(assignment->invocation(), table, mode), span_of(assignment)};
  Assign assign{table, build(assignment->localQuery(), Query::Form::Select), mode};
  if (assignment->mapping() != nullptr) assign.mapping = build(assignment->mapping());
  return {std::move(assign), span_of(assignment)};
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

void Builder::add(Parser::EndingContext* ending, Block& block) {
  Return result = build(ending);
  add_named_subqueries(block);
  block.push_back({std::move(result), span_of(ending)});
}

Return Builder::build(Parser::EndingContext* ending) {
  if (ending->query() != nullptr) return {close_subqueries(build(ending->query()), ending)};
  if (ending->pathQuery() != nullptr) return {close_subqueries(build(ending->pathQuery()), ending)};
  if (ending->localQuery() != nullptr) return {build(ending->localQuery())};
  return {select_all(group_of(build(ending->reference()->name()))), true};
}

/// A source that keeps a graph has done its work, and needs no final query.
void Builder::end_block(Block& block, Parser::EndingContext* ending, const antlr4::Token* end) {
  if (ending != nullptr) return add(ending, block);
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

  return close_subqueries(std::move(result), query);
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
