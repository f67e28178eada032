#include "runtime/http/connection.hpp"

#include <curl/curl.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "runtime/http/error_text.hpp"

namespace sparqal::runtime {
namespace {

constexpr long kConnectSeconds = 30;
constexpr Seconds kTimeToFinishUpdate{3};

/// What libcurl's callbacks share during one exchange.
struct Transfer {
  const HttpRequest& request;
  const Watchdog& watchdog;
  HttpResponse response;
  bool awaits_response = false;
  bool was_dropped = false;
  std::optional<Watchdog> grace;

  static std::size_t on_body(char* data, std::size_t /*one*/, std::size_t length, void* transfer) {
    Transfer& self = *static_cast<Transfer*>(transfer);
    self.response.body.append(data, length);
    if (self.request.follow) self.request.follow(self.response.body);
    return length;
  }

  static std::size_t on_header(char* data, std::size_t /*one*/, std::size_t length,
                               void* transfer) {
    Transfer& self = *static_cast<Transfer*>(transfer);
    std::string line(data, length);
    line.erase(line.find_last_not_of(" \r\n") + 1);
    if (line.starts_with("HTTP/")) {
      self.awaits_response = false;
      self.response = {};
      if (self.request.follow) self.request.follow("");
    } else if (const std::size_t colon = line.find(':'); colon != std::string::npos) {
      self.response.headers[in_lower_case(line.substr(0, colon))] =
          line.substr(std::min(line.find_first_not_of(' ', colon + 1), line.size()));
    }
    return length;
  }

  /// libcurl sends a request again when a kept connection dies without a word. The store may still
  /// be working on the first, so that must not happen.
  static int before_sending(void* transfer, char* /*ip*/, char* /*own_ip*/, int /*port*/,
                            int /*own_port*/) {
    Transfer& self = *static_cast<Transfer*>(transfer);
    self.was_dropped = std::exchange(self.awaits_response, true);
    return self.was_dropped ? CURL_PREREQFUNC_ABORT : CURL_PREREQFUNC_OK;
  }

  static int on_progress(void* transfer, curl_off_t /*to_get*/, curl_off_t /*got*/,
                         curl_off_t /*to_send*/, curl_off_t /*sent*/) {
    Transfer& self = *static_cast<Transfer*>(transfer);
    if (self.watchdog.allows_more()) return 0;
    if (!self.request.changes_store) return 1;
    if (!self.grace) self.grace = self.watchdog.renewed(kTimeToFinishUpdate);
    return self.grace->allows_more() ? 0 : 1;
  }
};

using Headers = std::unique_ptr<curl_slist, decltype(&curl_slist_free_all)>;

void add_header(Headers& headers, const std::string& line) {
  headers.reset(curl_slist_append(headers.release(), line.c_str()));
}

RunError failure(CURLcode code, const std::string& detail, const Transfer& transfer) {
  const std::string url = transfer.request.url.text();
  if (transfer.was_dropped || code == CURLE_GOT_NOTHING || code == CURLE_RECV_ERROR ||
      code == CURLE_PARTIAL_FILE) {
    return {RunError::Cause::Unreachable,
            fmt::format("the connection to {} was lost before the answer was whole", url)};
  }
  return {
      RunError::Cause::Unreachable,
      fmt::format("cannot reach {}: {}", url, detail.empty() ? curl_easy_strerror(code) : detail),
      code == CURLE_PEER_FAILED_VERIFICATION ? "`--cacert FILE` names an authority to trust"
      : code == CURLE_COULDNT_CONNECT        ? "is the store running?"
                                             : ""};
}

}  // namespace

std::string user_agent(const std::string& contact) {
  return fmt::format("sparqal/{} ({}) libcurl/{}", SPARQAL_VERSION,
                     contact.empty() ? "SPARQL client" : contact, LIBCURL_VERSION);
}

void set_up(void* curl, const std::string& agent, const std::string& authority) {
  curl_easy_setopt(curl, CURLOPT_USERAGENT, agent.c_str());
  if (!authority.empty()) curl_easy_setopt(curl, CURLOPT_CAINFO, authority.c_str());
  curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, kConnectSeconds);
  curl_easy_setopt(curl, CURLOPT_TCP_KEEPALIVE, 1L);
  curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
  curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
}

Connection::Connection(Client client)
    : handle_(curl_easy_init(), curl_easy_cleanup), client_(std::move(client)) {}

bool Connection::was_asked_for_digest() const { return (challenges_ & CURLAUTH_DIGEST) != 0; }

void Connection::set_login(const Url& url) {
  CURL* curl = handle_.get();
  const Login& login = client_.login;
  using Method = Login::Method;
  if (login.method == Method::Bearer) {
    curl_easy_setopt(curl, CURLOPT_HTTPAUTH, CURLAUTH_BEARER);
    curl_easy_setopt(curl, CURLOPT_XOAUTH2_BEARER, login.token.c_str());
    return;
  }
  if (const bool in_url = !url.user.empty(); in_url || !login.user.empty()) {
    curl_easy_setopt(curl, CURLOPT_USERNAME, (in_url ? url.user : login.user).c_str());
    curl_easy_setopt(curl, CURLOPT_PASSWORD, (in_url ? url.password : login.password).c_str());
  } else {
    curl_easy_setopt(curl, CURLOPT_NETRC, CURL_NETRC_OPTIONAL);
    if (!login.netrc.empty()) curl_easy_setopt(curl, CURLOPT_NETRC_FILE, login.netrc.c_str());
  }
  if (login.method == Method::SigV4) {
    curl_easy_setopt(curl, CURLOPT_AWS_SIGV4,
                     fmt::format("aws:amz:{}:neptune-db", login.region).c_str());
    return;
  }
  curl_easy_setopt(curl, CURLOPT_HTTPAUTH,
                   (login.method != Method::Digest ? CURLAUTH_BASIC : 0) |
                       (login.method != Method::Basic ? CURLAUTH_DIGEST : 0));
}

HttpResponse Connection::send(const HttpRequest& request, bool with_secrets,
                              const Watchdog& watchdog) {
  CURL* curl = handle_.get();
  curl_easy_reset(curl);  // The connection stays open.
  Headers headers(nullptr, curl_slist_free_all);
  add_header(headers, "Accept: " + request.accept);
  curl_easy_setopt(curl, CURLOPT_ACCEPT_ENCODING, "");  // Each that libcurl can undo.
  // A large body goes out without waiting for leave. Removing the `Expect` header would do too, but
  // libcurl would then sign a header that it does not send.
  curl_easy_setopt(curl, CURLOPT_EXPECT_100_TIMEOUT_MS, 1L);
  if (!request.content_type.empty()) {
    add_header(headers, "Content-Type: " + request.content_type);
    curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE_LARGE,
                     static_cast<curl_off_t>(request.body.size()));
    curl_easy_setopt(curl, CURLOPT_POSTFIELDS, request.body.data());
  }
  const bool is_signed = with_secrets && client_.login.method == Login::Method::SigV4;
  if (with_secrets) {
    set_login(request.url);
    for (const std::string& header : client_.headers) add_header(headers, header);
  }
  if (is_signed && !client_.login.token.empty())
    add_header(headers, "X-Amz-Security-Token: " + client_.login.token);
  // Neptune reports an error after a status of 200 in a trailer. A proxy may drop the header that
  // asks for that, so it must not be signed. As libcurl signs all in the list, it then rides on one
  // that libcurl writes itself.
  std::string agent = user_agent(client_.contact);
  if (is_signed) agent += "\r\nTE: trailers";
  else add_header(headers, "TE: trailers");
  set_up(curl, agent, client_.authority);

  Transfer transfer{request, watchdog};
  std::array<char, CURL_ERROR_SIZE> detail{};
  curl_easy_setopt(curl, CURLOPT_URL, request.url.text().c_str());
  curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers.get());
  curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, detail.data());
  curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, Transfer::on_body);
  curl_easy_setopt(curl, CURLOPT_HEADERFUNCTION, Transfer::on_header);
  curl_easy_setopt(curl, CURLOPT_PREREQFUNCTION, Transfer::before_sending);
  curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, Transfer::on_progress);
  for (const CURLoption data :
       {CURLOPT_WRITEDATA, CURLOPT_HEADERDATA, CURLOPT_PREREQDATA, CURLOPT_XFERINFODATA}) {
    curl_easy_setopt(curl, data, &transfer);
  }

  const CURLcode code = curl_easy_perform(curl);
  HttpResponse& response = transfer.response;
  char* location = nullptr;
  curl_off_t wait = 0;
  long challenges = 0;
  curl_easy_getinfo(curl, CURLINFO_HTTPAUTH_AVAIL, &challenges);
  challenges_ |= static_cast<unsigned long>(challenges);
  curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &response.status);
  curl_easy_getinfo(curl, CURLINFO_REDIRECT_URL, &location);
  curl_easy_getinfo(curl, CURLINFO_RETRY_AFTER, &wait);
  if (location != nullptr) response.redirect = Url::parse(location);
  if (response.headers.contains("retry-after"))
    response.retry_after = Seconds(std::max<curl_off_t>(wait, 0));
  curl_easy_reset(curl);  // It points at this call's variables.

  if (code == CURLE_OK) return std::move(response);
  watchdog.check();
  throw failure(code, detail.data(), transfer);
}

std::string form_field(const std::string& name, const std::string& value) {
  // libcurl's own encoder refuses more than a few megabytes at a time.
  constexpr std::size_t kChunk = 1U << 20U;
  std::string field = name + "=";
  for (std::size_t at = 0; at < value.size(); at += kChunk) {
    char* encoded = curl_easy_escape(nullptr, value.data() + at,
                                     static_cast<int>(std::min(kChunk, value.size() - at)));
    if (encoded == nullptr) throw std::bad_alloc();
    field += encoded;
    curl_free(encoded);
  }
  return field;
}

}  // namespace sparqal::runtime
