// The W3C's four formats for results.

#include "runtime/results/write.hpp"

#include <fmt/format.h>

#include <unordered_map>

#include "runtime/errors.hpp"
#include "runtime/results/containers.hpp"
#include "runtime/results/terms.hpp"
#include "runtime/results/turtle.hpp"

namespace sparqal::runtime {
namespace {

/// A store's own labels may be anything, and mean nothing outside one answer.
void relabel_blank_nodes(std::vector<Row>& rows) {
  std::unordered_map<std::string, std::size_t> numbers;
  for (Row& row : rows) {
    for (Cell& cell : row) {
      if (cell.kind != Cell::Kind::Blank) continue;
      cell.text = fmt::format("b{}", numbers.try_emplace(cell.text, numbers.size()).first->second);
    }
  }
}

template <class Item, class Write>
std::string separated(const std::vector<Item>& items, std::string_view separator, Write write) {
  std::string text;
  for (const Item& item : items) {
    if (&item != items.data()) text += separator;
    text += write(item);
  }
  return text;
}

/// Whether a spreadsheet would run the text as a formula.
bool is_formula(const Cell& cell) {
  const bool is_number =
      !cell.datatype.empty() &&
      (cell.text == "-INF" || cell.text.find_first_not_of("+-.0123456789eE") == std::string::npos);
  return cell.text.find_first_of("=+-@\t\r") == 0 && !is_number;
}

std::string tsv_cell(const Cell& cell) {
  std::string text = turtle_term(cell);
  // The escape stands for the same character, so the value does not change.
  if (is_formula(cell) && text.starts_with('"') && text[1] != '\\') {
    text.replace(1, 1, fmt::format("\\u{:04X}", static_cast<int>(text[1])));
  }
  return text;
}

std::string csv_cell(const Cell& cell) {
  if (as_container(cell)) return csv_cell({Cell::Kind::Literal, display(cell, {})});
  std::string text = (cell.kind == Cell::Kind::Blank ? "_:"
                      : is_formula(cell)             ? "'"
                                                     : "") +
                     cell.text;
  if (text.find_first_of("\",\r\n") == std::string::npos) return text;
  std::string field = "\"";
  for (const char c : text) field.append(c == '"' ? 2 : 1, c);
  return field + '"';
}

std::string write_tsv(const Table& table) {
  std::string text =
      separated(table.columns, "\t", [](const auto& name) { return "?" + name; }) + "\n";
  for (const Row& row : table.rows) text += separated(row, "\t", tsv_cell) + "\n";
  return text;
}

std::string write_csv(const Table& table) {
  std::string text = fmt::format("{}\r\n", fmt::join(table.columns, ","));
  for (const Row& row : table.rows) text += separated(row, ",", csv_cell) + "\r\n";
  return text;
}

const char* type_name(const Cell& cell) {
  return cell.kind == Cell::Kind::Iri     ? "uri"
         : cell.kind == Cell::Kind::Blank ? "bnode"
                                          : "literal";
}

std::string json_cell(const Cell& cell) {
  if (const std::optional<Container> nested = as_container(cell)) {
    const auto entry = [&](const Container::Entry& e) {
      return (nested->is_array ? "" : in_quotes(e.key) + ": ") + json_cell(e.value);
    };
    const std::string entries = separated(nested->entries, ", ", entry);
    return nested->is_array ? R"({"type": "array", "value": [)" + entries + "]}"
                            : R"({"type": "object", "value": {)" + entries + "}}";
  }
  std::string text =
      fmt::format(R"({{"type": "{}", "value": {})", type_name(cell), in_quotes(cell.text));
  if (!cell.language.empty()) text += R"(, "xml:lang": )" + in_quotes(cell.language);
  if (!cell.datatype.empty()) text += R"(, "datatype": )" + in_quotes(cell.datatype);
  return text + "}";
}

std::string write_json(const Table& table) {
  const auto solution = [&](const Row& row) {
    std::string text;
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (row[i].kind == Cell::Kind::Unbound) continue;
      text += fmt::format("{}{}: {}", text.empty() ? "" : ", ", in_quotes(table.columns[i]),
                          json_cell(row[i]));
    }
    return "\n    {" + text + "}";
  };
  return fmt::format(
      "{{\n  \"head\": {{\"vars\": [{}]}},\n  \"results\": {{\"bindings\": [{}\n  ]}}\n}}\n",
      separated(table.columns, ", ",
                [](const auto& name) { return in_quotes(std::string_view(name)); }),
      separated(table.rows, ",", solution));
}

std::string xml_text(const std::string& text) {
  std::string result;
  for (const char c : text) {
    if (static_cast<unsigned char>(c) < ' ' && c != '\t' && c != '\n' && c != '\r') {
      throw RunError(RunError::Cause::Input,
                     fmt::format("the result has the character U+{:04X}, which XML cannot hold",
                                 static_cast<int>(c)),
                     "use `--format json`");
    }
    switch (c) {
      case '&': result += "&amp;"; break;
      case '<': result += "&lt;"; break;
      case '>': result += "&gt;"; break;
      case '"': result += "&quot;"; break;
      case '\r': result += "&#13;"; break;
      default: result += c;
    }
  }
  return result;
}

std::string xml_document(const std::string& head, const std::string& body) {
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<sparql xmlns=\"http://www.w3.org/2005/sparql-results#\">\n  <head>{}</head>\n  "
      "{}\n</sparql>\n",
      head, body);
}

std::string write_xml(const Table& table) {
  std::string results;
  for (const Row& row : table.rows) {
    results += "    <result>\n";
    for (std::size_t i = 0; i < row.size(); ++i) {
      const Cell& cell = row[i];
      if (cell.kind == Cell::Kind::Unbound) continue;
      std::string attributes;
      if (!cell.language.empty())
        attributes = fmt::format(" xml:lang=\"{}\"", xml_text(cell.language));
      if (!cell.datatype.empty())
        attributes = fmt::format(" datatype=\"{}\"", xml_text(cell.datatype));
      results +=
          fmt::format("      <binding name=\"{0}\"><{1}{2}>{3}</{1}></binding>\n",
                      xml_text(table.columns[i]), type_name(cell), attributes, xml_text(cell.text));
    }
    results += "    </result>\n";
  }
  const auto variable = [](const auto& name) {
    return fmt::format("<variable name=\"{}\"/>", xml_text(name));
  };
  return xml_document(separated(table.columns, "", variable),
                      "<results>\n" + results + "  </results>");
}

std::string write_boolean(bool value, Format format) {
  if (format == Format::Json) return fmt::format("{{\"head\": {{}}, \"boolean\": {}}}\n", value);
  if (format == Format::Xml) return xml_document("", fmt::format("<boolean>{}</boolean>", value));
  return fmt::format("{}\n", value);
}

}  // namespace

std::string write_answer(Answer answer, Format format, const Prefixes& prefixes) {
  if (const bool* value = std::get_if<bool>(&answer)) return write_boolean(*value, format);
  if (auto* triples = std::get_if<Triples>(&answer)) {
    relabel_blank_nodes(triples->rows);
    return write_turtle(std::move(*triples), prefixes);
  }
  auto& table = std::get<Table>(answer);
  relabel_blank_nodes(table.rows);
  switch (format) {
    case Format::Table: return write_aligned(table, prefixes);
    case Format::Tsv: return write_tsv(table);
    case Format::Csv: return write_csv(table);
    case Format::Json: return write_json(table);
    case Format::Xml: break;
  }
  return write_xml(table);
}

}  // namespace sparqal::runtime
