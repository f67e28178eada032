#include <fmt/core.h>

#include "runtime/errors.hpp"
#include "runtime/formats/escapes.hpp"
#include "runtime/formats/n_triples.hpp"
#include "runtime/formats/write.hpp"

namespace sparqal::runtime {
namespace {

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

void append_xml_term(std::string& out, const Cell& cell) {
  if (const std::optional<TripleParts> parts = as_triple(cell)) {
    out += "<triple>";
    for (std::size_t i = 0; i < parts->size(); ++i) {
      append_xml_term(out.append("<").append(kPartNames.at(i)).append(">"), parts->at(i).cell());
      out.append("</").append(kPartNames.at(i)).append(">");
    }
    out += "</triple>";
    return;
  }
  const std::string_view type = cell.kind == Cell::Kind::Iri     ? "uri"
                                : cell.kind == Cell::Kind::Blank ? "bnode"
                                                                 : "literal";
  out.append("<").append(type);
  if (!cell.datatype.empty()) append_xml_attribute(out, "datatype", cell.datatype);
  else if (!cell.language.empty()) append_xml_attribute(out, "xml:lang", cell.language_tag());
  if (!cell.direction().empty()) {
    out += R"( xmlns:its="http://www.w3.org/2005/11/its" its:version="2.0")";
    append_xml_attribute(out, "its:dir", cell.direction());
  }
  append_xml_text(out += '>', cell.text);
  out.append("</").append(type).append(">");
}

void append_xml_binding(std::string& out, const std::string& name, const Cell& cell) {
  append_xml_attribute(out += "      <binding", "name", name);
  append_xml_term(out += '>', cell);
  out += "</binding>\n";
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

}  // namespace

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

std::string xml_boolean(bool value) {
  return fmt::format("{}  <boolean>{}</boolean>\n</sparql>", xml_head({}), value);
}

}  // namespace sparqal::runtime
