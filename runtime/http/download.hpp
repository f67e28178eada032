// A document from the web. Nothing of a store's log-in or headers goes with the request.
#pragma once

#include <cstdint>
#include <cstdio>
#include <functional>
#include <memory>
#include <string>

#include "runtime/http/url.hpp"
#include "runtime/limits/watchdog.hpp"

namespace sparqal::runtime {

struct Downloader {
  std::string contact;    ///< For the `User-Agent`.
  std::string authority;  ///< A file of certificates to trust in place of the system's, or empty.
};

struct Download {
  /// At its start. It has no name, so it is gone when it is closed, or when the run is killed.
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file;
  std::string url;         ///< After redirects.
  std::string media_type;  ///< In lower case, without parameters.
  std::string json_ld;     ///< Where a `Link` header says that the same is as JSON-LD, or empty.
};

/// Gets the bytes so far, and the size or 0.
using OnBytes = std::function<void(std::uint64_t, std::uint64_t)>;

/// Throws unless the whole body comes. A body in gzip stays so, since libcurl would not notice that
/// it is cut short.
Download download(const Url& url, const std::string& accept, const Downloader& downloader,
                  const Watchdog& watchdog, const OnBytes& on_bytes);

/// As if the text had come from this URL.
Download as_download(std::string_view text, const std::string& url);

}  // namespace sparqal::runtime
