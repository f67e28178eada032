// What a store has said of its data. It decides what is cheap, and never what is right.
#pragma once

#include <map>
#include <set>
#include <tuple>

#include "compiler/syntax/term.hpp"

namespace sparqal {

/// The triples of one predicate in the default graph, or those of them with one IRI as object.
struct Counted {
  std::string predicate;
  std::string object;  ///< Empty for any.

  bool operator<(const Counted& other) const {
    return std::tie(predicate, object) < std::tie(other.predicate, other.object);
  }
};

struct Count {
  double triples = 0;
  double subjects = 0;
  double objects = 0;
  double numbers = 0;  ///< The triples whose object is one.
};

using Statistics = std::map<Counted, Count>;

}  // namespace sparqal
