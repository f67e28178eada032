#include "python/native/outcome.hpp"

#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "python/native/values.hpp"

namespace sparqal::python {
namespace {

namespace nb = nanobind;

std::vector<std::vector<std::string>> first_rows_as_text(const Outcome& outcome,
                                                         std::size_t count) {
  std::vector<std::vector<std::string>> rows(std::min(count, outcome.rows->size()));
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const api::Cell& cell : outcome.rows->read(i))
      rows[i].push_back(api::display(cell, outcome.prefixes));
  }
  return rows;
}

/// The kind, the text, the datatype and the language.
using PickledCell = std::tuple<int, std::string, std::string, std::string>;
using PickledRows = std::pair<std::vector<std::string>, std::vector<std::vector<PickledCell>>>;
using Pickled = std::tuple<std::string, bool, std::optional<PickledRows>, api::PlanPrefixes,
                           std::optional<std::string>>;

PickledRows pickled(const api::SharedRows& rows) {
  PickledRows copy(rows->columns(), rows->size());
  for (std::size_t i = 0; i < rows->size(); ++i) {
    for (const api::Cell& cell : rows->read(i))
      copy.second[i].emplace_back(static_cast<int>(cell.kind), cell.text, cell.datatype,
                                  cell.language);
  }
  return copy;
}

api::SharedRows unpickled(const PickledRows& rows) {
  auto table = std::make_shared<api::Table>(rows.first);
  std::vector<api::Cell> cells;
  for (const std::vector<PickledCell>& row : rows.second) {
    cells.clear();
    for (const auto& [kind, text, datatype, language] : row)
      cells.push_back({static_cast<api::Cell::Kind>(kind), text, datatype, language});
    table->add(cells);
  }
  return table;
}

Pickled state_of(const Outcome& outcome) {
  return {outcome.form, outcome.truth,
          outcome.rows ? std::optional(pickled(outcome.rows)) : std::nullopt, outcome.prefixes,
          outcome.page};
}

void set_state(Outcome& outcome, const Pickled& state) {
  const auto& [form, truth, rows, prefixes, page] = state;
  new (&outcome) Outcome{form, truth, rows ? unpickled(*rows) : nullptr, prefixes, page};
}

}  // namespace

void bind_outcome(nb::module_& module) {
  nb::class_<Outcome>(module, "Outcome")
      .def(nb::init())
      .def("__getstate__", state_of)
      .def("__setstate__", set_state)
      .def_ro("form", &Outcome::form)
      .def_ro("truth", &Outcome::truth)
      .def_ro("page", &Outcome::page)
      .def("columns", [](const Outcome& self) { return self.rows->columns(); })
      .def("size", [](const Outcome& self) { return self.rows->size(); })
      .def("first_rows_as_text", first_rows_as_text)
      .def("values",
           [](const Outcome& self, std::size_t start, std::size_t stop, nb::handle maker,
              bool is_exact) { return values_of(self.rows, start, stop, maker, is_exact); });
}

}  // namespace sparqal::python
