// JSON-LD in flattened form, with every IRI in full, so that it needs no context.

#include "runtime/errors.hpp"
#include "runtime/formats/json.hpp"
#include "runtime/formats/turtle.hpp"
#include "runtime/formats/write.hpp"

namespace sparqal::runtime {
namespace {

std::string node_id(const Cell& node) {
  return (node.kind == Cell::Kind::Blank ? "_:" : "") + std::string(node.text);
}

std::string_view property_key(Row triple) {
  const bool is_class = triple[1].text == "http://www.w3.org/1999/02/22-rdf-syntax-ns#type" &&
                        triple[2].kind == Cell::Kind::Iri;
  return is_class ? "@type" : triple[1].text;
}

void write_value(JsonWriter& json, const Cell& value) {
  json.object([&] {
    if (value.kind != Cell::Kind::Literal) return json.key("@id").string(node_id(value));
    json.key("@value").string(value.text);
    if (!value.datatype.empty()) json.key("@type").string(value.datatype);
    if (!value.language.empty()) json.key("@language").string(value.language_tag());
    if (!value.direction().empty()) json.key("@direction").string(value.direction());
  });
}

}  // namespace

Output write_json_ld(const Triples& triples, const Watchdog& watchdog) {
  Output output;
  output.tail() += R"({"@graph": [)";
  each_triple(triples, watchdog, [&](Row triple, Row last) {
    if (triple[0].datatype == kTripleType || triple[2].datatype == kTripleType) {
      throw RunError(RunError::Cause::Input,
                     "the result has a triple term, which JSON-LD cannot hold",
                     "use `--format turtle` or `--format ntriples`");
    }
    std::string& out = output.tail();
    const bool same_subject = !last.empty() && last[0] == triple[0];
    if (!same_subject) {
      out += last.empty() ? "\n  {\"@id\": " : "]},\n  {\"@id\": ";
      append_in_quotes(out, node_id(triple[0]));
    }
    const std::string_view key = property_key(triple);
    if (same_subject && property_key(last) == key) {
      out += ", ";
    } else {
      append_in_quotes(out += same_subject ? "],\n   " : ",\n   ", key);
      out += ": [";
    }
    JsonWriter json(out);
    if (key == "@type") json.string(triple[2].text);
    else write_value(json, triple[2]);
  });
  output.tail() += triples.rows->size() > 0 ? "]}\n]}\n" : "]}\n";
  return output;
}

}  // namespace sparqal::runtime
