#include "runtime/http/url.hpp"

#include <curl/curl.h>

#include <memory>

namespace sparqal::runtime {

std::optional<Url> Url::parse(const std::string& text, const std::string& base) {
  const std::unique_ptr<CURLU, decltype(&curl_url_cleanup)> url(curl_url(), curl_url_cleanup);
  if (!base.empty()) curl_url_set(url.get(), CURLUPART_URL, base.c_str(), 0);
  if (curl_url_set(url.get(), CURLUPART_URL, text.c_str(), 0) != CURLUE_OK) return std::nullopt;
  const auto part = [&](CURLUPart which, unsigned flags = 0) {
    char* value = nullptr;
    std::string copy = curl_url_get(url.get(), which, &value, flags) == CURLUE_OK ? value : "";
    curl_free(value);
    return copy;
  };
  const std::string scheme = part(CURLUPART_SCHEME);
  if (scheme != "http" && scheme != "https") return std::nullopt;
  const std::string port = part(CURLUPART_PORT, CURLU_NO_DEFAULT_PORT);
  const std::string query = part(CURLUPART_QUERY);
  return Url{scheme + "://" + part(CURLUPART_HOST) + (port.empty() ? "" : ":" + port),
             part(CURLUPART_HOST),
             part(CURLUPART_PATH),
             query.empty() ? "" : "?" + query,
             part(CURLUPART_USER, CURLU_URLDECODE),
             part(CURLUPART_PASSWORD, CURLU_URLDECODE)};
}

}  // namespace sparqal::runtime
