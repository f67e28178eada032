#include "runtime/formats/blank_nodes.hpp"

#include "runtime/formats/n_triples.hpp"
#include "runtime/rows/row_set.hpp"

namespace sparqal::runtime {
namespace {

bool may_have_blank_node(const Cell& cell) {
  return cell.kind == Cell::Kind::Blank || cell.datatype == kTripleType;
}

std::string relabelled_text(const Cell& cell, RowSet& nodes) {
  if (cell.kind == Cell::Kind::Blank) return "b" + std::to_string(nodes.insert({&cell, 1}).number);
  std::optional<TripleParts> parts = as_triple(cell);
  if (!parts) return std::string(cell.text);
  for (OwnedCell& part : *parts) part.text = relabelled_text(part.cell(), nodes);
  return triple_term(*parts).text;
}

}  // namespace

void each_blank_node(const Cell& cell, const std::function<void(std::string_view)>& visit) {
  if (cell.kind == Cell::Kind::Blank) return visit(cell.text);
  if (const std::optional<TripleParts> parts = as_triple(cell)) {
    for (const OwnedCell& part : *parts) each_blank_node(part.cell(), visit);
  }
}

bool has_blank_node(Row row) {
  bool found = false;
  for (const Cell& cell : row) {
    if (may_have_blank_node(cell)) each_blank_node(cell, [&](std::string_view) { found = true; });
  }
  return found;
}

SharedRows with_plain_labels(SharedRows rows) {
  auto relabel =
      [nodes = std::make_shared<RowSet>(1),
       texts = std::vector<std::string>(rows->columns().size())](std::span<Cell> row) mutable {
        for (std::size_t i = 0; i < row.size(); ++i) {
          if (may_have_blank_node(row[i])) row[i].text = texts[i] = relabelled_text(row[i], *nodes);
        }
      };
  return edited(std::move(rows), std::move(relabel));
}

}  // namespace sparqal::runtime
