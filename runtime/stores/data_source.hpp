// What `--data` or `--named` names, made ready for the engine to read.
#pragma once

#include <optional>
#include <string>

#include "runtime/events.hpp"
#include "runtime/http/download.hpp"

namespace sparqal::runtime {

struct DataSource {
  std::string name;        ///< A path, or `-` for standard input. With `url`, its text.
  std::string iri;         ///< Its own, which is the base of relative IRIs unless it redirects.
  std::optional<Url> url;  ///< If it is on the web.
  bool is_named = false;   ///< Its triples go into the graph `iri`, not into the default graph.
  std::optional<std::string_view> text;  ///< If it is in memory, and `name` only for messages.

  [[nodiscard]] bool is_standard_input() const { return name == "-"; }
  [[nodiscard]] std::string shown() const { return is_standard_input() ? "<stdin>" : name; }
};

struct DataRules {
  bool is_strict = false;         ///< An odd IRI or language tag is a fault.
  bool fetches_contexts = false;  ///< Those of JSON-LD, from the web.
  Downloader downloader;
};

Download download_data(const Url& url, const Downloader& downloader, const Watchdog& watchdog,
                       const Listener& listener);

/// A context of JSON-LD.
Download download_context(const std::string& url, const Downloader& downloader,
                          const Watchdog& watchdog);

}  // namespace sparqal::runtime
