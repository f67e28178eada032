// Arithmetic and comparison: Spark's own operators where the types allow, and else the functions
// of the support code, which take any term.
#pragma once

#include "emit/spark/sql/cell.hpp"

namespace sparqal::emit::spark {

/// Whether it is a double wherever it is bound.
inline bool is_double(const Cell& cell) {
  return cell.kinds != 0 && cell.is(kDouble | kUnbound) && cell.type != Type::None;
}

/// Whether it is a number wherever it is bound, and needs no parsing to be made a double.
inline bool has_native_double(const Cell& cell) {
  return cell.type == Type::Term ? !cell.as_double.empty() : cell.type != Type::Boolean;
}

/// The SQL for a numeric constant as a DOUBLE.
std::string double_literal(const Term& number);

/// A number promoted to a double. Any other term has no value.
Cell to_double(const Cell& cell);

/// `+`, `-`, `*` or `/`
Cell calculated(const std::string& name, const Cell& left, const Cell& right);

/// `=`, `!=`, `<`, `<=`, `>` or `>=`
Cell compared(const std::string& name, const Cell& left, const Cell& right);

/// The effective boolean value.
Cell as_test(const Cell& cell);

/// `rdf_name(arguments...)`, with the arguments as general terms.
Cell support_call(const std::string& name, const std::vector<Cell>& arguments, Type type,
                  Kinds kinds);

}  // namespace sparqal::emit::spark
