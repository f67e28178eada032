#include "cli/sparqal/store_flags.hpp"

#include <fmt/core.h>

namespace sparqal::cli {
namespace {

constexpr std::size_t kMostThreads = 1024;

CLI::Validator thread_count() {
  const auto check = [](const std::string& text) -> std::string {
    if (positive_count()(text).empty() && std::stoull(text) <= kMostThreads) return "";
    return fmt::format("`{}` is not a whole number from 1 to {}", text, kMostThreads);
  };
  return {check, ""};
}

}  // namespace

void add_store_flags(CLI::App& app, api::StoreSettings& flags) {
  const FlagGroup group{app, "The store"};
  auto* data = group
                   .add("--data", flags.data, "FILE",
                        "Give the embedded store, or Spark, these files, folders or URLs")
                   ->expected(0, -1)
                   ->allow_extra_args();
  auto* named = group.add("--named", flags.named, "FILE",
                          "Also load this file, as the graph named by its URL");
  auto* strict =
      group.add("--strict", flags.is_strict, "Refuse data with an odd IRI or language tag");
  auto* contexts = group.add("--fetch-contexts", flags.fetches_contexts,
                             "Let JSON-LD data take its contexts from the web");
  auto* endpoint =
      group.add("--endpoint", flags.endpoint, "URL", "Use the store that takes queries here")
          ->excludes(data, named, strict, contexts);
  group
      .add("--read-from", flags.read_from, "URL",
           "Read the data here, and compute in the embedded store")
      ->excludes(data, named, strict, contexts, endpoint);
  group
      .add("--threads", flags.threads, "N",
           "The embedded store's threads (default: one for each core)")
      ->check(thread_count());
  group
      .add("--memory", flags.memory, "SIZE",
           "Fail if the run needs more, as in 4G (default: 80% of all)")
      ->transform(size_in_bytes());
  group.add("--update-endpoint", flags.update_endpoint, "URL",
            "Where it takes updates, if not in the usual place");
  group
      .add("--auth", flags.auth, "METHOD",
           "basic, digest, bearer or sigv4 (default: by what is set)")
      ->check(one_of({"basic", "digest", "bearer", "sigv4"}));
  group.add("--header", flags.headers, "HEADER", "Also send this `Name: value` with each request");
  group.add("--contact", flags.contact, "TEXT", "Your e-mail address or URL, for the User-Agent");
  group.add("--cacert", flags.authority, "FILE", "The certificate authority to trust")
      ->check(CLI::ExistingFile.description(""));
}

}  // namespace sparqal::cli
