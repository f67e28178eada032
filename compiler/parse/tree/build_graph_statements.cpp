#include "compiler/parse/escapes.hpp"
#include "compiler/parse/iri.hpp"
#include "compiler/parse/tree/builder.hpp"

namespace sparqal::parsing {

std::string Builder::table_of(Parser::IriContext* graph) { return "<" + build(graph).text + ">"; }

Assign Builder::build(Parser::GraphAssignmentContext* assignment) {
  Assign assign{table_of(assignment->iri()),
                build(assignment->localQuery(), Query::Form::Construct)};
  if (assignment->op != nullptr) {
    assign.mode = text_of(assignment->op) == "+" ? Assign::Mode::Add : Assign::Mode::Remove;
  }
  return assign;
}

Recursion Builder::build(Parser::RecursionContext* recursion) {
  Parser::IriContext* name = recursion->iri();
  const std::string_view text = text_of(name);
  const std::size_t colon = text.find(':');
  const bool is_prefixed = colon != std::string_view::npos &&
                           !text.substr(colon).starts_with("://") &&
                           in_force_.prefixes.contains(std::string(text.substr(0, colon)));
  Recursion result{name->IRI_REF() != nullptr || is_prefixed
                       ? table_of(name)
                       : "<" + resolve_iri(unescape_iri(text, span_of(name)), in_force_.base) + ">",
                   build(recursion->localQuery(), Query::Form::Construct)};
  if (!named_subqueries_.empty()) {
    throw SourceError(Fault::BadNamedSubquery, named_subqueries_[0].span,
                      "a named subquery cannot stand in `WITH RECURSIVE`",
                      "write it as a sub-select");
  }
  if (recursion->count() != nullptr) result.rounds = build(recursion->count());
  return result;
}

void Builder::add(Parser::ShortcutContext* shortcut, Block& block) {
  const auto block_of = [&](Parser::ArmContext* arm) {
    Block steps;
    for (Parser::StatementContext* statement : arm->statement()) add(statement, steps);
    end_block(steps, arm->ending(), arm->stop);
    return steps;
  };
  const Ask test{build(shortcut->localQuery(), Query::Form::Ask)};
  add_named_subqueries(block);
  block.push_back(
      {Branch{test, block_of(shortcut->arm(0)), block_of(shortcut->arm(1))}, span_of(shortcut)});
}

}  // namespace sparqal::parsing
