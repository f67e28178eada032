#include "runtime/http/endpoint.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "runtime/formats/read.hpp"
#include "runtime/http/exchange.hpp"
#include "runtime/stores/virtuoso.hpp"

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
  auto* solutions = std::get_if<Solutions>(&answer);
  if (solutions == nullptr) return;
  solutions->rows = edited(solutions->rows, [](std::span<Cell> row) {
    for (Cell& cell : row) {
      if (cell.xsd_type() == "boolean" && (cell.text == "1" || cell.text == "0"))
        cell.text = cell.text == "1" ? "true" : "false";
    }
  });
}

class HttpStore final : public Store {
 public:
  HttpStore(Endpoint endpoint, Listener listener, std::string target = "standard")
      : endpoint_(std::move(endpoint)),
        listener_(std::move(listener)),
        target_(std::move(target)) {}

  void introduce(const Watchdog& watchdog) {
    const HttpResponse response = send_query("ASK {}", Form::Boolean, watchdog);
    read_answer(response.body, Form::Boolean, watchdog);
    target_ = recognise(response);
    if (!endpoint_.update_url)
      endpoint_.update_url = usual_update_url(endpoint_.query_url, target_);
  }

  [[nodiscard]] std::unique_ptr<Store> another_connection() const override {
    return std::make_unique<HttpStore>(endpoint_, listener_, target_);
  }

  std::optional<std::size_t> update(const std::string& text, bool is_repeatable,
                                    const Watchdog& watchdog) override {
    pragmas_.start_request(true, is_repeatable);
    send(text, is_repeatable, watchdog, [&](const std::string& update) {
      HttpRequest request =
          post(endpoint_.update_url.value_or(endpoint_.query_url), "update", update);
      request.accept = "application/sparql-results+json, */*;q=0.5";
      request.changes_store = true;
      return request;
    });
    return std::nullopt;
  }

  Answer query(const std::string& text, Form form, const Watchdog& watchdog) override {
    const HttpResponse response = send_query(text, form, watchdog);
    Answer answer = read_answer(response.body, form, watchdog);
    if (target_ == "virtuoso") spell_out_booleans(answer);
    if (!response.headers.contains("x-sparql-maxrows") || form == Form::Boolean) return answer;
    if (form == Form::Graph) {
      throw RunError(
          RunError::Cause::Refused, "the store cut the graph off at its limit on rows",
          "raise Virtuoso's ResultSetMaxRows, or return rows, which can be read in pages");
    }
    std::get<Solutions>(answer).is_capped = true;
    return answer;
  }

  [[nodiscard]] std::string target() const override { return target_; }
  [[nodiscard]] bool is_shared() const override { return true; }

 private:
  HttpResponse send_query(const std::string& text, Form form, const Watchdog& watchdog) {
    pragmas_.start_request(false, true);
    return send(text, true, watchdog, [&](const std::string& query) {
      HttpRequest request = post(endpoint_.query_url, "query", query);
      request.accept = form == Form::Graph ? "text/turtle, application/n-triples;q=0.9"
                                           : "application/sparql-results+json";
      return request;
    });
  }

  HttpResponse send(const std::string& text, bool is_repeatable, const Watchdog& watchdog,
                    const std::function<HttpRequest(const std::string&)>& request_for) {
    const bool is_virtuoso = target_ == "virtuoso";
    while (true) {
      try {
        HttpResponse response =
            exchange(connection_, request_for(is_virtuoso ? pragmas_.text() + text : text),
                     is_repeatable, watchdog, listener_);
        refuse_late_errors(response);
        return response;
      } catch (const RunError& error) {
        if (!is_virtuoso || !pragmas_.adapt_to(error.what())) throw;
      }
    }
  }

  /// Every store takes a form, but Fuseki and Oxigraph only a small one.
  [[nodiscard]] HttpRequest post(const Url& url, const std::string& kind,
                                 const std::string& text) const {
    if (target_ == "fuseki" || target_ == "oxigraph")
      return {url, "", "application/sparql-" + kind, text};
    return {url, "", "application/x-www-form-urlencoded", form_field(kind, text)};
  }

  Endpoint endpoint_;
  Listener listener_;
  std::string target_;
  VirtuosoPragmas pragmas_;
  Connection connection_{endpoint_.login, endpoint_.authority};
};

}  // namespace

std::unique_ptr<Store> connect(const Endpoint& endpoint, const Watchdog& watchdog,
                               Listener listener) {
  auto store = std::make_unique<HttpStore>(endpoint, std::move(listener));
  store->introduce(watchdog);
  return store;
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
