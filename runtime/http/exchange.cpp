#include "runtime/http/exchange.hpp"

#include <fmt/core.h>

#include "runtime/http/error_text.hpp"
#include "runtime/stores/servers/dialect.hpp"

namespace sparqal::runtime {
namespace {

constexpr int kMostRedirects = 5;
constexpr int kMostRetries = 5;
constexpr Seconds kLongestWait{300};

/// A response that is no success.
class Failed {
 public:
  Failed(const HttpRequest& request, const HttpResponse& response, const Client& client)
      : request_(request),
        response_(response),
        cause_(cause_in(client.without_secrets(response.body), request.text)) {}

  /// Time-outs come with any of these: 429 from QLever, 503 from Fuseki and RDF4J, 500 from others.
  [[nodiscard]] bool is_time_out() const {
    const long status = response_.status;
    return status == 504 || ((status == 429 || status >= 500) && tells_of_time_out(cause_));
  }

  [[nodiscard]] bool is_worth_waiting() const {
    const long status = response_.status;
    if (response_.retry_after && (status == 429 || status == 503)) return true;
    if (is_time_out()) return false;
    // Only a 429 says for sure that the store is not still at work on an update.
    return status == 429 ||
           (!request_.changes_store && (status == 503 || is_passing_error(cause_)));
  }

  [[nodiscard]] RunError error(const std::string& hint = "") const {
    const long status = response_.status;
    const bool is_unwell = status == 429 || (status >= 502 && status <= 504);
    RunError error(is_unwell ? RunError::Cause::Unreachable : RunError::Cause::Refused,
                   fmt::format("{} refused the {} with status {}{}{}", request_.url.text(),
                               request_.changes_store ? "update" : "query", status,
                               cause_.empty() ? "" : ": ", cause_),
                   hint.empty() ? usual_hint() : hint);
    error.is_time_out = is_time_out() && !is_worth_waiting();
    return error;
  }

 private:
  [[nodiscard]] std::string usual_hint() const {
    const long status = response_.status;
    if (status == 403 && in_lower_case(cause_).find("user-agent") != std::string::npos)
      return "say how you can be reached, with `--contact`";
    if (status == 401 || (status == 403 && !request_.changes_store))
      return "log in with SPARQAL_USER and SPARQAL_PASSWORD, SPARQAL_TOKEN, or `~/.netrc`";
    if (status == 404 && !request_.changes_store)
      return "check the path of the URL, such as `/ds`, `/sparql` or `/query`";
    return "";
  }

  const HttpRequest& request_;
  const HttpResponse& response_;
  std::string cause_;
};

void follow_redirect(HttpRequest& request, const HttpResponse& response, const Failed& failed,
                     bool is_repeatable) {
  const bool was_not_run = response.status == 307 || response.status == 308;
  if (!response.redirect || (!is_repeatable && !was_not_run)) throw failed.error();
  Url next = *response.redirect;
  if (request.url.origin.starts_with("https:") && !next.origin.starts_with("https:"))
    throw failed.error(fmt::format("it redirects to {}, which is not encrypted", next.text()));
  const bool same_origin = next.origin == request.url.origin;
  next.user = same_origin ? request.url.user : "";
  next.password = same_origin ? request.url.password : "";
  request.url = std::move(next);
  if (response.status == 303) request.content_type.clear();
}

}  // namespace

HttpResponse exchange(Connection& connection, HttpRequest request, bool is_repeatable,
                      const Watchdog& watchdog, const Listener& listener) {
  const std::string home = request.url.origin;
  int redirects = 0;
  int retries = 0;
  while (true) {
    HttpResponse response = connection.send(request, request.url.origin == home, watchdog);
    if (response.status / 100 == 2) amend_success(response);
    if (response.status / 100 == 2) return response;
    const Failed failed(request, response, connection.client());
    if (response.status / 100 == 3 && ++redirects <= kMostRedirects) {
      follow_redirect(request, response, failed, is_repeatable);
      continue;
    }
    if (!failed.is_worth_waiting()) throw failed.error();
    if (!is_repeatable) throw failed.error("this update is not safe to send twice");
    const Seconds wait =
        response.retry_after.value_or(Seconds(1U << static_cast<unsigned>(retries)));
    if (wait > kLongestWait)
      throw failed.error(fmt::format("it asks to try again in {:g} s", wait.count()));
    if (++retries > kMostRetries) throw failed.error(fmt::format("it was asked {} times", retries));
    listener(Warned{fmt::format("the store is busy (status {}); trying again in {:g} s",
                                response.status, wait.count())});
    watchdog.sleep(wait);
  }
}

}  // namespace sparqal::runtime
