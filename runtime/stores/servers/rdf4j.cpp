// RDF4J Server, and GraphDB, which is built on it.

#include "runtime/stores/servers/dialect.hpp"

namespace sparqal::runtime {
namespace {

class Rdf4j final : public Dialect {
 public:
  Rdf4j() : Dialect({.target = "rdf4j"}) {}

  /// It does not give its own name, but has one for each answer.
  [[nodiscard]] bool is_sender_of(const HttpResponse& response) const override {
    return response.header("content-disposition").ends_with("filename=query-result.srj");
  }
  /// Tomcat takes a form of two megabytes at most.
  [[nodiscard]] bool takes_large_forms() const override { return false; }
};

}  // namespace

std::unique_ptr<Dialect> rdf4j_dialect() { return std::make_unique<Rdf4j>(); }

}  // namespace sparqal::runtime
