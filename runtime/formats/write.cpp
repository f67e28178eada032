// The W3C's formats for results.

#include "runtime/formats/write.hpp"

#include "runtime/formats/blank_nodes.hpp"
#include "runtime/formats/json.hpp"
#include "runtime/formats/n_triples.hpp"
#include "runtime/formats/terms.hpp"
#include "runtime/formats/turtle.hpp"
#include "runtime/rows/containers.hpp"

namespace sparqal::runtime {
namespace {

using namespace std::string_view_literals;

/// Whether a spreadsheet would run the text as a formula. A number, date or duration with a sign is
/// none, but a datatype alone is no proof: any text can have one.
bool is_formula(const Cell& cell) {
  static constexpr ByteSet kFormulaStart("=+-@\t\r");
  static constexpr ByteSet kInValue("+-.:0123456789eEDHMPSTYZ");
  if (cell.text.empty() || !kFormulaStart.has(cell.text[0])) return false;
  return cell.datatype.empty() || (cell.text.substr(1) != "INF" && !kInValue.covers(cell.text));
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

template <bool guards_formulas>
void append_csv(std::string& out, const Cell& cell) {
  static constexpr ByteSet kNeedsQuotes("\",\r\n");
  static constexpr ByteSet kQuote("\"");
  if (as_container(cell) || cell.datatype == kTripleType)
    return append_csv<guards_formulas>(out, {Cell::Kind::Literal, display(cell, {})});
  const bool is_quoted =
      kNeedsQuotes.occurs_in(cell.text) || cell.text.starts_with(' ') || cell.text.ends_with(' ');
  if (is_quoted) out += '"';
  if (cell.kind == Cell::Kind::Blank) out += "_:";
  else if (guards_formulas && is_formula(cell)) out += '\'';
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

void write_json(JsonWriter& json, const Cell& cell, bool nests = true) {
  json.object([&] {
    const std::optional<Container> nested = nests ? as_container(cell) : std::nullopt;
    if (const std::optional<TripleParts> parts = as_triple(cell)) {
      json.key("type").string("triple");
      json.key("value").object([&] {
        for (std::size_t i = 0; i < parts->size(); ++i)
          write_json(json.key(kPartNames.at(i)), parts->at(i).cell(), nests);
      });
    } else if (!nested) {
      json.fixed(cell.kind == Cell::Kind::Iri     ? R"("type": "uri", "value": )"sv
                 : cell.kind == Cell::Kind::Blank ? R"("type": "bnode", "value": )"sv
                                                  : R"("type": "literal", "value": )"sv)
          .string(cell.text);
      if (!cell.language.empty()) json.fixed(R"("xml:lang": )").string(cell.language_tag());
      if (!cell.direction().empty()) json.fixed(R"("its:dir": )").string(cell.direction());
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

Output write_json(const Rows& rows, bool nests, const Watchdog& watchdog) {
  Output output;
  JsonWriter json(output.tail());
  const auto write_row = [&](Row row) {
    json.continue_in(output.tail());
    json.new_line(4).object([&] {
      for (std::size_t i = 0; i < row.size(); ++i) {
        if (row[i].kind != Cell::Kind::Unbound)
          write_json(json.key(rows.columns()[i]), row[i], nests);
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

Output write_boolean(bool value, Format format) {
  Output output;
  std::string& out = output.tail();
  if (format == Format::Json || format == Format::FlatJson) {
    JsonWriter json(out);
    json.object([&] {
      json.key("head").object([] {});
      json.key("boolean").boolean(value);
    });
  } else if (format == Format::Xml) {
    out += xml_boolean(value);
  } else {
    out += value ? "true" : "false";
  }
  out += '\n';
  return output;
}

Output write_graph(const Triples& triples, Format format, const Prefixes& prefixes,
                   const Watchdog& watchdog) {
  if (format == Format::NTriples) return write_n_triples(triples, watchdog);
  if (format == Format::JsonLd) return write_json_ld(triples, watchdog);
  if (format == Format::RdfXml) return write_rdf_xml(triples, watchdog);
  return write_turtle(triples, prefixes, watchdog);
}

}  // namespace

Output write_answer(const Answer& answer, Format format, const Prefixes& prefixes,
                    const Watchdog& watchdog) {
  if (const bool* value = std::get_if<bool>(&answer)) return write_boolean(*value, format);
  if (const auto* triples = std::get_if<Triples>(&answer))
    return write_graph({with_plain_labels(triples->rows)}, format, prefixes, watchdog);
  const SharedRows rows = with_plain_labels(std::get<Solutions>(answer).rows);
  switch (format) {
    case Format::Table: return write_aligned(*rows, prefixes, watchdog);
    case Format::Turtle:
    case Format::NTriples:
    case Format::JsonLd:
    case Format::RdfXml:
    case Format::Tsv: return write_delimited(*rows, {"?", '\t', "\n", append_tsv}, watchdog);
    case Format::Csv: return write_delimited(*rows, {"", ',', "\r\n", append_csv<true>}, watchdog);
    case Format::RawCsv:
      return write_delimited(*rows, {"", ',', "\r\n", append_csv<false>}, watchdog);
    case Format::Json:
    case Format::FlatJson: return write_json(*rows, format == Format::Json, watchdog);
    case Format::Xml: break;
  }
  return write_xml(*rows, watchdog);
}

}  // namespace sparqal::runtime
