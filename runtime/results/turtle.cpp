#include "runtime/results/turtle.hpp"

#include <fmt/core.h>
#include <serd/serd.h>

#include <algorithm>
#include <memory>

#include "runtime/results/terms.hpp"

namespace sparqal::runtime {
namespace {

// NOLINTBEGIN(cppcoreguidelines-pro-type-reinterpret-cast): serd's text is unsigned bytes.
std::string text_of(const SerdNode& node) {
  return {reinterpret_cast<const char*>(node.buf), node.n_bytes};
}
const uint8_t* bytes_of(const std::string& text) {
  return reinterpret_cast<const uint8_t*>(text.c_str());
}
// NOLINTEND(cppcoreguidelines-pro-type-reinterpret-cast)

struct Reading {
  std::unique_ptr<SerdEnv, decltype(&serd_env_free)> names{serd_env_new(nullptr), serd_env_free};
  Triples triples;
  bool has_fault = false;

  Cell cell(const SerdNode& node) {
    if (node.type == SERD_LITERAL) return {Cell::Kind::Literal, text_of(node)};
    if (node.type == SERD_BLANK) return {Cell::Kind::Blank, text_of(node)};
    if (node.type == SERD_URI) return {Cell::Kind::Iri, text_of(node)};
    SerdNode iri = serd_env_expand_node(names.get(), &node);
    has_fault = has_fault || iri.buf == nullptr;
    Cell result{Cell::Kind::Iri, iri.buf != nullptr ? text_of(iri) : ""};
    serd_node_free(&iri);
    return result;
  }
};

SerdStatus on_prefix(void* reading, const SerdNode* name, const SerdNode* iri) {
  return serd_env_set_prefix(static_cast<Reading*>(reading)->names.get(), name, iri);
}

SerdStatus on_triple(void* handle, SerdStatementFlags /*flags*/, const SerdNode* /*graph*/,
                     const SerdNode* subject, const SerdNode* predicate, const SerdNode* object,
                     const SerdNode* datatype, const SerdNode* language) {
  Reading& reading = *static_cast<Reading*>(handle);
  Cell value = reading.cell(*object);
  if (datatype != nullptr) value.datatype = reading.cell(*datatype).text;
  if (language != nullptr) value.language = text_of(*language);
  if (value.xsd_type() == "string") value.datatype.clear();
  reading.triples.rows.push_back(
      {reading.cell(*subject), reading.cell(*predicate), std::move(value)});
  return SERD_SUCCESS;
}

SerdStatus on_error(void* reading, const SerdError* /*error*/) {
  static_cast<Reading*>(reading)->has_fault = true;
  return SERD_SUCCESS;
}

}  // namespace

std::optional<Triples> read_turtle(const std::string& document) {
  Reading reading;
  const std::unique_ptr<SerdReader, decltype(&serd_reader_free)> reader(
      serd_reader_new(SERD_TURTLE, &reading, nullptr, nullptr, on_prefix, on_triple, nullptr),
      serd_reader_free);
  serd_reader_set_strict(reader.get(), true);
  serd_reader_set_error_sink(reader.get(), on_error, &reading);
  const SerdStatus status = serd_reader_read_string(reader.get(), bytes_of(document));
  if (status > SERD_FAILURE || reading.has_fault || document.find('\0') != std::string::npos)
    return std::nullopt;
  return std::move(reading.triples);
}

std::string write_turtle(Triples triples, const Prefixes& prefixes) {
  std::vector<Row>& rows = triples.rows;
  std::ranges::sort(rows);
  rows.erase(std::unique(rows.begin(), rows.end()), rows.end());

  std::string text;
  for (const auto& [prefix, iri] : prefixes)
    text += fmt::format("@prefix {} <{}> .\n", prefix, iri);
  const Row* last = nullptr;
  for (const Row& row : rows) {
    const bool same_subject = last != nullptr && (*last)[0] == row[0];
    const std::string predicate = row[1].text == "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
                                      ? "a"
                                      : turtle_term(row[1], prefixes);
    if (same_subject && (*last)[1] == row[1]) {
      text += ", ";
    } else if (same_subject) {
      text += fmt::format(" ;\n  {} ", predicate);
    } else {
      text += fmt::format("{}{} {} ",
                          last != nullptr ? " .\n"
                          : text.empty()  ? ""
                                          : "\n",
                          turtle_term(row[0], prefixes), predicate);
    }
    text += turtle_term(row[2], prefixes);
    last = &row;
  }
  return last != nullptr ? text + " .\n" : text;
}

}  // namespace sparqal::runtime
