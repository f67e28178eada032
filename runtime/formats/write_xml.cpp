// Rows in the W3C's XML for results, and graphs in RDF/XML.

#include <fmt/core.h>
#include <utf8.h>

#include <algorithm>

#include "runtime/errors.hpp"
#include "runtime/formats/escapes.hpp"
#include "runtime/formats/n_triples.hpp"
#include "runtime/formats/turtle.hpp"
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
                       "ask for JSON, or for Turtle if it is a graph");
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

constexpr std::string_view kRdf = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";

[[noreturn]] void refuse_rdf_xml(const std::string& what) {
  throw RunError(RunError::Cause::Input,
                 fmt::format("the result has {}, which RDF/XML cannot hold", what),
                 "ask for Turtle or N-Triples");
}

/// The longest end of a predicate that can be an element's name.
std::string_view element_name(std::string_view iri) {
  static constexpr auto kSyntax = std::to_array<std::string_view>(
      {"RDF", "Description", "ID", "about", "parseType", "resource", "nodeID", "datatype", "li"});
  std::string_view name;
  for (const auto* at = iri.end(); at != iri.begin();) {
    const std::uint32_t code = utf8::unchecked::prior(at);
    const bool is_letter = code < 0x80 ? std::isalpha(static_cast<int>(code)) != 0 || code == '_'
                                       : (code >= 0xC0 && code < 0x300 && code % 32 != 23) ||
                                             (code >= 0x386 && code < 0x2000) ||
                                             (code > 0x3040 && code < 0xD7A4);
    if (is_letter) name = {at, iri.end()};
    else if (code != '-' && code != '.' && (code < '0' || code > '9')) break;
  }
  if (name.empty() || (iri.starts_with(kRdf) && std::ranges::count(kSyntax, name) > 0))
    refuse_rdf_xml(fmt::format("the predicate <{}>", iri));
  return name;
}

void append_node(std::string& out, std::string_view attribute, const Cell& node) {
  append_xml_attribute(out, node.kind == Cell::Kind::Blank ? "rdf:nodeID" : attribute, node.text);
}

void append_property(std::string& out, std::string_view predicate, const Cell& object) {
  const std::string_view name = element_name(predicate);
  out.append("    <").append(name);
  append_xml_attribute(out, "xmlns", predicate.substr(0, predicate.size() - name.size()));
  if (object.kind != Cell::Kind::Literal) {
    append_node(out, "rdf:resource", object);
    out += "/>\n";
    return;
  }
  if (!object.datatype.empty()) append_xml_attribute(out, "rdf:datatype", object.datatype);
  else if (!object.language.empty()) append_xml_attribute(out, "xml:lang", object.language);
  append_xml_text(out += '>', object.text);
  out.append("</").append(name).append(">\n");
}

}  // namespace

Output write_rdf_xml(const Triples& triples, const Watchdog& watchdog) {
  constexpr std::string_view kEndOfSubject = "  </rdf:Description>\n";
  Output output;
  output.tail() +=
      fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF xmlns:rdf=\"{}\">\n", kRdf);
  each_triple(triples, watchdog, [&](Row triple, Row last) {
    if (triple[0].datatype == kTripleType || triple[2].datatype == kTripleType)
      refuse_rdf_xml("a triple term");
    if (!triple[2].direction().empty()) refuse_rdf_xml("a text with a direction");
    std::string& out = output.tail();
    if (last.empty() || last[0] != triple[0]) {
      out.append(last.empty() ? "" : kEndOfSubject).append("  <rdf:Description");
      append_node(out, "rdf:about", triple[0]);
      out += ">\n";
    }
    append_property(out, triple[1].text, triple[2]);
  });
  output.tail().append(triples.rows->size() > 0 ? kEndOfSubject : "").append("</rdf:RDF>\n");
  return output;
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

std::string xml_boolean(bool value) {
  return fmt::format("{}  <boolean>{}</boolean>\n</sparql>", xml_head({}), value);
}

}  // namespace sparqal::runtime
