#include "runtime/stores/servers/dialect.hpp"

#include <algorithm>
#include <array>
#include <tuple>

namespace sparqal::runtime {
namespace {

/// Those that a header gives away come first.
constexpr std::array kDialects{fuseki_dialect, virtuoso_dialect, oxigraph_dialect,  rdf4j_dialect,
                               qlever_dialect, neptune_dialect,  blazegraph_dialect};

/// One of each, for what does not depend on a connection.
const auto& specimens() {
  static const auto all =
      std::apply([](auto... make) { return std::array{std::unique_ptr<const Dialect>(make())...}; },
                 kDialects);
  return all;
}

template <class Test>
std::unique_ptr<Dialect> first_dialect(Test fits) {
  for (std::size_t i = 0; i < kDialects.size(); ++i) {
    if (fits(*specimens().at(i))) return kDialects.at(i)();
  }
  return qlever_dialect();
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

std::unique_ptr<Dialect> dialect_of(const HttpResponse& response, bool answer) {
  return first_dialect([&](const Dialect& dialect) {
    return dialect.is_sender_of(response) || (answer && dialect.affirms_greeting());
  });
}

std::unique_ptr<Dialect> dialect_for(std::string_view target) {
  return first_dialect([&](const Dialect& dialect) { return dialect.traits().target == target; });
}

void amend_success(HttpResponse& response) {
  for (const auto& dialect : specimens()) dialect->amend(response);
}

bool is_passing_error(std::string_view cause) {
  return std::ranges::any_of(specimens(),
                             [&](const auto& dialect) { return dialect->is_passing(cause); });
}

void refuse_late_errors(const HttpResponse& response) {
  for (const auto& dialect : specimens()) dialect->refuse_late_error(response);
}

void note_row_limits(const HttpResponse& response, Answer& answer) {
  for (const auto& dialect : specimens()) dialect->note_row_limit(response, answer);
}

}  // namespace sparqal::runtime
