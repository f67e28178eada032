#include "server/protocol.hpp"

#include <fmt/core.h>

#include <set>

#include "api/input/files.hpp"
#include "server/negotiation.hpp"

namespace sparqal::server {
namespace {

constexpr std::size_t kMostWarnings = 5;
constexpr std::size_t kLongestWarning = 600;

std::string query_in(const Request& request) {
  const MediaType type(request.header("content-type"));
  if (!request.all("update").empty() || type.name == "application/sparql-update")
    throw Refusal(403, "this endpoint takes no updates", "send them to the store itself");
  const bool is_direct = request.method == "POST" && type.name == "application/sparql-query";
  if (request.method == "POST" && !is_direct && type.name != "application/x-www-form-urlencoded") {
    throw Refusal(415, "a POST needs the `Content-Type` of a query or of a form",
                  "use `application/sparql-query` or `application/x-www-form-urlencoded`");
  }
  const auto charset = type.parameters.find("charset");
  if (charset != type.parameters.end() && charset->second != "utf-8" && charset->second != "utf8")
    throw Refusal(415, "a query must be in UTF-8");
  const std::optional<std::string> query = request.one("query");
  if (is_direct && query) throw Refusal(400, "the request has a `query` beside that in its body");
  if (!is_direct && !query)
    throw Refusal(400, "the request has no `query`", "the playground is at `/`");
  return is_direct ? request.body : *query;
}

api::PlanSettings settings_for(const Request& request, const Service& service) {
  api::PlanSettings plan = service.plan_settings(service.workspace);
  // Forms send their empty fields too.
  std::erase(plan.from = request.all("default-graph-uri"), "");
  std::erase(plan.from_named = request.all("named-graph-uri"), "");
  for (const auto& [name, value] : request.parameters) {
    if (name.starts_with('$')) plan.parameters.push_back(fmt::format("{}={}", name, value));
  }
  return plan;
}

/// The first line, with `%` escapes for all but printable ASCII.
std::string header_value(const std::string& text) {
  std::string value;
  for (const unsigned char c : text.substr(0, text.find('\n'))) {
    if (value.size() > kLongestWarning) break;
    value += c < ' ' || c > '~' || c == '%' ? fmt::format("%{:02X}", c)
                                            : std::string(1, static_cast<char>(c));
  }
  return value;
}

/// Where a format cannot hold the answer, the client's next choice may.
Reply reply_with(const api::Answer& answer, const std::vector<Representation>& choices,
                 const Service& service, const api::PlanPrefixes& prefixes,
                 const api::Watchdog& watchdog) {
  std::string obstacle;
  for (auto [media_type, format] : choices) {
    if (format == api::Format::Csv && service.settings.raw_csv) format = api::Format::RawCsv;
    try {
      Reply reply = reply_of(200, std::string(media_type), "");
      reply.body = api::write_answer(answer, format, prefixes, watchdog).chunks();
      return reply;
    } catch (const api::RunError& error) {
      if (error.cause != api::RunError::Cause::Input) throw;
      obstacle = error.what();
    }
  }
  throw Refusal(406, obstacle, "accept JSON for rows, or Turtle for a graph");
}

unsigned status_of(const api::RunError& error, const Service& service,
                   const api::Watchdog& watchdog) {
  using Cause = api::RunError::Cause;
  if (error.cause == Cause::RoundLimit) return 422;
  if (error.cause == Cause::OutOfMemory || !watchdog.allows_more()) return 503;
  const bool is_servers_fault = error.cause == Cause::Unreachable || error.cause == Cause::Refused;
  return is_servers_fault && service.workspace.settings().has_server() ? 502 : 400;
}

/// It would be ignored, and the default taken in silence.
void refuse_bare_parameters(const Procedure& procedure, const Request& request) {
  static const std::set<std::string> kOfClients{"query", "format", "output", "results", "timeout"};
  for (const Parameter& parameter : procedure.parameters) {
    const std::string& name = parameter.name.text;
    if (!kOfClients.contains(name) && !request.all(name).empty())
      throw Refusal(400,
                    fmt::format("the value of `PARAM ${0}` is sent as `${0}`, not `{0}`", name));
  }
}

Reply answer(const std::string& query, const Request& request, const Service& service,
             const api::Watchdog& watchdog) {
  std::mutex mutex;
  Fields warnings;
  const auto warn = [&](const std::string& text) {
    const std::scoped_lock lock(mutex);
    if (warnings.size() < kMostWarnings)
      warnings.emplace_back("Sparqal-Warning", header_value(text));
  };
  const auto listen = [&](const api::Event& event) {
    service.check_rounds(event);
    if (const auto* warning = std::get_if<api::Warned>(&event)) {
      warn(warning->message);
      service.listener(event);
    }
  };

  Reply reply;
  try {
    api::Program program(api::source_of("query", query), "-", settings_for(request, service),
                         service.workspace.settings(),
                         [&](const api::Warning& warning) { warn(warning.text); });
    const Procedure& procedure = program.expanded();
    refuse_bare_parameters(procedure, request);
    const bool is_procedure = procedure.body.size() > 1;
    const std::optional<api::Answer> given = service.workspace.run(
        program, service.settings.run, watchdog, listen, {.explains_emptiness = false});
    if (!given) throw Refusal(400, "the source has no final query");
    const auto choices = negotiate(request.header("accept"), *given, is_procedure);
    reply = reply_with(*given, choices, service, program.prefixes(), watchdog);
  } catch (const Refusal& refusal) {
    reply = refusal.reply();
  } catch (const api::RunError& error) {
    reply = failure_with(status_of(error, service, watchdog));
  } catch (const api::Failure&) {
    reply = failure_with(400);
  } catch (const OptionError& error) {
    const bool is_of_parameter =
        std::string_view(error.what()).find("--param") != std::string_view::npos;
    reply = failure_with(400);
    if (is_of_parameter)
      reply.body.emplace_back("note: a request gives a `PARAM` its term as `$name=TERM`\n");
  }
  reply.headers.insert(reply.headers.end(), warnings.begin(), warnings.end());
  return reply;
}

}  // namespace

Work query_operation(const Request& request, const Service& service) {
  return [&request, &service, query = query_in(request)](const api::Watchdog& watchdog) {
    return answer(query, request, service, watchdog);
  };
}

}  // namespace sparqal::server
