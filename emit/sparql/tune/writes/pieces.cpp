// A long constant table is written by several requests, since servers limit the size of one:
//
//     a <- VALUES { r1 ... r9000 }     ==>     a <- VALUES { r1 ... r100 };  a += VALUES { ... };
//
// Safe if the query takes each row by itself.

#include <fmt/core.h>

#include "compiler/analysis/duplicates.hpp"
#include "compiler/syntax/names.hpp"
#include "emit/sparql/tune/passes.hpp"

namespace sparqal::emit {
namespace {

/// The time that Virtuoso takes for a block grows with its square.
constexpr std::size_t kCellsInPiece = 400;
constexpr std::size_t kBytesInPiece = std::size_t{1} << 17U;

Values* long_constant(Statement& statement) {
  Assign* assign = as<Assign>(statement);
  if (assign == nullptr || assign->is_of_graph() || assign->mode != Assign::Mode::Replace ||
      assign->mapping || assign->query.distinct || !is_row_wise(assign->query))
    return nullptr;
  Values* values = sole<Values>(assign->query.where);
  return values != nullptr && is_long(*values) ? values : nullptr;
}

/// One column stays in any case, since not every store takes rows with no cells.
void drop_unselected_columns(Values& values, const Names& selected) {
  for (std::size_t column = values.variables.size(); column-- > 0;) {
    if (values.variables.size() == 1 || selected.contains(values.variables[column].text)) continue;
    const auto offset = static_cast<std::ptrdiff_t>(column);
    values.variables.erase(values.variables.begin() + offset);
    for (Values::Row& row : values.rows) row.erase(row.begin() + offset);
  }
}

/// `whole` has the table's query with no rows.
void add_pieces(const Statement& whole, std::vector<Values::Row> rows, Block& block) {
  std::size_t cells = kCellsInPiece;
  std::size_t bytes = 0;
  for (Values::Row& row : rows) {
    if (cells >= kCellsInPiece || bytes >= kBytesInPiece) {
      Assign& piece = *as<Assign>(block.emplace_back(whole));
      if (&row != rows.data()) piece.mode = Assign::Mode::Append;
      piece.is_idempotent = false;
      cells = bytes = 0;
    }
    cells += row.size();
    for (const std::optional<Term>& cell : row) bytes += cell ? cell->text.size() : 0;
    sole<Values>(as<Assign>(block.back())->query.where)->rows.push_back(std::move(row));
  }
}

}  // namespace

void write_in_pieces(Algebra& algebra, SparqlContext& context) {
  // The embedded store takes a request of any size.
  if (context.sparql.store().sorts) return;
  Block result;
  for (Statement& statement : algebra.body) {
    Values* values = long_constant(statement);
    if (values == nullptr) {
      result.push_back(std::move(statement));
      continue;
    }
    const Assign& assign = *as<Assign>(statement);
    drop_unselected_columns(*values, mentioned(assign.query.projection));
    const std::size_t before = result.size();
    add_pieces(statement, std::exchange(values->rows, {}), result);
    context.changed(statement.span, fmt::format("`{}` is written in {} pieces", assign.table,
                                                result.size() - before));
  }
  algebra.body = std::move(result);
}

}  // namespace sparqal::emit
