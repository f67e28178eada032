#include "runtime/http/exchange.hpp"

#include <fmt/core.h>

#include <cctype>

namespace sparqal::runtime {
namespace {

constexpr int kMostRedirects = 5;
constexpr int kMostRetries = 5;
constexpr Seconds kLongestWait{300};

/// The start of what a store said, fit for a terminal: no markup, and no echo of the whole query.
std::string gist(const HttpResponse& response) {
  constexpr std::size_t kLongest = 300;
  const bool is_html = response.header("content-type").starts_with("text/html");
  std::string text;
  bool in_tag = false;
  for (const char c : response.body.substr(0, response.body.find("SPARQL query:"))) {
    in_tag = in_tag || (is_html && c == '<');
    const bool is_gap = in_tag || static_cast<unsigned char>(c) <= ' ';
    if (!is_gap || (!text.empty() && text.back() != ' ')) text += is_gap ? ' ' : c;
    in_tag = in_tag && c != '>';
    if (text.size() >= kLongest && static_cast<unsigned char>(c) < 0x80) return text + "...";
  }
  return text.substr(0, text.find_last_not_of(' ') + 1);
}

RunError refusal(const HttpRequest& request, const HttpResponse& response, std::string hint = "") {
  const long status = response.status;
  if (status == 401 || (status == 403 && !request.changes_store)) {
    hint = "log in with SPARQAL_USER and SPARQAL_PASSWORD, SPARQAL_TOKEN, or `~/.netrc`";
  }
  if (status == 404 && !request.changes_store)
    hint = "check the path of the URL, such as `/ds`, `/sparql` or `/query`";
  const bool is_passing = status == 429 || (status >= 502 && status <= 504);
  const std::string said = gist(response);
  return {is_passing ? RunError::Cause::Unreachable : RunError::Cause::Refused,
          fmt::format("{} refused the {} with status {}{}{}", request.url.text(),
                      request.changes_store ? "update" : "query", status, said.empty() ? "" : ": ",
                      said),
          hint};
}

void follow_redirect(HttpRequest& request, const HttpResponse& response, bool is_repeatable) {
  const bool was_not_run = response.status == 307 || response.status == 308;
  if (!response.redirect || (!is_repeatable && !was_not_run)) throw refusal(request, response);
  Url next = *response.redirect;
  if (request.url.origin.starts_with("https:") && !next.origin.starts_with("https:")) {
    throw refusal(request, response,
                  fmt::format("it redirects to {}, which is not encrypted", next.text()));
  }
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
    if (response.status / 100 == 2) return response;
    if (response.status / 100 == 3 && ++redirects <= kMostRedirects) {
      follow_redirect(request, response, is_repeatable);
      continue;
    }
    // A 503 with no Retry-After is how several stores report a query that took too long.
    if (response.status != 429 && (response.status != 503 || !response.retry_after))
      throw refusal(request, response);
    if (!is_repeatable) throw refusal(request, response, "this update is not safe to send twice");
    const Seconds wait =
        response.retry_after.value_or(Seconds(1U << static_cast<unsigned>(retries)));
    if (wait > kLongestWait)
      throw refusal(request, response, fmt::format("it asks to try again in {:g} s", wait.count()));
    if (++retries > kMostRetries)
      throw refusal(request, response, fmt::format("it was asked {} times", retries));
    listener(Warned{fmt::format("the store is busy (status {}); trying again in {:g} s",
                                response.status, wait.count())});
    watchdog.sleep(wait);
  }
}

}  // namespace sparqal::runtime
