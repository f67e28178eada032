// Blazegraph, which also serves Wikidata.

#include "runtime/formats/terms.hpp"
#include "runtime/stores/servers/dialect.hpp"

namespace sparqal::runtime {
namespace {

class Blazegraph final : public Dialect {
 public:
  Blazegraph() : Dialect({.target = "blazegraph"}) {}

  /// No header tells, and its service description counts every predicate and class of the data.
  [[nodiscard]] bool affirms_greeting() const override { return true; }
  /// Jetty takes a form of 200,000 bytes at most.
  [[nodiscard]] bool takes_large_forms() const override { return false; }

  /// It spells a computed infinity as Java does.
  void correct(Answer& answer) const override {
    auto* solutions = std::get_if<Solutions>(&answer);
    if (solutions == nullptr) return;
    solutions->rows = edited(solutions->rows, [](std::span<Cell> row) {
      for (Cell& cell : row) {
        if (cell.xsd_type() == "double" || cell.xsd_type() == "float")
          cell.text = special_double(cell.text).value_or(cell.text);
      }
    });
  }
};

}  // namespace

std::unique_ptr<Dialect> blazegraph_dialect() { return std::make_unique<Blazegraph>(); }

}  // namespace sparqal::runtime
