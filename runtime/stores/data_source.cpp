#include "runtime/stores/data_source.hpp"

#include <fmt/core.h>

#include "runtime/formats/terms.hpp"

namespace sparqal::runtime {
namespace {

/// The first four are read on all threads.
constexpr const char* kRdfTypes =
    "text/turtle, application/n-triples, application/trig, application/n-quads, "
    "application/rdf+xml;q=0.9, application/ld+json;q=0.8, */*;q=0.1";
constexpr const char* kContextTypes = "application/ld+json, application/json;q=0.9, */*;q=0.1";
constexpr std::uint64_t kLargestContext = std::uint64_t{64} << 20U;

Download download_one_context(const std::string& address, const Downloader& downloader,
                              const Watchdog& watchdog) {
  const std::optional<Url> url = Url::parse(address);
  if (!url) throw RunError(RunError::Cause::Input, "this is no valid URL");
  return download(*url, kContextTypes, downloader, watchdog, [](std::uint64_t bytes, auto) {
    if (bytes > kLargestContext) {
      throw RunError(RunError::Cause::Input,
                     fmt::format("it is larger than {} MiB", kLargestContext >> 20U));
    }
  });
}

}  // namespace

Download download_data(const Url& url, const Downloader& downloader, const Watchdog& watchdog,
                       const Listener& listener) {
  return download(url, kRdfTypes, downloader, watchdog,
                  [&](std::uint64_t bytes, std::uint64_t size) {
                    listener(Loading{url.text(), bytes, size});
                  });
}

Download download_context(const std::string& url, const Downloader& downloader,
                          const Watchdog& watchdog) {
  try {
    Download context = download_one_context(url, downloader, watchdog);
    // schema.org, for one, answers with a page that links to its context.
    if (context.json_ld.empty() || context.media_type.ends_with("json")) return context;
    return download_one_context(context.json_ld, downloader, watchdog);
  } catch (RunError& error) {
    error.note = "while fetching the context " + turtle_term({Cell::Kind::Iri, url});
    throw;
  }
}

}  // namespace sparqal::runtime
