#include "runtime/http/endpoint.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "runtime/http/exchange.hpp"
#include "runtime/results/read.hpp"

namespace sparqal::runtime {
namespace {

std::string recognise(const HttpResponse& response) {
  const std::string server = response.header("server");
  if (response.headers.contains("fuseki-request-id")) return "fuseki";
  if (server.starts_with("Virtuoso") || response.headers.contains("x-sparql-default-graph"))
    return "virtuoso";
  return server.starts_with("Oxigraph") ? "oxigraph" : "standard";
}

/// The ways in which stores take back a status of 200.
void refuse_late_errors(const HttpResponse& response) {
  const std::string neptune = response.header("x-neptune-status");
  if (!neptune.empty() && !neptune.starts_with("200")) {
    throw RunError(RunError::Cause::Unreachable,
                   fmt::format("the store failed after it began to answer: {} {}", neptune,
                               response.header("x-neptune-detail")));
  }
  if (response.header("x-sql-state") == "S1TAT") {
    throw RunError(RunError::Cause::Unreachable,
                   "the store stopped early, at a time limit of its own",
                   "remove `timeout` from the URL, or raise Virtuoso's MaxQueryExecutionTime");
  }
}

/// Virtuoso writes booleans as 1 and 0.
void spell_out_booleans(Answer& answer) {
  auto* table = std::get_if<Table>(&answer);
  if (table == nullptr) return;
  for (Row& row : table->rows) {
    for (Cell& cell : row) {
      if (cell.xsd_type() == "boolean" && (cell.text == "1" || cell.text == "0"))
        cell.text = cell.text == "1" ? "true" : "false";
    }
  }
}

class HttpStore final : public Store {
 public:
  HttpStore(const Endpoint& endpoint, const Patience& patience, Listener listener)
      : connection_(endpoint.login, endpoint.authority),
        listener_(std::move(listener)),
        query_url_(endpoint.query_url) {
    const HttpResponse response = send_query("ASK {}", Form::Boolean, patience);
    read_answer(response.body, Form::Boolean);
    target_ = recognise(response);
    update_url_ = endpoint.update_url.value_or(usual_update_url(query_url_, target_));
  }

  void update(const std::string& text, bool is_repeatable, const Patience& patience) override {
    HttpRequest request = post(update_url_, "update", text);
    request.accept = "application/sparql-results+json, */*;q=0.5";
    request.changes_store = true;
    refuse_late_errors(
        exchange(connection_, std::move(request), is_repeatable, patience, listener_));
  }

  Answer query(const std::string& text, Form form, const Patience& patience) override {
    const HttpResponse response = send_query(text, form, patience);
    Answer answer = read_answer(response.body, form);
    if (target_ == "virtuoso") spell_out_booleans(answer);
    if (!response.headers.contains("x-sparql-maxrows") || form == Form::Boolean) return answer;
    if (form == Form::Graph) {
      throw RunError(
          RunError::Cause::Refused, "the store cut the graph off at its limit on rows",
          "raise Virtuoso's ResultSetMaxRows, or return rows, which can be read in pages");
    }
    std::get<Table>(answer).is_capped = true;
    return answer;
  }

  [[nodiscard]] std::string target() const override { return target_; }
  [[nodiscard]] bool is_shared() const override { return true; }

 private:
  HttpResponse send_query(const std::string& text, Form form, const Patience& patience) {
    HttpRequest request = post(query_url_, "query", text);
    request.accept = form == Form::Graph ? "text/turtle, application/n-triples;q=0.9"
                                         : "application/sparql-results+json";
    HttpResponse response = exchange(connection_, std::move(request), true, patience, listener_);
    refuse_late_errors(response);
    return response;
  }

  /// Every store takes a form, but Fuseki and Oxigraph only a small one.
  [[nodiscard]] HttpRequest post(const Url& url, const std::string& kind,
                                 const std::string& text) const {
    if (target_ == "fuseki" || target_ == "oxigraph")
      return {url, "", "application/sparql-" + kind, text};
    return {url, "", "application/x-www-form-urlencoded", form_field(kind, text)};
  }

  Connection connection_;
  Listener listener_;
  Url query_url_;
  Url update_url_;
  std::string target_ = "standard";
};

}  // namespace

std::unique_ptr<Store> connect(const Endpoint& endpoint, const Patience& patience,
                               Listener listener) {
  return std::make_unique<HttpStore>(endpoint, patience, std::move(listener));
}

Url usual_update_url(Url query_url, const std::string& target) {
  std::string& path = query_url.path;
  if (path.size() > 1 && path.ends_with('/')) path.pop_back();
  const std::string parent = path.substr(0, path.rfind('/'));
  const std::string last = path.substr(parent.size());
  if (parent.ends_with("/repositories")) {
    path += "/statements";  // GraphDB and RDF4J
  } else if (target == "fuseki" ? !parent.empty() && (last == "/query" || last == "/sparql")
                                : last == "/query") {
    path = parent + "/update";  // Oxigraph and Stardog too
  }
  return query_url;
}

}  // namespace sparqal::runtime
