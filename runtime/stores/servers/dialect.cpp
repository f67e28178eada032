#include "runtime/stores/servers/dialect.hpp"

#include <array>

namespace sparqal::runtime {
namespace {

constexpr std::array kDialects{fuseki_dialect, virtuoso_dialect, oxigraph_dialect, neptune_dialect};

template <class Test>
std::unique_ptr<Dialect> first_dialect(Test fits) {
  for (const auto make : kDialects) {
    if (std::unique_ptr<Dialect> dialect = make(); fits(*dialect)) return dialect;
  }
  return std::make_unique<Dialect>();
}

}  // namespace

Url Dialect::usual_update_url(Url query_url) const {
  std::string& path = query_url.path;
  if (path.size() > 1 && path.ends_with('/')) path.pop_back();
  const std::string parent = path.substr(0, path.rfind('/'));
  if (parent.ends_with("/repositories")) path += "/statements";  // GraphDB and RDF4J
  else if (is_query_service(parent, path.substr(parent.size()))) path = parent + "/update";
  return query_url;
}

std::unique_ptr<Dialect> dialect_of(const HttpResponse& response) {
  return first_dialect([&](const Dialect& dialect) { return dialect.is_sender_of(response); });
}

std::unique_ptr<Dialect> dialect_for(std::string_view target) {
  return first_dialect([&](const Dialect& dialect) { return dialect.traits().target == target; });
}

void refuse_late_errors(const HttpResponse& response) {
  for (const auto make : kDialects) make()->refuse_late_error(response);
}

void note_row_limits(const HttpResponse& response, Answer& answer) {
  for (const auto make : kDialects) make()->note_row_limit(response, answer);
}

}  // namespace sparqal::runtime
