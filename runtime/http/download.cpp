#include "runtime/http/download.hpp"

#include <curl/curl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <cstring>
#include <exception>

#include "runtime/http/connection.hpp"
#include "runtime/http/error_text.hpp"

namespace sparqal::runtime {
namespace {

constexpr long kMostHops = 10;
constexpr long kLongestSilence = 120;

RunError disk_failure() {
  return {RunError::Cause::Unreachable,
          fmt::format("cannot keep the download in a temporary file: {}", std::strerror(errno)),
          "TMPDIR names the folder for it"};
}

decltype(Download::file) nameless_file() {
  const char* folder = std::getenv("TMPDIR");
  std::string path =
      fmt::format("{}/sparqal-XXXXXX", folder != nullptr && *folder != '\0' ? folder : "/tmp");
  const int descriptor = mkstemp(path.data());
  if (descriptor < 0) throw disk_failure();
  unlink(path.c_str());
  decltype(Download::file) file(fdopen(descriptor, "w+b"), std::fclose);
  if (!file) throw disk_failure();
  return file;
}

/// The target of `<…>; rel="alternate"; type="application/ld+json"` among the links, or empty.
std::string json_ld_among(std::string_view links) {
  for (std::size_t start = links.find('<'); start != std::string_view::npos;) {
    const std::size_t end = links.find('>', start);
    if (end == std::string_view::npos) break;
    const std::size_t next = links.find('<', end);
    const std::string about = in_lower_case(links.substr(end, next - end));
    if (about.find("alternate") != std::string::npos &&
        about.find("application/ld+json") != std::string::npos)
      return std::string(links.substr(start + 1, end - start - 1));
    start = next;
  }
  return "";
}

/// What libcurl's callbacks share.
struct Downloading {
  const Watchdog& watchdog;
  const OnBytes& on_bytes;
  std::string links;
  std::exception_ptr thrown;

  static std::size_t on_header(char* data, std::size_t /*one*/, std::size_t length,
                               void* transfer) {
    std::string& links = static_cast<Downloading*>(transfer)->links;
    const std::string_view line(data, length);
    if (line.starts_with("HTTP/")) links.clear();
    if (in_lower_case(line).starts_with("link:")) links += line;
    return length;
  }

  static int on_progress(void* transfer, curl_off_t to_get, curl_off_t got, curl_off_t /*to_send*/,
                         curl_off_t /*sent*/) {
    Downloading& self = *static_cast<Downloading*>(transfer);
    try {
      self.on_bytes(static_cast<std::uint64_t>(got), static_cast<std::uint64_t>(to_get));
      self.watchdog.check();
      return 0;
    } catch (...) {
      self.thrown = std::current_exception();
      return 1;
    }
  }
};

RunError status_failure(long status) {
  // As with a file that is not there, the fault is the input's, unless it may pass.
  const bool may_pass = status >= 500 || status == 408 || status == 429;
  return {may_pass ? RunError::Cause::Unreachable : RunError::Cause::Input,
          fmt::format("cannot download it: the server answered with status {}", status),
          status == 401 || status == 403
              ? "a store's log-in is not sent for data; download the file first"
              : ""};
}

RunError download_failure(CURLcode code, const std::string& detail) {
  if (code == CURLE_WRITE_ERROR) return disk_failure();
  if (code == CURLE_PARTIAL_FILE || code == CURLE_RECV_ERROR)
    return {RunError::Cause::Unreachable, "the download was cut off before its end"};
  return {
      RunError::Cause::Unreachable,
      fmt::format("cannot download it: {}", detail.empty() ? curl_easy_strerror(code) : detail),
      code == CURLE_PEER_FAILED_VERIFICATION ? "`--cacert FILE` names an authority to trust" : ""};
}

std::string text_about(CURL* curl, CURLINFO what) {
  const char* text = nullptr;
  curl_easy_getinfo(curl, what, &text);
  return text != nullptr ? text : "";
}

void set_request(CURL* curl, const Url& url, const Downloader& downloader) {
  curl_easy_setopt(curl, CURLOPT_URL, url.text().c_str());
  if (!url.user.empty()) {
    // After a redirect, libcurl gives these only to the same host and port.
    curl_easy_setopt(curl, CURLOPT_USERNAME, url.user.c_str());
    curl_easy_setopt(curl, CURLOPT_PASSWORD, url.password.c_str());
  }
  curl_easy_setopt(curl, CURLOPT_FOLLOWLOCATION, 1L);
  curl_easy_setopt(curl, CURLOPT_MAXREDIRS, kMostHops);
#if CURL_AT_LEAST_VERSION(7, 85, 0)
  curl_easy_setopt(curl, CURLOPT_REDIR_PROTOCOLS_STR, "http,https");
#else
  curl_easy_setopt(curl, CURLOPT_REDIR_PROTOCOLS, CURLPROTO_HTTP | CURLPROTO_HTTPS);
#endif
  curl_easy_setopt(curl, CURLOPT_FAILONERROR, 1L);
  curl_easy_setopt(curl, CURLOPT_LOW_SPEED_LIMIT, 1L);
  curl_easy_setopt(curl, CURLOPT_LOW_SPEED_TIME, kLongestSilence);
  set_up(curl, user_agent(downloader.contact), downloader.authority);
}

}  // namespace

Download download(const Url& url, const std::string& accept, const Downloader& downloader,
                  const Watchdog& watchdog, const OnBytes& on_bytes) {
  Download result{nameless_file()};
  Downloading transfer{watchdog, on_bytes};
  std::array<char, CURL_ERROR_SIZE> detail{};
  const std::unique_ptr<curl_slist, decltype(&curl_slist_free_all)> headers(
      curl_slist_append(curl_slist_append(nullptr, ("Accept: " + accept).c_str()),
                        "Accept-Encoding: gzip"),
      curl_slist_free_all);
  const std::unique_ptr<CURL, decltype(&curl_easy_cleanup)> handle(curl_easy_init(),
                                                                   curl_easy_cleanup);
  CURL* curl = handle.get();
  set_request(curl, url, downloader);
  curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers.get());
  curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, detail.data());
  curl_easy_setopt(curl, CURLOPT_WRITEDATA, result.file.get());
  curl_easy_setopt(curl, CURLOPT_HEADERFUNCTION, Downloading::on_header);
  curl_easy_setopt(curl, CURLOPT_HEADERDATA, &transfer);
  curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, Downloading::on_progress);
  curl_easy_setopt(curl, CURLOPT_XFERINFODATA, &transfer);

  const CURLcode code = curl_easy_perform(curl);
  if (transfer.thrown) std::rethrow_exception(transfer.thrown);
  if (code != CURLE_OK && code != CURLE_HTTP_RETURNED_ERROR)
    throw download_failure(code, detail.data());
  long status = 0;
  curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &status);
  // Any other success has a part of the document at most.
  if (status != 200 && status != 203) throw status_failure(status);
  if (std::fflush(result.file.get()) != 0 || std::fseek(result.file.get(), 0, SEEK_SET) != 0)
    throw disk_failure();

  const Url last = Url::parse(text_about(curl, CURLINFO_EFFECTIVE_URL)).value_or(url);
  result.url = last.text();
  const std::string type = text_about(curl, CURLINFO_CONTENT_TYPE);
  result.media_type = in_lower_case(type.substr(0, type.find_first_of("; ")));
  if (const std::string link = json_ld_among(transfer.links); !link.empty()) {
    if (const std::optional<Url> target = Url::parse(link, result.url))
      result.json_ld = target->text();
  }
  return result;
}

Download as_download(std::string_view text, const std::string& url) {
  Download copy{nameless_file(), url};
  std::FILE* file = copy.file.get();
  if (std::fwrite(text.data(), 1, text.size(), file) < text.size() || std::fflush(file) != 0)
    throw disk_failure();
  std::rewind(file);
  return copy;
}

}  // namespace sparqal::runtime
