// The predicates, classes and values that a source expects of the data.
#pragma once

#include <vector>

#include "compiler/syntax/statement.hpp"

namespace sparqal::api {

struct Vocabulary {
  struct Word {
    Term name;  ///< Where it is first written.
    bool is_class = false;
  };

  /// Some of the typed literals that a predicate's object is to match: a constant, or the cells of
  /// a table's column that has the name of the object.
  struct Objects {
    Term predicate;
    std::vector<Term> literals;
  };

  std::vector<Word> words;
  std::vector<Objects> objects;
  bool reads_default_graph = false;
  bool reads_named_graphs = false;
  Prefixes prefixes;
};

/// `procedure` is `source`, expanded. Left out is what the source does not spell itself, what it
/// constructs, what it asks of a service, and what a store computes.
Vocabulary vocabulary_of(const Procedure& procedure, const Source& source);

}  // namespace sparqal::api
