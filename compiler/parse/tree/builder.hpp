// Parse tree to syntax tree: one typed overload for each rule of the grammar. The definitions are
// split by construct, in build_*.cpp.
#pragma once

#include <algorithm>
#include <cctype>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/diagnostic.hpp"
#include "compiler/parse/parse.hpp"
#include "compiler/parse/tokens.hpp"
#include "compiler/syntax/names.hpp"
#include "compiler/syntax/vocabulary/functions.hpp"

namespace sparqal::parsing {

inline bool is_word(std::string_view text, std::string_view upper_case) {
  return std::ranges::equal(text, upper_case, {}, [](unsigned char c) { return std::toupper(c); });
}

class Builder {
 public:
  Builder(std::string_view text, const Prologue& known);

  Procedure build(Parser::SourceContext* source, Ending ending);
  Term build(Parser::LoneTermContext* term);
  Prefixes build(Parser::DeclarationsContext* declarations);

 private:
  using Terminal = antlr4::tree::TerminalNode;
  using Triples = std::vector<Triple>;

  // Statements
  void declare(Parser::DeclarationContext* declaration);
  Parameter build(Parser::ParameterContext* parameter);
  Block build(Parser::BlockContext* block);
  void add(Parser::StatementContext* statement, Block& block);
  Statement build(Parser::StatementContext* statement);
  Statement build(Parser::AssignmentContext* assignment);
  Mapping build(Parser::MappingContext* mapping);
  void add(Parser::EndingContext* ending, Block& block);
  Return build(Parser::EndingContext* ending);
  Query build(Parser::LocalQueryContext* query);
  Query build(Parser::LocalQueryContext* query, Query::Form form);
  Read build(Parser::NameContext* name);
  void end_block(Block& block, Parser::EndingContext* ending, const antlr4::Token* end);

  // Loops and IF
  Loop build(Parser::LoopContext* loop);
  void add(Parser::ConditionalContext* conditional, Block& block);
  Condition build(Parser::ConditionContext* condition);
  Read build(Parser::ComparedContext* compared);

  // Named procedures
  Import build(Parser::ImportLineContext* line);
  Definition build(Parser::DefinitionContext* definition);
  Definition::Formal build(Parser::FormalContext* formal);
  Term build_constant(Parser::TermContext* term);
  Invocation build(Parser::InvocationContext* call, std::string table, Assign::Mode mode);
  Invocation::Argument build(Parser::ArgumentContext* argument);

  // Named subqueries
  Group build(Parser::WhereClauseContext* clause);
  Read include(Terminal* name);
  /// Gives the subqueries of a whole query their tables.
  Query close_subqueries(Query query, antlr4::ParserRuleContext* context);
  /// Adds the assignments for those of the queries that were built last.
  void add_named_subqueries(Block& block);

  // Statements on graphs. Until `name_graphs` has run, the table of a graph is `<iri>`.
  Assign build(Parser::GraphAssignmentContext* assignment);
  Recursion build(Parser::RecursionContext* recursion);
  void add(Parser::ShortcutContext* shortcut, Block& block);
  std::string table_of(Parser::IriContext* graph);

  // Analytics
  void add(Parser::GroupingSetsContext* sets, Query& query);
  Expression build_aggregate(const Function& function, Parser::KeywordCallContext* call);
  Window build(Parser::WindowContext* window, Aggregate function);
  Window::Edge build(Parser::FrameEdgeContext* edge);
  Query build(Parser::PathQueryContext* query);
  std::optional<Group> build(Parser::PathEndContext* end);

  // Queries
  Query build(Parser::QueryContext* query);
  Query build(Parser::SubSelectContext* select);
  void add(Parser::SelectClauseContext* clause, Query& query);
  void add(Parser::ConstructContext* clause, Query& query);
  void add(Parser::DescribeContext* clause, Query& query);
  void add(const std::vector<Parser::DatasetContext*>& clauses, Query& query);
  void add(Parser::ModifiersContext* modifiers, Query& query);
  GroupKey build(Parser::StandardGroupKeyContext* key);
  SortKey build(Parser::SortKeyContext* key);
  Term build(Parser::CountContext* count);

  // Patterns
  Group build(Parser::GroupContext* group);
  Element build(Parser::ElementContext* element);
  Element build(Parser::StandardElementContext* element);
  Element build(Parser::RowsContext* rows);
  void pick(Read& rows, Terminal* column, Terminal* name);
  Values build(Parser::InlineDataContext* data);
  std::optional<Term> build(Parser::CellContext* cell);

  // Triples and paths
  Triples build(Parser::TriplesBlockContext* block);
  Triples build(Parser::TriplesTemplateContext* block);
  Term build(Parser::NodeContext* node, Triples& triples);
  void add(Parser::PropertiesContext* properties, const Term& subject, Triples& triples);
  Path build(Parser::PathContext* path);
  Path build(Parser::PathSequenceContext* sequence);
  Path build(Parser::PathStepContext* step);
  Path build(Parser::PathPrimaryContext* primary);
  Path build(Parser::ExcludedContext* excluded);
  Path build(Parser::PredicateContext* predicate);

  // Expressions
  Expression build(Parser::ConstraintContext* constraint);
  Expression build(Parser::ExpressionContext* expression);
  Expression build(Parser::ConjunctionContext* conjunction);
  Expression build(Parser::ComparisonContext* comparison);
  Expression build(Parser::SumContext* sum);
  Expression build(Parser::ProductContext* product);
  Expression multiply(Expression left, const std::vector<Parser::FactorContext*>& factors);
  Expression arithmetic(const antlr4::Token* symbol, Expression left, Expression right);
  Expression build(Parser::UnaryContext* unary);
  Expression build(Parser::PrimaryContext* primary);
  Expression build(Parser::CallContext* call);
  Expression build(Parser::KeywordCallContext* call);
  Expression build(Parser::IriContext* function, Parser::ArgumentsContext* arguments);
  void use_base_at_run_time(Span call);

  // Terms
  Term build(Parser::TermContext* term);
  Term build(Parser::ResourceContext* resource);
  Term build(Parser::IriContext* name);
  Term build(Parser::LiteralContext* literal);
  std::string absolute_iri(Terminal* reference);
  std::string string_value(Terminal* string);
  Term variable_or_parameter(Terminal* name);
  Term plain_variable(Terminal* name);
  Term fresh_blank_node(Span span);
  static Term number(std::string_view text, Span span);

  template <class Node>
  std::string_view text_of(Node* node) const {
    const Span span = span_of(node);
    return text_.substr(span.offset, span.length);
  }

  template <class Context>
  auto build_all(const std::vector<Context*>& contexts) {
    std::vector<decltype(build(contexts.front()))> built;
    built.reserve(contexts.size());
    for (Context* context : contexts) built.push_back(build(context));
    return built;
  }

  std::string_view text_;
  Prologue in_force_;  ///< At the place being built.
  Prologue printed_;   ///< For the whole tree.
  bool base_is_declared_ = false;
  std::set<std::string> parameters_;
  std::string blank_stem_ = "b";  ///< No label in the source starts with it.
  std::size_t blank_nodes_ = 0;
  std::size_t chained_operators_ = 0;
  Block open_subqueries_;   ///< Of the query that is being built. Their tables are `%name`.
  Block named_subqueries_;  ///< Of the statement that is being built.
  std::optional<NameSupply> table_names_;
};

}  // namespace sparqal::parsing
