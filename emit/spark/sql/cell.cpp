#include "emit/spark/sql/cell.hpp"

#include <fmt/format.h>

#include <array>

#include "emit/spark/sql/numbers.hpp"
#include "emit/spark/sql/text.hpp"

namespace sparqal::emit::spark {
namespace {

constexpr std::array kTypeNames{"STRING", "BIGINT", "DOUBLE", "BOOLEAN", "STRING"};

/// Whether the numeral fits a BIGINT, and is spelt as one is printed.
bool is_usual_integer(std::string_view text) {
  constexpr std::size_t kMostDigits = 18;
  if (text == "0") return true;
  if (text.starts_with('-')) text.remove_prefix(1);
  return !text.empty() && text.size() <= kMostDigits && text[0] != '0' &&
         text.find_first_not_of("0123456789") == std::string_view::npos;
}

}  // namespace

void Content::include(const Content& other) {
  type = type == Type::None || type == other.type ? other.type
         : other.type == Type::None               ? type
                                                  : Type::Term;
  kinds |= other.kinds;
  is_node = is_node && other.is_node;
  may_be_zero = may_be_zero || other.may_be_zero;
  objects_of.insert(other.objects_of.begin(), other.objects_of.end());
}

Cell cell_of(Type type, Kinds kinds, std::string sql, Binding binding) {
  return {{.type = type, .kinds = kinds, .is_node = false, .may_be_zero = true},
          std::move(sql),
          binding};
}

Cell column_of(const Content& content, std::string sql) {
  if (content.type == Type::None) return {content, "NULL", Binding::Constant};
  return {content, std::move(sql), Binding::Column};
}

Cell no_cell() { return column_of({.kinds = kUnbound}, ""); }

Cell truth(std::string sql, Binding binding, bool is_certain) {
  return cell_of(Type::Boolean, kOtherLiteral | (is_certain ? 0 : kUnbound), std::move(sql),
                 binding);
}

Cell constant(const Term& term) {
  const std::string text = term_text(term);
  if (text == "true" || text == "false")
    return truth(text == "true" ? "TRUE" : "FALSE", Binding::Constant);
  const Value known = Value::of(term);
  Cell cell = cell_of(Type::Term, text.ends_with('"') ? kString : known.possible, sql_string(text),
                      Binding::Constant);
  cell.may_be_zero = known.may_be_zero;
  if (is_usual_integer(text)) {
    cell.type = Type::Integer;
    cell.sql = text + "L";
  } else if (cell.is(kNumber)) {
    cell.as_double = double_literal(term);
  }
  return cell;
}

Kinds doubt_in(const std::vector<Cell>& cells) {
  return std::ranges::all_of(cells, &Cell::is_certain) ? 0 : kUnbound;
}

std::string operand(const Cell& cell, Binding least) {
  return cell.binding < least ? "(" + cell.sql + ")" : cell.sql;
}

Cell converted(const Cell& cell, Type type) {
  if (cell.type == type && type != Type::None) return cell;
  Cell result{cell, "", Binding::Call};
  result.type = type;
  if (cell.type == Type::None) {
    result.sql = fmt::format("CAST(NULL AS {})", kTypeNames.at(static_cast<std::size_t>(type)));
  } else if (cell.type == Type::Double) {
    result.sql = "rdf_from_double(" + cell.sql + ")";
  } else if (cell.binding != Binding::Constant) {
    result.sql = "CAST(" + cell.sql + " AS STRING)";
  } else {
    result.binding = Binding::Constant;
    result.sql = cell.type == Type::Integer ? sql_string(cell.sql.substr(0, cell.sql.size() - 1))
                 : cell.sql == "TRUE"       ? "'true'"
                                            : "'false'";
  }
  return result;
}

std::string as_term(const Cell& cell) { return converted(cell, Type::Term).sql; }

Cell as_key(const Cell& cell) {
  return cell.type == Type::Double ? converted(cell, Type::Term) : cell;
}

Cell same_term(const Cell& left, const Cell& right, const char* equals) {
  Content both = as_key(left);
  both.include(as_key(right));
  const auto side = [&](const Cell& cell) {
    return operand(converted(cell, both.type), Binding::Sum);
  };
  return truth(fmt::format("{} {} {}", side(left), equals, side(right)), Binding::Comparison,
               both.is_certain());
}

std::string order_key(const Cell& cell) {
  return cell.type == Type::Term ? "rdf_order(" + cell.sql + ")" : converted(cell, cell.type).sql;
}

Cell chosen(const std::vector<Cell>& cells,
            const std::function<std::string(const std::vector<std::string>&)>& write) {
  Cell result;
  for (const Cell& cell : cells) result.include(cell);
  const auto written = [&](const std::function<Cell(const Cell&)>& form) {
    std::vector<std::string> parts;
    parts.reserve(cells.size());
    for (const Cell& cell : cells) parts.push_back(form(cell).sql);
    return write(parts);
  };
  if (result.type == Type::None) return no_cell();
  result.sql = written([&](const Cell& cell) { return converted(cell, result.type); });
  if (result.type == Type::Term && std::ranges::all_of(cells, has_native_double))
    result.as_double = written(to_double);
  return result;
}

Cell first_bound(std::vector<Cell> cells) {
  std::erase_if(cells, [](const Cell& cell) { return cell.type == Type::None; });
  const auto certain = std::ranges::find_if(cells, &Cell::is_certain);
  if (certain != cells.end()) cells.erase(certain + 1, cells.end());
  if (cells.size() <= 1) return cells.empty() ? no_cell() : cells[0];
  Cell result = chosen(
      cells, [](const auto& parts) { return fmt::format("COALESCE({})", fmt::join(parts, ", ")); });
  if (cells.back().is_certain()) result.kinds &= kBound;
  return result;
}

Cell connected(const std::vector<Cell>& tests, Binding connective) {
  const bool is_and = connective == Binding::And;
  if (tests.size() <= 1) return tests.empty() ? constant(boolean(is_and)) : tests[0];
  std::vector<std::string> parts;
  parts.reserve(tests.size());
  for (const Cell& test : tests) parts.push_back(operand(test, connective));
  return truth(fmt::format("{}", fmt::join(parts, is_and ? " AND " : " OR ")), connective,
               doubt_in(tests) == 0);
}

Cell negated(const Cell& test) {
  constexpr std::string_view kIsBound = " IS NOT NULL";
  if (test.binding == Binding::Comparison && test.sql.ends_with(kIsBound))
    return truth(test.sql.substr(0, test.sql.size() - kIsBound.size()) + " IS NULL", test.binding);
  return truth("NOT " + operand(test, Binding::Call), Binding::Not, test.is_certain());
}

}  // namespace sparqal::emit::spark
