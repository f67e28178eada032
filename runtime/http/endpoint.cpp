#include "runtime/http/endpoint.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "runtime/formats/read.hpp"
#include "runtime/http/exchange.hpp"
#include "runtime/requests.hpp"
#include "runtime/stores/servers/dialect.hpp"

namespace sparqal::runtime {
namespace {

class HttpStore final : public Store {
 public:
  HttpStore(Endpoint endpoint, Listener listener, std::unique_ptr<Dialect> dialect)
      : endpoint_(std::move(endpoint)),
        listener_(std::move(listener)),
        dialect_(std::move(dialect)) {}

  void introduce(const Watchdog& watchdog) {
    const HttpResponse response = send_query(requests::kGreeting, Form::Boolean, watchdog);
    dialect_ =
        dialect_of(response, std::get<bool>(read_answer(response.body, Form::Boolean, watchdog)));
    if (!endpoint_.update_url)
      endpoint_.update_url = dialect_->usual_update_url(endpoint_.query_url);
  }

  [[nodiscard]] std::unique_ptr<Store> another_connection() const override {
    return std::make_unique<HttpStore>(endpoint_, listener_, dialect_for(traits().target));
  }

  std::optional<std::size_t> update(const std::string& text, bool is_repeatable,
                                    const Watchdog& watchdog) override {
    dialect_->start_request(true, is_repeatable);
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
    dialect_->correct(answer);
    note_row_limits(response, answer);
    return answer;
  }

  [[nodiscard]] const StoreTraits& traits() const override { return dialect_->traits(); }

 private:
  HttpResponse send_query(const std::string& text, Form form, const Watchdog& watchdog) {
    dialect_->start_request(false, true);
    return send(text, true, watchdog, [&](const std::string& query) {
      HttpRequest request = post(endpoint_.query_url, "query", query);
      request.accept = form == Form::Graph ? "text/turtle, application/n-triples;q=0.9"
                                           : "application/sparql-results+json";
      return request;
    });
  }

  HttpResponse send(const std::string& text, bool is_repeatable, const Watchdog& watchdog,
                    const std::function<HttpRequest(const std::string&)>& request_for) {
    while (true) {
      try {
        HttpResponse response = exchange(connection_, request_for(dialect_->preamble() + text),
                                         is_repeatable, watchdog, listener_);
        refuse_late_errors(response);
        return response;
      } catch (const RunError& error) {
        if (!dialect_->adapt_to(error.what())) throw;
      }
    }
  }

  [[nodiscard]] HttpRequest post(const Url& url, const std::string& kind,
                                 const std::string& text) const {
    // Unless it is told, Tomcat reads either as Latin-1.
    const std::string charset = "; charset=UTF-8";
    if (!dialect_->takes_large_forms())
      return {url, "", "application/sparql-" + kind + charset, text};
    return {url, "", "application/x-www-form-urlencoded" + charset, form_field(kind, text)};
  }

  Endpoint endpoint_;
  Listener listener_;
  std::unique_ptr<Dialect> dialect_;
  Connection connection_{endpoint_.login, endpoint_.authority};
};

}  // namespace

std::unique_ptr<Store> connect(const Endpoint& endpoint, const Watchdog& watchdog,
                               Listener listener) {
  auto store =
      std::make_unique<HttpStore>(endpoint, std::move(listener), std::make_unique<Dialect>());
  store->introduce(watchdog);
  return store;
}

}  // namespace sparqal::runtime
