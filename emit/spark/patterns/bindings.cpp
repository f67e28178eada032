// Expressions on rows: BIND and FILTER.

#include <fmt/core.h>

#include "compiler/analysis/effects.hpp"
#include "compiler/syntax/make.hpp"
#include "emit/spark/sql/numbers.hpp"
#include "emit/spark/sql/text.hpp"
#include "emit/spark/translator.hpp"

namespace sparqal::emit::spark {
namespace {

bool is_drawn(const Call& call) {
  return call.kind == Call::Kind::BuiltIn && call.name != "NOW" && varies(call);
}

/// Narrows the cells to what passes the filter.
void learn_from(const Expression& condition, Cells& cells) {
  Variables known;
  for (const auto& [name, cell] : cells) known[name] = Value::of(cell.kinds);
  apply_filter(condition, known);
  for (auto& [name, cell] : cells) cell.kinds = known[name].possible;
}

/// For `a = b` between general terms of two sources: a test that it implies, and that lets Spark
/// join by hash.
std::optional<Cell> same_bucket(const Call& equality, const Cells& cells, Setting& setting) {
  if (equality.name != "=" || contains<Exists>(equality) || contains<Call>(equality, is_drawn))
    return std::nullopt;
  std::vector<Cell> sides;
  for (const Expression& side : equality.arguments) {
    if (mentioned(side).empty()) return std::nullopt;
    sides.push_back(translate(side, cells, setting));
  }
  if (!compared("=", sides[0], sides[1]).sql.starts_with("rdf_eq(")) return std::nullopt;
  return truth(fmt::format("rdf_bucket({}) = rdf_bucket({})", as_term(sides[0]), as_term(sides[1])),
               Binding::Comparison, false);
}

}  // namespace

/// The cell is valid until the rows are sealed.
Cell Translator::evaluate(Rows& rows, Expression expression, const Frame& frame) {
  Columns helpers;
  const std::function<bool(Expression&)> lift = [&](Expression& part) {
    if (const Exists* test = as<Exists>(part)) {
      helpers.push_back(exists(rows, Join::Left, test->pattern, frame));
      const Expression is_found = built_in("BOUND", variable(helpers.back()));
      part = test->negated ? operation("!", is_found) : is_found;
    } else if (const Call* call = as<Call>(part); call != nullptr && is_drawn(*call)) {
      helpers.push_back(builder_.fresh("drawn"));
      rows.cells[helpers.back()] = as_allowed(draw(rows, *call, frame), around_.setting);
      rows.cost += kComputeOnce;
      builder_.seal(rows, "drawn");
      part = {variable(helpers.back())};
    }
    return is<Call>(part);
  };
  walk<Expression>(expression, lift);
  builder_.settle(rows, mentioned(expression));
  Cell value = translate(expression, rows.cells, around_.setting);
  for (const std::string& name : helpers) rows.cells.erase(name);
  return value;
}

/// Spark computes a column with such a value once for each row, however often it is read.
Cell Translator::draw(Rows& rows, const Call& call, const Frame& frame) {
  builder_.settle(rows);
  if (call.name == "RAND") return cell_of(Type::Double, kDouble, "rand()");
  if (call.name == "UUID") return cell_of(Type::Term, kIri, "concat('<urn:uuid:', uuid(), '>')");
  if (call.name == "STRUUID") return cell_of(Type::Term, kString, "concat('\"', uuid(), '\"')");
  if (call.arguments.empty()) return cell_of(Type::Term, kBlank, "concat('_:n', uuid())");

  // One label gives one node within a row.
  if (!rows.cells.contains("#row")) {
    rows.cells["#row"] = cell_of(Type::Term, kBlank, "concat('_:n', uuid())");
    builder_.seal(rows, "drawn");
  }
  const std::string label = as_term(evaluate(rows, call.arguments[0], frame));
  return cell_of(Type::Term, kBlank | kUnbound,
                 fmt::format("IF(endswith({0}, '\"'), concat({1}, '-', md5({0})), NULL)", label,
                             rows["#row"].sql));
}

void Translator::bind(Rows& rows, const std::string& name, Cell value) {
  constexpr std::size_t kLongestRepeated = 60;
  if (value.binding < Binding::Column)
    value.is_costly = value.sql.size() > kLongestRepeated || calls_support(value.sql);
  // Under EXISTS, the variable may have a value already.
  const Rows own{.cells = {{name, std::move(value)}}};
  std::ranges::move(agreement_of(rows, own).tests(), std::back_inserter(rows.conditions));
  rows.cells = merged_cells(rows, own);
}

std::string Translator::name_of(Rows& rows, const Expression& value, const char* stem,
                                const Frame& frame) {
  if (const std::string* name = variable_name(value)) return *name;
  std::string name = builder_.fresh(stem);
  bind(rows, name, evaluate(rows, value, frame));
  return name;
}

void Translator::filter(Rows& rows, const Expression& condition, const Frame& frame) {
  const Call* call = as<Call>(condition);
  if (call != nullptr && call->name == "&&") {
    for (const Expression& part : call->arguments) filter(rows, part, frame);
    return;
  }
  const bool is_negated = call != nullptr && call->name == "!";
  if (const Exists* test = as<Exists>(is_negated ? call->arguments[0] : condition)) {
    exists(rows, test->negated == is_negated ? Join::Semi : Join::Anti, test->pattern, frame);
    return;
  }
  if (!rows.windows.empty()) builder_.seal(rows);
  const Cell test = as_test(evaluate(rows, condition, frame));
  if (call != nullptr && !rows.groups && (rows.sources.size() > 1 || !rows.parts.empty())) {
    if (const auto implied = same_bucket(*call, rows.cells, around_.setting))
      rows.conditions.push_back(*implied);
  }
  if (test.sql != "TRUE") (rows.groups ? rows.having : rows.conditions).push_back(test);
  learn_from(condition, rows.cells);
}

void Translator::refuse_if(Rows& rows, const Expression& condition, const std::string& message) {
  const Relation all = shareable(rows);
  Rows wrong = builder_.scan(all);
  filter(wrong, condition, {});
  around_.script.nest("if " + has_rows_call(wrong), [&] {
    around_.script.write(
        fmt::format("job.refuse(\"{}\", {})", around_.place, python_string(message)));
  });
  rows = builder_.scan(all);
}

}  // namespace sparqal::emit::spark
