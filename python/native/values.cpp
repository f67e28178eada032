#include "python/native/values.hpp"

#include <charconv>

namespace sparqal::python {
namespace {

namespace nb = nanobind;
using api::Cell;

template <class Number>
std::optional<Number> number_in(std::string_view text) {
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  const bool is_whole = error == std::errc() && end == text.data() + text.size();
  // `from_chars` also takes words, such as `infinity`, that XML Schema does not.
  return is_whole && std::isdigit(static_cast<unsigned char>(text.back())) != 0
             ? std::optional(number)
             : std::nullopt;
}

class Converter {
 public:
  Converter(nb::handle maker, bool is_exact)
      : iri_(maker.attr("iri")),
        blank_(maker.attr("blank")),
        literal_(maker.attr("literal")),
        is_exact_(is_exact) {}

  [[nodiscard]] nb::object convert(const Cell& cell) const {
    if (cell.kind == Cell::Kind::Unbound) return nb::none();
    if (cell.kind == Cell::Kind::Iri) return iri_(text_of(cell.text));
    if (cell.kind == Cell::Kind::Blank) return blank_(text_of(cell.text));
    if (nb::object value = is_exact_ ? nb::object() : common_literal(cell); value.is_valid())
      return value;
    return literal_(text_of(cell.text), text_of(cell.datatype), text_of(cell.language));
  }

 private:
  [[nodiscard]] nb::object common_literal(const Cell& cell) const {
    if (cell.datatype.empty() && cell.language.empty()) return text_of(cell.text);
    if (cell.xsd_type() == "integer") {
      if (const auto number = number_in<std::int64_t>(cell.text)) return nb::int_(*number);
    } else if (cell.xsd_type() == "double") {
      if (const auto number = number_in<double>(cell.text)) return nb::float_(*number);
    } else if (const std::optional<api::Container> container = api::as_container(cell)) {
      nb::list items;
      nb::dict members;
      for (const auto& entry : container->entries) {
        if (container->is_array) items.append(convert(entry.value()));
        else members[text_of(entry.key)] = convert(entry.value());
      }
      return container->is_array ? nb::object(items) : nb::object(members);
    }
    return {};
  }

  nb::object iri_;
  nb::object blank_;
  nb::object literal_;
  bool is_exact_;
};

}  // namespace

nb::str text_of(std::string_view text) {
  PyObject* decoded =
      PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace");
  if (decoded == nullptr) throw nb::python_error();
  return nb::steal<nb::str>(decoded);
}

nb::list values_of(const api::SharedRows& rows, std::size_t start, std::size_t stop,
                   nb::handle maker, bool is_exact) {
  const Converter converter(maker, is_exact);
  // `maker` may let another thread run, whose read would spoil a row that is only lent.
  api::Table copy(rows->columns());
  for (std::size_t number = start; number < std::min(stop, rows->size()); ++number)
    copy.add(rows->read(number));
  nb::list all;
  for (std::size_t number = 0; number < copy.size(); ++number) {
    nb::list values;
    for (const Cell& cell : copy.read(number)) values.append(converter.convert(cell));
    all.append(nb::tuple(values));
  }
  return all;
}

}  // namespace sparqal::python
