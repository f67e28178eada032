#include "server/access.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <regex>

#include "api/input/decode.hpp"

namespace sparqal::server {
namespace {

constexpr const char* kTokenVariable = "SPARQAL_SERVE_TOKEN";
constexpr std::size_t kShortestToken = 16;

bool is_this_machine(std::string_view host) {
  return host == "127.0.0.1" || host == "localhost" || host == "::1" || host == "[::1]";
}

std::string without_port(const std::string& host) {
  const std::size_t colon = host.rfind(':');
  const bool has_port = colon != std::string::npos &&
                        host.find_first_not_of("0123456789", colon + 1) == std::string::npos;
  return has_port ? host.substr(0, colon) : host;
}

/// As a browser spells it.
std::string origin_in_flag(const std::string& text) {
  static const std::regex kOrigin(
      R"((http://[^/?#@*\s]+?)(:80)?/?|(https://[^/?#@*\s]+?)(:443)?/?)");
  const std::string lower = api::in_lower_case(text);
  std::smatch parts;
  if (!std::regex_match(lower, parts, kOrigin)) {
    api::refuse_usage(fmt::format("`--allow-origin` takes one origin, not `{}`", text),
                      "write it without a path, as in `https://yasgui.triply.cc`");
  }
  return parts.str(1) + parts.str(3);
}

/// It skips what is no digit of Base64.
std::string from_base64(std::string_view text) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string bytes;
  std::size_t bits = 0;
  std::size_t count = 0;
  for (const char c : text) {
    if (kDigits.find(c) == std::string_view::npos) continue;
    bits = bits << 6U | kDigits.find(c);
    count += 6;
    if (count >= 8) bytes += static_cast<char>(bits >> (count -= 8));
  }
  return bytes;
}

/// It takes as long wherever the two differ.
bool is_same_secret(std::string_view given, std::string_view secret) {
  std::size_t differences = given.size() ^ secret.size();
  for (std::size_t i = 0; i < given.size(); ++i)
    differences |= static_cast<unsigned char>(given[i] ^ secret[i % secret.size()]);
  return differences == 0;
}

}  // namespace

Access::Access(const Settings& settings) : token_(api::environment(kTokenVariable)) {
  for (const std::string& origin : settings.origins) origins_.insert(origin_in_flag(origin));
  constexpr const char* kHint = "`openssl rand -hex 16` makes one";
  if (token_.empty() && !is_this_machine(settings.address)) {
    api::refuse_usage(fmt::format("`--listen {}` needs a token in {}, which each request must have",
                                  settings.address, kTokenVariable),
                      kHint);
  }
  if (!token_.empty() && token_.size() < kShortestToken) {
    api::refuse_usage(
        fmt::format("{} must have at least {} characters", kTokenVariable, kShortestToken), kHint);
  }
}

void Access::check(const Request& request, Fields& headers) const {
  headers.insert(headers.end(), {{"X-Content-Type-Options", "nosniff"},
                                 {"X-Frame-Options", "DENY"},
                                 {"Cache-Control", "no-store"},
                                 {"Vary", "Accept, Origin"}});
  // A site can give its own name this machine's address, but that does not tell it the token.
  if (token_.empty() &&
      !is_this_machine(without_port(api::in_lower_case(request.header("host"))))) {
    throw Refusal(403, "the `Host` of this request is not `localhost` or `127.0.0.1`",
                  fmt::format("with a token in {}, the server takes any name", kTokenVariable));
  }
  check_origin(request, headers);
  if (!token_.empty() && request.method != "OPTIONS") check_token(request);
}

void Access::check_origin(const Request& request, Fields& headers) const {
  const std::string origin = api::in_lower_case(request.header("origin"));
  const std::string host = api::in_lower_case(request.header("host"));
  if (origins_.contains(origin) && request.path == "/sparql") {
    headers.insert(headers.end(), {{"Access-Control-Allow-Origin", origin},
                                   {"Access-Control-Allow-Credentials", "true"},
                                   {"Access-Control-Expose-Headers", "Sparqal-Warning"}});
    return;
  }
  // An image or a link on another site has no origin, and could start a run all the same.
  const bool is_foreign =
      origin.empty() ? request.header("sec-fetch-site").ends_with("-site") && request.path != "/"
                     : origin != "http://" + host && origin != "https://" + host;
  if (is_foreign) {
    throw Refusal(403, "this request comes from a page of another origin",
                  "`--allow-origin` lets one use `/sparql`");
  }
}

void Access::check_token(const Request& request) const {
  const std::vector<std::string> words = split(request.header("authorization"), ' ');
  const std::string scheme = api::in_lower_case(words.front());
  std::string given = scheme == "bearer" ? words.back() : "";
  if (scheme == "basic") {
    given = from_base64(words.back());
    given.erase(0, given.find(':') + 1);
  }
  if (is_same_secret(given, token_)) return;
  throw Refusal(401, "this request does not have the server's token",
                "send it as `Authorization: Bearer TOKEN`, or as the password of any user",
                {{"WWW-Authenticate", R"(Basic realm="sparqal", charset="UTF-8")"}});
}

Reply reply_to_preflight(const Request& request) {
  const std::string wanted = request.header("access-control-request-headers");
  return {204,
          {{"Allow", "GET, POST, OPTIONS"},
           {"Access-Control-Allow-Methods", "GET, POST"},
           {"Access-Control-Allow-Headers", wanted.empty() ? "content-type" : wanted},
           {"Access-Control-Allow-Private-Network", "true"},
           {"Access-Control-Max-Age", "600"}}};
}

}  // namespace sparqal::server
