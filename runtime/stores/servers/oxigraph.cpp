#include "runtime/stores/servers/dialect.hpp"

namespace sparqal::runtime {
namespace {

class Oxigraph final : public Dialect {
 public:
  Oxigraph() : Dialect({.target = "oxigraph", .lists_graphs_unread = true}) {}

  [[nodiscard]] bool is_sender_of(const HttpResponse& response) const override {
    return response.header("server").starts_with("Oxigraph");
  }
  [[nodiscard]] bool takes_large_forms() const override { return false; }
  [[nodiscard]] bool writes_exact_n_triples() const override { return true; }
};

}  // namespace

std::unique_ptr<Dialect> oxigraph_dialect() { return std::make_unique<Oxigraph>(); }

}  // namespace sparqal::runtime
