// The W3C's four formats for results.

#include "runtime/formats/write.hpp"

#include <fmt/format.h>

#include <utility>

#include "runtime/errors.hpp"
#include "runtime/formats/json.hpp"
#include "runtime/formats/terms.hpp"
#include "runtime/formats/turtle.hpp"
#include "runtime/rows/containers.hpp"
#include "runtime/rows/row_set.hpp"

namespace sparqal::runtime {
namespace {

using namespace std::string_view_literals;

/// Whether a spreadsheet would run the text as a formula.
bool is_formula(const Cell& cell) {
  static constexpr ByteSet kFormulaStart("=+-@\t\r");
  static constexpr ByteSet kNumeral("+-.0123456789eE");
  if (cell.text.empty() || !kFormulaStart.has(cell.text[0])) return false;
  return cell.datatype.empty() || (cell.text != "-INF" && !kNumeral.covers(cell.text));
}

void append_tsv(std::string& out, const Cell& cell) {
  static const Prefixes kNoPrefixes;
  const std::size_t start = out.size();
  append_term(out, cell, kNoPrefixes);
  if (!is_formula(cell) || out[start] != '"' || out[start + 1] == '\\') return;
  // The escape stands for the same character, so the value does not change.
  std::string escape;
  append_code_point(escape, out[start + 1]);
  out.replace(start + 1, 1, escape);
}

void append_csv(std::string& out, const Cell& cell) {
  static constexpr ByteSet kNeedsQuotes("\",\r\n");
  static constexpr ByteSet kQuote("\"");
  if (as_container(cell)) return append_csv(out, {Cell::Kind::Literal, display(cell, {})});
  const bool is_quoted = kNeedsQuotes.occurs_in(cell.text);
  if (is_quoted) out += '"';
  if (cell.kind == Cell::Kind::Blank) out += "_:";
  else if (is_formula(cell)) out += '\'';
  if (is_quoted) {
    append_escaped(out, cell.text, kQuote, [](std::string& to, char c) { to.append(2, c); });
    out += '"';
  } else {
    out += cell.text;
  }
}

struct Delimited {
  std::string_view before_name;
  char separator;
  std::string_view line_end;
  void (*append_cell)(std::string&, const Cell&);
};

Output write_delimited(const Rows& rows, const Delimited& style, const Watchdog& watchdog) {
  Output output;
  std::string& head = output.tail();
  for (const std::string& name : rows.columns()) {
    if (&name != rows.columns().data()) head += style.separator;
    head.append(style.before_name).append(name);
  }
  head += style.line_end;
  rows.for_each(watchdog, [&](Row row) {
    std::string& out = output.tail();
    for (const Cell& cell : row) {
      if (&cell != row.data()) out += style.separator;
      style.append_cell(out, cell);
    }
    out += style.line_end;
  });
  return output;
}

std::string_view type_name(const Cell& cell) {
  return cell.kind == Cell::Kind::Iri     ? "uri"
         : cell.kind == Cell::Kind::Blank ? "bnode"
                                          : "literal";
}

void write_json(JsonWriter& json, const Cell& cell) {
  json.object([&] {
    const std::optional<Container> nested = as_container(cell);
    if (!nested) {
      json.fixed(cell.kind == Cell::Kind::Iri     ? R"("type": "uri", "value": )"sv
                 : cell.kind == Cell::Kind::Blank ? R"("type": "bnode", "value": )"sv
                                                  : R"("type": "literal", "value": )"sv)
          .string(cell.text);
      if (!cell.language.empty()) json.fixed(R"("xml:lang": )").string(cell.language);
      if (!cell.datatype.empty()) json.fixed(R"("datatype": )").string(cell.datatype);
    } else if (nested->is_array) {
      json.key("type").string("array");
      json.key("value").array(nested->entries,
                              [&](const auto& entry) { write_json(json, entry.value()); });
    } else {
      json.key("type").string("object");
      json.key("value").object([&] {
        for (const auto& entry : nested->entries) write_json(json.key(entry.key), entry.value());
      });
    }
  });
}

Output write_json(const Rows& rows, const Watchdog& watchdog) {
  Output output;
  JsonWriter json(output.tail());
  const auto write_row = [&](Row row) {
    json.continue_in(output.tail());
    json.new_line(4).object([&] {
      for (std::size_t i = 0; i < row.size(); ++i) {
        if (row[i].kind != Cell::Kind::Unbound) write_json(json.key(rows.columns()[i]), row[i]);
      }
    });
  };
  json.object([&] {
    json.new_line(2).key("head").object([&] { json.key("vars").strings(rows.columns()); });
    json.new_line(2).key("results").object([&] {
      json.key("bindings").array([&] {
        rows.for_each(watchdog, write_row);
        json.new_line(2);
      });
    });
    json.new_line();
  });
  output.tail() += '\n';
  return output;
}

void append_xml_text(std::string& out, std::string_view text) {
  static constexpr ByteSet kSpecial("&<>\"", ' ');
  append_escaped(out, text, kSpecial, [](std::string& to, char c) {
    switch (c) {
      case '&': to += "&amp;"; break;
      case '<': to += "&lt;"; break;
      case '>': to += "&gt;"; break;
      case '"': to += "&quot;"; break;
      case '\r': to += "&#13;"; break;
      case '\t':
      case '\n': to += c; break;
      default:
        throw RunError(RunError::Cause::Input,
                       fmt::format("the result has the character U+{:04X}, which XML cannot hold",
                                   static_cast<int>(c)),
                       "use `--format json`");
    }
  });
}

void append_xml_attribute(std::string& out, std::string_view name, std::string_view value) {
  append_xml_text(out.append(" ").append(name).append("=\""), value);
  out += '"';
}

void append_xml_binding(std::string& out, const std::string& name, const Cell& cell) {
  append_xml_attribute(out += "      <binding", "name", name);
  out.append("><").append(type_name(cell));
  if (!cell.datatype.empty()) append_xml_attribute(out, "datatype", cell.datatype);
  else if (!cell.language.empty()) append_xml_attribute(out, "xml:lang", cell.language);
  append_xml_text(out += '>', cell.text);
  out.append("</").append(type_name(cell)).append("></binding>\n");
}

std::string xml_head(const Columns& columns) {
  std::string text =
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<sparql xmlns=\"http://www.w3.org/2005/sparql-results#\">\n  <head>";
  for (const std::string& name : columns) {
    append_xml_attribute(text += "<variable", "name", name);
    text += "/>";
  }
  return text + "</head>\n";
}

Output write_xml(const Rows& rows, const Watchdog& watchdog) {
  Output output;
  output.tail() += xml_head(rows.columns()) + "  <results>\n";
  rows.for_each(watchdog, [&](Row row) {
    std::string& out = output.tail() += "    <result>\n";
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (row[i].kind != Cell::Kind::Unbound) append_xml_binding(out, rows.columns()[i], row[i]);
    }
    out += "    </result>\n";
  });
  output.tail() += "  </results>\n</sparql>\n";
  return output;
}

Output write_boolean(bool value, Format format) {
  Output output;
  std::string& out = output.tail();
  if (format == Format::Json) {
    JsonWriter json(out);
    json.object([&] {
      json.key("head").object([] {});
      json.key("boolean").boolean(value);
    });
  } else if (format == Format::Xml) {
    out += fmt::format("{}  <boolean>{}</boolean>\n</sparql>", xml_head({}), value);
  } else {
    out += value ? "true" : "false";
  }
  out += '\n';
  return output;
}

}  // namespace

SharedRows with_plain_labels(SharedRows rows) {
  auto relabel =
      [nodes = std::make_shared<RowSet>(1),
       labels = std::vector<std::string>(rows->columns().size())](std::span<Cell> row) mutable {
        for (std::size_t i = 0; i < row.size(); ++i) {
          if (row[i].kind != Cell::Kind::Blank) continue;
          labels[i] = "b" + std::to_string(nodes->insert(row.subspan(i, 1)).number);
          row[i].text = labels[i];
        }
      };
  return edited(std::move(rows), std::move(relabel));
}

Output write_answer(const Answer& answer, Format format, const Prefixes& prefixes,
                    const Watchdog& watchdog) {
  if (const bool* value = std::get_if<bool>(&answer)) return write_boolean(*value, format);
  if (const auto* triples = std::get_if<Triples>(&answer))
    return write_turtle({with_plain_labels(triples->rows)}, prefixes, watchdog);
  const SharedRows rows = with_plain_labels(std::get<Solutions>(answer).rows);
  switch (format) {
    case Format::Table: return write_aligned(*rows, prefixes, watchdog);
    case Format::Tsv: return write_delimited(*rows, {"?", '\t', "\n", append_tsv}, watchdog);
    case Format::Csv: return write_delimited(*rows, {"", ',', "\r\n", append_csv}, watchdog);
    case Format::Json: return write_json(*rows, watchdog);
    case Format::Xml: break;
  }
  return write_xml(*rows, watchdog);
}

}  // namespace sparqal::runtime
