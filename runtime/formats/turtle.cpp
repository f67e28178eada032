#include "runtime/formats/turtle.hpp"

#include <fmt/core.h>
#include <serd/serd.h>

#include <algorithm>
#include <array>
#include <memory>

#include "runtime/formats/terms.hpp"
#include "runtime/rows/table.hpp"

namespace sparqal::runtime {
namespace {

// NOLINTBEGIN(cppcoreguidelines-pro-type-reinterpret-cast): serd's text is unsigned bytes.
std::string_view text_of(const SerdNode& node) {
  return {reinterpret_cast<const char*>(node.buf), node.n_bytes};
}
const uint8_t* bytes_of(const std::string& text) {
  return reinterpret_cast<const uint8_t*>(text.c_str());
}
// NOLINTEND(cppcoreguidelines-pro-type-reinterpret-cast)

struct Reading {
  const Watchdog& watchdog;
  std::unique_ptr<SerdEnv, decltype(&serd_env_free)> names{serd_env_new(nullptr), serd_env_free};
  std::shared_ptr<Table> triples = std::make_shared<Table>(Columns{"s", "p", "o"});
  bool has_fault = false;

  /// With a prefixed name written out.
  std::string text(const SerdNode& node) {
    if (node.type != SERD_CURIE) return std::string(text_of(node));
    SerdNode iri = serd_env_expand_node(names.get(), &node);
    has_fault = has_fault || iri.buf == nullptr;
    std::string result(iri.buf != nullptr ? text_of(iri) : "");
    serd_node_free(&iri);
    return result;
  }
};

Cell cell_of(const SerdNode& node, std::string_view text) {
  return {node.type == SERD_LITERAL ? Cell::Kind::Literal
          : node.type == SERD_BLANK ? Cell::Kind::Blank
                                    : Cell::Kind::Iri,
          text};
}

SerdStatus on_prefix(void* reading, const SerdNode* name, const SerdNode* iri) {
  return serd_env_set_prefix(static_cast<Reading*>(reading)->names.get(), name, iri);
}

SerdStatus on_triple(void* handle, SerdStatementFlags /*flags*/, const SerdNode* /*graph*/,
                     const SerdNode* subject, const SerdNode* predicate, const SerdNode* object,
                     const SerdNode* datatype, const SerdNode* language) {
  Reading& reading = *static_cast<Reading*>(handle);
  const std::array texts{reading.text(*subject), reading.text(*predicate), reading.text(*object),
                         datatype != nullptr ? reading.text(*datatype) : ""};
  Cell value = cell_of(*object, texts[2]);
  value.datatype = texts[3];
  if (language != nullptr) value.language = text_of(*language);
  if (value.xsd_type() == "string") value.datatype = {};
  reading.triples->add(
      std::array{cell_of(*subject, texts[0]), cell_of(*predicate, texts[1]), value});
  return reading.watchdog.allows_more() ? SERD_SUCCESS : SERD_ERR_UNKNOWN;
}

SerdStatus on_error(void* reading, const SerdError* /*error*/) {
  static_cast<Reading*>(reading)->has_fault = true;
  return SERD_SUCCESS;
}

}  // namespace

std::optional<Triples> read_turtle(const std::string& document, const Watchdog& watchdog) {
  Reading reading{watchdog};
  const std::unique_ptr<SerdReader, decltype(&serd_reader_free)> reader(
      serd_reader_new(SERD_TURTLE, &reading, nullptr, nullptr, on_prefix, on_triple, nullptr),
      serd_reader_free);
  serd_reader_set_strict(reader.get(), true);
  serd_reader_set_error_sink(reader.get(), on_error, &reading);
  const SerdStatus status = serd_reader_read_string(reader.get(), bytes_of(document));
  watchdog.check();
  if (status > SERD_FAILURE || reading.has_fault || document.find('\0') != std::string::npos)
    return std::nullopt;
  return Triples{reading.triples};
}

void each_triple(const Triples& triples, const Watchdog& watchdog,
                 const std::function<void(Row triple, Row last)>& visit) {
  Row last;
  sorted(triples.rows, watchdog)->for_each(watchdog, [&](Row row) {
    if (!std::ranges::equal(row, last)) visit(row, last);
    last = row;
  });
}

Output write_n_triples(const Triples& triples, const Watchdog& watchdog) {
  Output output;
  each_triple(triples, watchdog, [&](Row row, Row /*last*/) {
    std::string& out = output.tail();
    for (const Cell& cell : row) {
      append_term_in_full(out, cell);
      out += ' ';
    }
    out += ".\n";
  });
  return output;
}

Output write_turtle(const Triples& triples, const Prefixes& prefixes, const Watchdog& watchdog) {
  Output output;
  for (const auto& [prefix, iri] : prefixes)
    output.tail() += fmt::format("@prefix {} <{}> .\n", prefix, iri);
  each_triple(triples, watchdog, [&](Row row, Row last) {
    std::string& out = output.tail();
    const bool same_subject = !last.empty() && last[0] == row[0];
    if (same_subject && last[1] == row[1]) {
      out += ',';
    } else {
      if (same_subject) out += " ;\n ";
      else
        append_term(out += !last.empty() ? " .\n" : prefixes.empty() ? "" : "\n", row[0], prefixes);
      if (row[1].text == "http://www.w3.org/1999/02/22-rdf-syntax-ns#type") out += " a";
      else append_term(out += ' ', row[1], prefixes);
    }
    append_term(out += ' ', row[2], prefixes);
  });
  if (triples.rows->size() > 0) output.tail() += " .\n";
  return output;
}

}  // namespace sparqal::runtime
