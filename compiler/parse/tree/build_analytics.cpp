#include <fmt/core.h>

#include "compiler/diagnostic.hpp"
#include "compiler/parse/tree/builder.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/names.hpp"
#include "compiler/syntax/vocabulary/mathematics.hpp"

namespace sparqal::parsing {
namespace {

std::vector<std::string> field_names(const Aggregate& array) {
  std::vector<std::string> fields;
  for (const Expression& argument : array.arguments) {
    const std::string* name = variable_name(argument);
    if (name == nullptr || has(fields, *name)) {
      throw SourceError(Fault::BadArguments, array.span,
                        "the fields of an object must be different variables",
                        "give each expression a name with `BIND`");
    }
    fields.push_back(*name);
  }
  return fields;
}

void check_frame(const Window& window, Span span) {
  const auto refuse = [&](const char* message) {
    throw SourceError(Fault::BadWindow, span, message);
  };
  if (window.first.direction > window.last.direction || window.first == Window::Edge{1} ||
      window.last == Window::Edge{-1}) {
    refuse("this frame ends before it starts");
  }
  if (!window.counts_rows && (window.first.distance || window.last.distance) &&
      window.order_by.size() != 1) {
    refuse("a `RANGE` with a distance needs exactly one key in `ORDER BY`");
  }
}

/// LAG or LEAD, as an aggregate over the frame that has just that row.
Expression neighbour(Window window) {
  const Aggregate call = window.function;
  const std::vector<Expression>& arguments = call.arguments;
  const Term one = integer(1);
  const Term* offset = arguments.size() > 1 ? as<Term>(arguments[1]) : &one;
  if (offset == nullptr || !(offset->is(Term::Kind::Parameter) ||
                             (offset->qualifier == xsd("integer") &&
                              offset->text.find_first_not_of("0123456789") == std::string::npos))) {
    throw SourceError(Fault::BadArguments, call.span,
                      fmt::format("the offset of `{}` must be a number of rows", call.name),
                      "write a whole number with no sign, or a parameter");
  }
  window.counts_rows = true;
  window.first = window.last = {call.name == "LAG" ? -1 : 1, *offset};
  window.function = {.name = "MAX", .arguments = {arguments[0]}, .span = call.span};
  if (arguments.size() < 3) return {std::move(window)};
  // The default stands for a row that is missing, and not for a value that is.
  Window rows = window;
  rows.function = {.name = "COUNT", .span = call.span};
  return built_in("IF", operation("=", std::move(rows), integer(0)), arguments[2],
                  std::move(window));
}

}  // namespace

void Builder::add(Parser::GroupingSetsContext* sets, Query& query) {
  const int number = static_cast<int>(query.group_by.size()) + 1;
  for (Parser::StandardGroupKeyContext* dimension : sets->standardGroupKey()) {
    GroupKey key = build(dimension);
    if (!key.alias && variable_name(key.value) == nullptr) {
      throw SourceError(Fault::Unsupported, span_of(dimension), "a dimension needs a name",
                        "write `(expression AS ?name)`");
    }
    key.grouping = number;
    key.rolls_up = sets->K_ROLLUP() != nullptr;
    query.group_by.push_back(std::move(key));
  }
}

Expression Builder::build_aggregate(const Function& function, Parser::KeywordCallContext* call) {
  Parser::ArgumentsContext* list = call->arguments();
  Aggregate aggregate{std::string(function.name),
                      build_all(list->expression()),
                      list->K_DISTINCT() != nullptr,
                      {},
                      span_of(call)};
  if (list->STRING() != nullptr) aggregate.separator = string_value(list->STRING());
  if (list->ordering() != nullptr) aggregate.order_by = build_all(list->ordering()->sortKey());
  if (aggregate.name == "ARRAY" && aggregate.arguments.size() > 1)
    aggregate.fields = field_names(aggregate);

  const bool ranks = function.role == Function::Role::Ranking;
  Parser::WindowContext* window = call->window();
  if (ranks && (window == nullptr || window->expression() != nullptr)) {
    throw SourceError(Fault::BadWindow, aggregate.span,
                      fmt::format("`{}` needs a window with an order", function.name),
                      "add `OVER (ORDER BY ...)`");
  }
  if (window == nullptr) return {std::move(aggregate)};
  if (is_arg_extreme(aggregate)) {
    throw SourceError(Fault::Unsupported, aggregate.span,
                      fmt::format("`{}` takes no `OVER`", function.name),
                      "group in a sub-select, and join that with the rows");
  }
  if (aggregate.name == "LAG" || aggregate.name == "LEAD") {
    if (window->frame() == nullptr) return neighbour(build(window, std::move(aggregate)));
    throw SourceError(Fault::BadWindow, span_of(window->frame()),
                      fmt::format("`{}` takes no frame", function.name),
                      "its second argument says how many rows away it looks");
  }
  if (aggregate.distinct && aggregate.arguments.empty()) {
    throw SourceError(Fault::Unsupported, aggregate.span, "`COUNT(DISTINCT *)` takes no `OVER`",
                      "count the distinct values of a variable");
  }
  return {build(window, std::move(aggregate))};
}

Window Builder::build(Parser::WindowContext* window, Aggregate function) {
  Window result{std::move(function)};
  for (Parser::PartitionKeyContext* key : window->partitionKey()) {
    result.partition.push_back(key->VARIABLE() != nullptr
                                   ? Expression{variable_or_parameter(key->VARIABLE())}
                                   : build(key->constraint()));
  }
  if (window->expression() != nullptr) result.condition.push_back(build(window->expression()));
  if (window->ordering() != nullptr) result.order_by = build_all(window->ordering()->sortKey());
  if (Parser::FrameContext* frame = window->frame()) {
    result.counts_rows = frame->K_ROWS() != nullptr;
    result.first = build(frame->frameEdge(0));
    if (frame->K_BETWEEN() != nullptr) result.last = build(frame->frameEdge(1));
    check_frame(result, span_of(frame));
  }
  return result;
}

Window::Edge Builder::build(Parser::FrameEdgeContext* edge) {
  Window::Edge result{edge->K_PRECEDING() != nullptr ? -1 : edge->K_FOLLOWING() != nullptr ? 1 : 0};
  if (edge->count() != nullptr) result.distance = build(edge->count());
  if (Terminal* fraction = edge->FRACTIONAL())
    result.distance = number(text_of(fraction), span_of(fraction));
  return result;
}

Query Builder::build(Parser::PathQueryContext* query) {
  PathSearch search{.start = plain_variable(query->pathEnd(0)->VARIABLE()),
                    .end = plain_variable(query->pathEnd(1)->VARIABLE()),
                    .path = {Term::Kind::Variable, "path", "", span_of(query->start)},
                    .starts = build(query->pathEnd(0)),
                    .ends = build(query->pathEnd(1)),
                    .is_shortest = query->K_ALL() == nullptr,
                    .is_cyclic = query->K_CYCLIC() != nullptr};
  if (Names{search.start.text, search.end.text, search.path.text}.size() < 3) {
    throw SourceError(Fault::BadPathSearch, search.end.span,
                      "`START`, `END` and `?path` must be three variables",
                      "`PATHS CYCLIC` finds the paths that end where they start");
  }
  search.via = query->group() != nullptr
                   ? build(query->group())
                   : group_of(Triple{search.start, build(query->path()), search.end});
  if (query->count() != nullptr) {
    if (!is_word(text_of(query->WORD(0)), "MAX") || !is_word(text_of(query->WORD(1)), "LENGTH")) {
      throw SourceError(Fault::UnexpectedToken, span_of(query->WORD(0)),
                        "expected `MAX LENGTH` or `LIMIT`");
    }
    search.longest = build(query->count());
  }

  Query result = select({search.start.text, search.end.text, search.path.text}, {});
  result.span = span_of(query->start);
  append(result.where, std::move(search));
  add(query->dataset(), result);
  if (query->limit() != nullptr) result.limit = build(query->limit()->count());
  if (query->offset() != nullptr) result.offset = build(query->offset()->count());
  return result;
}

std::optional<Group> Builder::build(Parser::PathEndContext* end) {
  if (end->group() != nullptr) return build(end->group());
  if (end->term() == nullptr) return std::nullopt;
  const Term node = build(end->term());
  if (!node.is_variable()) return group_of(Values{{plain_variable(end->VARIABLE())}, {{node}}});
  throw SourceError(Fault::BadPathSearch, node.span,
                    "expected a constant or a pattern, but found a variable",
                    "write `{ QVALUES(name) }` to take the nodes from a solution variable");
}

}  // namespace sparqal::parsing
