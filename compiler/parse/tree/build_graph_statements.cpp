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
  if (recursion->count() != nullptr) result.rounds = build(recursion->count());
  return result;
}

Branch Builder::build(Parser::ShortcutContext* shortcut) {
  const auto block_of = [&](Parser::ArmContext* arm) {
    Block block = build_all(arm->statement());
    end_block(block, arm->ending(), arm->stop);
    return block;
  };
  return {{build(shortcut->localQuery(), Query::Form::Ask)},
          block_of(shortcut->arm(0)),
          block_of(shortcut->arm(1))};
}

}  // namespace sparqal::parsing
