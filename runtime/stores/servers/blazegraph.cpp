// Blazegraph, which also serves Wikidata.

#include "runtime/stores/servers/dialect.hpp"

namespace sparqal::runtime {
namespace {

class Blazegraph final : public Dialect {
 public:
  Blazegraph() : Dialect({.target = "blazegraph"}) {}

  /// No header tells, and its service description counts every predicate and class of the data.
  [[nodiscard]] bool affirms_greeting() const override { return true; }
  /// Jetty takes a form of 200,000 bytes at most.
  [[nodiscard]] bool takes_large_forms() const override { return false; }
};

}  // namespace

std::unique_ptr<Dialect> blazegraph_dialect() { return std::make_unique<Blazegraph>(); }

}  // namespace sparqal::runtime
