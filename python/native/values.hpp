// Cells as Python's objects.
#pragma once

#include <nanobind/nanobind.h>

#include "api/run/program.hpp"

namespace sparqal::python {

/// Bytes that are no UTF-8, as in a file's name, become U+FFFD.
nanobind::str text_of(std::string_view text);

/// These rows as tuples. `maker` has `iri(text)`, `blank(label)` and `literal(text, datatype,
/// language)`. Unless `is_exact`, the commonest literals need none of them.
nanobind::list values_of(const api::SharedRows& rows, std::size_t start, std::size_t stop,
                         nanobind::handle maker, bool is_exact);

}  // namespace sparqal::python
