#include "runtime/stores/servers/dialect.hpp"

namespace sparqal::runtime {
namespace {

class Fuseki final : public Dialect {
 public:
  Fuseki()
      : Dialect({.target = "fuseki",
                 .lists_graphs_unread = true,
                 .reads_escapes_in_iris = true,
                 .drops_dot_segments = true,
                 .writes_exact_tsv = true}) {}

  [[nodiscard]] bool is_sender_of(const HttpResponse& response) const override {
    return response.headers.contains("fuseki-request-id");
  }
  [[nodiscard]] bool takes_large_forms() const override { return false; }
  [[nodiscard]] bool writes_exact_n_triples() const override { return true; }

 protected:
  /// With no parent, that is the name of the dataset, which takes updates too.
  [[nodiscard]] bool is_query_service(std::string_view parent,
                                      std::string_view last) const override {
    return !parent.empty() && (last == "/query" || last == "/sparql");
  }
};

}  // namespace

std::unique_ptr<Dialect> fuseki_dialect() { return std::make_unique<Fuseki>(); }

}  // namespace sparqal::runtime
