// Syntax tree to SPARQL. The definitions are split by construct, in print_*.cpp.
#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "compiler/syntax/names.hpp"
#include "compiler/syntax/statement.hpp"

namespace sparqal::emit {

class Printer {
 public:
  /// Scratch terms are printed as IRIs that start with `scratch_namespace`.
  explicit Printer(Prologue prologue,
                   std::string scratch_namespace = std::string(kScratchNamespace));

  std::string print(const Query& query);
  std::string print(const Group& group);
  std::vector<std::string> print_elements(const Group& group);
  std::string print(const Expression& expression);
  std::string print(const Term& term);
  /// `{ triples }`, or `{ GRAPH name { triples } }`
  std::string print_template(const std::vector<Triple>& triples, const Term* graph = nullptr);
  std::string print_graph_name(const Term& name);

  /// Gives a scratch graph a prefix of its own, by which the runner can rename it.
  std::string declare_graph(const std::string& table);

  /// The prefixes under the scratch namespace that have been printed, with their colons.
  [[nodiscard]] std::vector<std::string> scratch_prefixes() const;

  /// BASE and PREFIX lines for all that has been printed.
  [[nodiscard]] std::string declarations() const;

  /// How to print QVALUES.
  std::function<std::string(const Read&)> print_read = [](const Read& read) {
    return "QVALUES(" + read.table + ")";
  };

  /// A variable that nothing else has, for where SPARQL needs one and the tree has none.
  std::string spare_variable() { return "?sparqal_none" + std::to_string(++spare_variables_); }

 private:
  std::string print_iri(const std::string& iri);
  std::string print_literal(const Term& literal);
  std::string declare_scratch(const std::string& stem, const std::string& iri);

  std::string print(const Expression& expression, int context);
  std::string print(const Call& call, int context);
  std::string print(const Aggregate& aggregate);
  std::string print_list(std::span<const Expression> expressions);
  std::string print_constraint(const Expression& expression);

  std::vector<std::string> print_triples(const std::vector<const Triple*>& triples);
  std::string print(const Element& element);
  std::string print(const Path& path, int context);
  std::string print(const Values& values);

  std::string print_head(const Query& query);
  std::vector<std::string> print_modifiers(const Query& query);

  Prologue prologue_;
  std::string scratch_namespace_;
  std::string scratch_prefix_;  ///< Empty until it is needed.
  std::map<std::string, std::string> graph_prefixes_;
  Prefixes scratch_prefixes_;
  int spare_variables_ = 0;
};

/// A string literal in double quotes, on one line.
std::string in_quotes(std::string_view text);

/// A term with no prefix in it.
std::string spelt_out(const Term& term);

}  // namespace sparqal::emit
