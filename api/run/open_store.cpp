#include "api/run/open_store.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdlib>
#include <filesystem>

#include "api/failure.hpp"
#include "api/input/files.hpp"
#include "runtime/http/endpoint.hpp"
#include "runtime/http/error_text.hpp"
#include "runtime/stores/embedded_store.hpp"

namespace sparqal::api {
namespace {

using runtime::Login;

std::string required(const char* name, const std::string& method) {
  std::string value = environment(name);
  if (value.empty())
    refuse_usage(fmt::format("`--auth {}` needs {} in the environment", method, name));
  return value;
}

/// From the environment, or from a host such as `cluster.eu-west-1.neptune.amazonaws.com`.
std::string aws_region(const std::string& host) {
  for (const char* name : {"AWS_REGION", "AWS_DEFAULT_REGION"}) {
    if (!environment(name).empty()) return environment(name);
  }
  const std::size_t end = host.find(".neptune.amazonaws.com");
  if (end == std::string::npos) return required("AWS_REGION", "sigv4");
  return host.substr(0, end).substr(host.substr(0, end).rfind('.') + 1);
}

std::string netrc_file() {
  const std::string path =
      environment("NETRC").empty() ? environment("HOME") + "/.netrc" : environment("NETRC");
  std::error_code unreadable;
  return std::filesystem::exists(path, unreadable) ? path : "";
}

Login login_for(const std::string& method, const runtime::Url& url) {
  if (method == "sigv4") {
    return {Login::Method::SigV4, required("AWS_ACCESS_KEY_ID", method),
            required("AWS_SECRET_ACCESS_KEY", method), environment("AWS_SESSION_TOKEN"),
            aws_region(url.host)};
  }
  if (method == "bearer" || (method.empty() && !environment("SPARQAL_TOKEN").empty())) {
    return {.method = Login::Method::Bearer, .token = required("SPARQAL_TOKEN", "bearer")};
  }
  return {.method = method == "basic"    ? Login::Method::Basic
                    : method == "digest" ? Login::Method::Digest
                                         : Login::Method::Automatic,
          .user = environment("SPARQAL_USER"),
          .password = environment("SPARQAL_PASSWORD"),
          .netrc = netrc_file()};
}

void refuse_control_characters(const char* flag, const std::string& text) {
  if (std::ranges::any_of(text, [](unsigned char c) { return std::iscntrl(c) != 0; }))
    refuse_usage(fmt::format("`{}` has a line break or another control character in it", flag));
}

/// No message repeats the header, since it may be a secret.
void check_header(const std::string& header) {
  static constexpr std::array kOwn{
      "accept", "accept-encoding",   "connection", "content-length", "content-type", "expect",
      "te",     "transfer-encoding", "user-agent"};
  refuse_control_characters("--header", header);
  const std::size_t colon = header.find(':');
  const std::string name = runtime::in_lower_case(header.substr(0, colon));
  if (colon == std::string::npos || name.empty() ||
      name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789!#$%&'*+-.^_`|~") !=
          std::string::npos ||
      header.find_first_not_of(' ', colon + 1) == std::string::npos) {
    refuse_usage("`--header` takes `Name: value`");
  }
  if (std::ranges::count(kOwn, name) > 0) {
    refuse_usage(fmt::format("`--header` cannot set `{}`, which is the runner's own", name),
                 name == "user-agent" ? "use `--contact`" : "");
  }
}

runtime::Url url_of(const char* flag, const std::string& text) {
  const std::optional<runtime::Url> url = runtime::Url::parse(text);
  // The text is not repeated, since it may hold a password.
  if (!url)
    refuse_usage(fmt::format("`{}` takes a URL that starts with http:// or https://", flag));
  return *url;
}

std::unique_ptr<runtime::Store> open_server(const StoreSettings& flags,
                                            const runtime::Watchdog& watchdog,
                                            const runtime::Listener& listener) {
  runtime::Endpoint endpoint{.query_url = flags.endpoint.empty()
                                              ? url_of("--read-from", flags.read_from)
                                              : url_of("--endpoint", flags.endpoint)};
  if (!flags.update_endpoint.empty())
    endpoint.update_url = url_of("--update-endpoint", flags.update_endpoint);
  std::ranges::for_each(flags.headers, check_header);
  refuse_control_characters("--contact", flags.contact);
  endpoint.client = {login_for(flags.auth, endpoint.query_url), flags.headers, flags.contact,
                     flags.authority};
  return runtime::connect(endpoint, watchdog, listener);
}

runtime::DataSource data_source_named(const char* flag, const std::string& name, bool is_named) {
  const std::string lower = runtime::in_lower_case(name);
  if (!lower.starts_with("http://") && !lower.starts_with("https://"))
    return {name, file_url(name), std::nullopt, is_named};
  const std::optional<runtime::Url> url = runtime::Url::parse(name);
  // The text is not repeated, since it may hold a password.
  if (!url)
    refuse_usage(fmt::format("`{}` has a URL that is not valid", flag), "write a space as `%20`");
  return {url->text(), url->text(), url, is_named};
}

std::unique_ptr<runtime::Store> open_embedded_store(const StoreSettings& flags,
                                                    const runtime::Watchdog& watchdog,
                                                    const runtime::Listener& listener) {
  std::vector<runtime::DataSource> sources;
  for (const std::string& name : flags.data) {
    if (!name.empty()) sources.push_back(data_source_named("--data", name, false));
  }
  for (const std::string& name : flags.named)
    sources.push_back(data_source_named("--named", name, true));
  for (const auto& [name, text] : flags.texts)
    sources.push_back({.name = name, .iri = file_url(name), .text = text});
  refuse_control_characters("--contact", flags.contact);
  const runtime::DataRules rules{
      flags.is_strict, flags.fetches_contexts, {flags.contact, flags.authority}};
  auto store = runtime::open_embedded_store(
      sources, {flags.threads, flags.memory.value_or(UINT64_MAX), rules}, watchdog, listener);
  if (!store)
    refuse_usage("this build has no embedded store",
                 "use `--endpoint`, or build with -DSPARQAL_EMBEDDED=ON");
  return store;
}

}  // namespace

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  std::string text = value != nullptr ? value : "";
  text.erase(text.find_last_not_of("\r\n") + 1);
  if (text.find_first_of("\r\n") != std::string::npos)
    refuse_usage(fmt::format("{} has a line break in it", name));
  return text;
}

OpenStores open_stores(const StoreSettings& flags, const runtime::Watchdog& watchdog,
                       const runtime::Listener& listener) {
  if (!flags.has_server() && !flags.update_endpoint.empty())
    refuse_usage("`--update-endpoint` needs `--endpoint` or `--read-from`");
  if (!flags.has_server()) return {open_embedded_store(flags, watchdog, listener)};
  OpenStores stores{open_server(flags, watchdog, listener)};
  if (!flags.read_from.empty()) stores.local = open_embedded_store(flags, watchdog, listener);
  return stores;
}

}  // namespace sparqal::api
