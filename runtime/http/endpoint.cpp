#include "runtime/http/endpoint.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "runtime/formats/read.hpp"
#include "runtime/formats/tsv.hpp"
#include "runtime/http/error_text.hpp"
#include "runtime/http/exchange.hpp"
#include "runtime/requests.hpp"
#include "runtime/stores/servers/dialect.hpp"

namespace sparqal::runtime {
namespace {

/// Where a store that fails after a status of 200 says why.
std::string end_of(const HttpResponse& response, const Client& client) {
  constexpr std::size_t kLongestTrace = 1U << 18U;
  const std::string& body = response.body;
  return client.without_secrets(body.substr(body.size() - std::min(body.size(), kLongestTrace)));
}

RunError late_error(const std::string& message, const std::string& hint, bool is_time_out) {
  RunError error(RunError::Cause::Unreachable, message, hint);
  error.is_time_out = is_time_out;
  return error;
}

/// That is how Blazegraph ends a query that takes too long, whichever exception it then meets.
void refuse_stack_trace(const std::string& end) {
  const std::string cause = root_cause_in(end);
  if (!cause.empty())
    throw late_error("the store failed after it began to answer: " + cause, "", true);
}

[[noreturn]] void refuse_broken_answer(const std::string& end, Form form) {
  refuse_stack_trace(end);
  const std::string last_words = last_words_of(end);
  throw late_error(fmt::format("the store's answer is cut off, or is not {}",
                               form == Form::Graph ? "Turtle" : "a SPARQL result in JSON"),
                   last_words.empty() ? "it is empty, as RDF4J's is after a function that it lacks"
                                      : "it ends: " + last_words,
                   tells_of_time_out(last_words));
}

class HttpStore final : public Store {
 public:
  HttpStore(Endpoint endpoint, Listener listener, std::unique_ptr<Dialect> dialect)
      : endpoint_(std::move(endpoint)),
        listener_(std::move(listener)),
        dialect_(std::move(dialect)) {}

  /// A store may show less to a stranger without ever asking who it is, so a password must not wait
  /// for a challenge. But Basic gives it away to a store that wants Digest. The greeting, which
  /// needs no data, finds out.
  void introduce(const Watchdog& watchdog) {
    const HttpResponse response = greet(watchdog);
    dialect_ = dialect_of(response, std::get<bool>(read(response, Form::Boolean, watchdog)));
    const Url& url = endpoint_.query_url;
    const Url update_url = endpoint_.update_url.value_or(dialect_->usual_update_url(url));
    endpoint_.update_url = update_url;
    if (may_settle_on_basic() && update_url.text() != url.text()) knock_at(update_url, watchdog);
    if (may_settle_on_basic()) connection_.settle_on_basic();
    endpoint_.client = connection_.client();
  }

  [[nodiscard]] std::unique_ptr<Store> another_connection() const override {
    return std::make_unique<HttpStore>(endpoint_, listener_, dialect_for(traits().target));
  }

  std::optional<std::size_t> update(const std::string& text, bool is_repeatable,
                                    const Watchdog& watchdog) override {
    dialect_->start_request(true, is_repeatable);
    const HttpResponse response =
        send(text, is_repeatable, watchdog, [&](const std::string& update) {
          HttpRequest request =
              post(endpoint_.update_url.value_or(endpoint_.query_url), "update", update);
          request.accept = "application/sparql-results+json, */*;q=0.5";
          request.changes_store = true;
          return request;
        });
    refuse_stack_trace(end_of(response, connection_.client()));
    return std::nullopt;
  }

  Answer query(const std::string& text, Form form, const Watchdog& watchdog) override {
    if (form == Form::MarkedRows) return query_as_tsv(text, watchdog);
    const HttpResponse response = send_query(endpoint_.query_url, text, form, watchdog);
    Answer answer = read(response, form, watchdog);
    dialect_->correct(answer);
    note_row_limits(response, answer);
    return answer;
  }

  [[nodiscard]] const StoreTraits& traits() const override { return dialect_->traits(); }

 private:
  [[nodiscard]] bool may_settle_on_basic() const {
    const Login& login = connection_.client().login;
    const bool has_password =
        !login.user.empty() || !login.netrc.empty() || !endpoint_.query_url.user.empty();
    return has_password && login.method == Login::Method::Automatic &&
           !connection_.was_asked_for_digest();
  }

  HttpResponse greet(const Watchdog& watchdog) {
    try {
      return send_query(endpoint_.query_url, requests::kGreeting, Form::Boolean, watchdog);
    } catch (const RunError& error) {
      // Some turn a stranger away with no challenge.
      if (error.cause != RunError::Cause::Refused || !may_settle_on_basic() ||
          connection_.was_asked_to_log_in())
        throw;
    }
    connection_.settle_on_basic();
    return greet(watchdog);
  }

  /// Only to hear its challenge. A query is out of place there, and is likely to be refused.
  void knock_at(const Url& update_url, const Watchdog& watchdog) {
    try {
      send_query(update_url, requests::kGreeting, Form::Boolean, watchdog);
    } catch (const RunError&) {
      watchdog.check();
    }
  }

  [[nodiscard]] Answer read(const HttpResponse& response, Form form,
                            const Watchdog& watchdog) const {
    std::optional<Answer> answer = read_answer(response.body, form, watchdog);
    if (!answer) refuse_broken_answer(end_of(response, connection_.client()), form);
    return std::move(*answer);
  }

  Solutions query_as_tsv(const std::string& text, const Watchdog& watchdog) {
    MarkedTsv reader;
    dialect_->start_request(false, true);
    const HttpResponse response = send(text, true, watchdog, [&](const std::string& query) {
      HttpRequest request = post(endpoint_.query_url, "query", query);
      request.accept = "text/tab-separated-values";
      request.follow = [&](std::string_view body) {
        if (body.empty()) reader = {};
        else reader.read_on(body);
      };
      return request;
    });
    if (std::optional<Solutions> rows = reader.finish(response.body)) return std::move(*rows);
    throw UnreadableRows();
  }

  HttpResponse send_query(const Url& url, const std::string& text, Form form,
                          const Watchdog& watchdog) {
    dialect_->start_request(false, true);
    return send(text, true, watchdog, [&](const std::string& query) {
      HttpRequest request = post(url, "query", query);
      request.accept = form != Form::Graph ? "application/sparql-results+json"
                       : dialect_->writes_exact_n_triples()
                           ? "application/n-triples"
                           : "text/turtle, application/n-triples;q=0.9";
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
      return {url, "", "application/sparql-" + kind + charset, text, text};
    return {url, "", "application/x-www-form-urlencoded" + charset, form_field(kind, text), text};
  }

  Endpoint endpoint_;
  Listener listener_;
  std::unique_ptr<Dialect> dialect_;
  Connection connection_{endpoint_.client};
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
