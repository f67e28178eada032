#include <fmt/core.h>

#include <cctype>

#include "compiler/syntax/vocabulary/sorting.hpp"
#include "emit/print/printer.hpp"
#include "emit/print/text.hpp"

namespace sparqal::emit {
namespace {

/// Only what every store's parser takes. Any other IRI is printed in full.
bool is_plain_local_name(std::string_view name) {
  if (name.empty()) return true;
  return is_word_character(name.front()) && name.back() != '.' &&
         std::ranges::count(name, '.') <= 1 && std::ranges::all_of(name, [](char c) {
           return is_word_character(c) || c == '-' || c == '.';
         });
}

/// The datatype that the text has when it stands bare, or empty if it cannot.
std::string bare_datatype(std::string_view text) {
  if (text == "true" || text == "false") return xsd("boolean");
  const auto take = [&](std::string_view any) {
    const bool found = !text.empty() && any.find(text.front()) != std::string_view::npos;
    if (found) text.remove_prefix(1);
    return found;
  };
  const auto take_digits = [&] {
    bool any = false;
    while (take("0123456789")) any = true;
    return any;
  };
  take("+-");
  if (!take_digits()) return "";
  if (text.empty()) return xsd("integer");
  if (take(".") && !take_digits()) return "";
  if (text.empty()) return xsd("decimal");
  if (!take("eE")) return "";
  take("+-");
  return take_digits() && text.empty() ? xsd("double") : "";
}

}  // namespace

Printer::Printer(Prologue prologue, std::string scratch_namespace)
    : prologue_(std::move(prologue)), scratch_namespace_(std::move(scratch_namespace)) {}

std::string Printer::print(const Term& term) {
  switch (term.kind) {
    case Term::Kind::Variable: return "?" + term.text;
    case Term::Kind::Parameter: return "$" + term.text;
    case Term::Kind::Blank: return term.text.empty() ? "[]" : "_:" + term.text;
    case Term::Kind::Iri: return print_iri(term.text);
    case Term::Kind::Literal: return print_literal(term);
    case Term::Kind::Scratch: break;
  }
  if (scratch_prefix_.empty()) scratch_prefix_ = declare_scratch("tmp", scratch_namespace_);
  return scratch_prefix_ + term.text;
}

std::string Printer::print_graph_name(const Term& name) {
  const auto own = graph_prefixes_.find(name.text);
  return name.is(Term::Kind::Scratch) && own != graph_prefixes_.end() ? own->second : print(name);
}

std::string Printer::print_iri(const std::string& iri) {
  const auto covers = [&](const Prefixes::value_type& entry) {
    return iri.starts_with(entry.second) &&
           is_plain_local_name(std::string_view(iri).substr(entry.second.size()));
  };
  const Prefixes::value_type* best = nullptr;
  for (const auto& entry : prologue_.prefixes) {
    if (covers(entry) && (best == nullptr || entry.second.size() > best->second.size()))
      best = &entry;
  }
  static const Prefixes kDeclaredOnUse{
      {"rdf", rdf("")}, {"sort", std::string(kSortingNamespace)}, {"xsd", xsd("")}};
  for (const auto& entry : kDeclaredOnUse) {
    if (best == nullptr && covers(entry) && !scratch_prefixes_.contains(entry.first) &&
        prologue_.prefixes.insert(entry).second) {
      best = &entry;
    }
  }
  return best != nullptr ? best->first + ":" + iri.substr(best->second.size()) : "<" + iri + ">";
}

std::string Printer::print_literal(const Term& literal) {
  const std::string& qualifier = literal.qualifier;
  if (qualifier.empty() || qualifier.starts_with('@')) return in_quotes(literal.text) + qualifier;
  if (qualifier == bare_datatype(literal.text)) return literal.text;
  return in_quotes(literal.text) + "^^" + print_iri(qualifier);
}

std::string Printer::declare_graph(const std::string& table) {
  const auto [entry, is_new] = graph_prefixes_.try_emplace(table);
  const bool is_prefix = std::isalpha(static_cast<unsigned char>(table.front())) != 0 &&
                         std::ranges::all_of(table, is_word_character);
  if (is_new)
    entry->second = declare_scratch(is_prefix ? table : "graph", scratch_namespace_ + table);
  return entry->second;
}

std::string Printer::declare_scratch(const std::string& stem, const std::string& iri) {
  std::string prefix = stem;
  for (int number = 2; prologue_.prefixes.contains(prefix) || scratch_prefixes_.contains(prefix);
       ++number) {
    prefix = stem + std::to_string(number);
  }
  scratch_prefixes_[prefix] = iri;
  return prefix + ":";
}

std::vector<std::string> Printer::scratch_prefixes() const {
  std::vector<std::string> names;
  for (const auto& entry : scratch_prefixes_) names.push_back(entry.first + ":");
  return names;
}

std::string Printer::declarations() const {
  std::string text = prologue_.base.empty() ? "" : fmt::format("BASE <{}>\n", prologue_.base);
  for (const Prefixes* prefixes : {&prologue_.prefixes, &scratch_prefixes_}) {
    for (const auto& [prefix, iri] : *prefixes)
      text += fmt::format("PREFIX {}: <{}>\n", prefix, iri);
  }
  return text;
}

std::string in_quotes(std::string_view text) {
  std::string result = "\"";
  for (const char c : text) {
    const std::size_t special = std::string_view("\"\\\n\r\t\b\f").find(c);
    if (special != std::string_view::npos) {
      result += '\\';
      result += std::string_view("\"\\nrtbf")[special];
    } else if (static_cast<unsigned char>(c) < ' ') {
      result += fmt::format("\\u{:04X}", static_cast<int>(c));
    } else {
      result += c;
    }
  }
  return result + '"';
}

std::string spelt_out(const Term& term) {
  if (term.is(Term::Kind::Iri)) return "<" + term.text + ">";
  if (term.qualifier == bare_datatype(term.text) && !term.qualifier.empty()) return term.text;
  const bool is_typed = !term.qualifier.empty() && !term.qualifier.starts_with('@');
  return in_quotes(term.text) + (is_typed ? "^^<" + term.qualifier + ">" : term.qualifier);
}

}  // namespace sparqal::emit
