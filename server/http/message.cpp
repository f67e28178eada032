#include "server/http/message.hpp"

#include <fmt/core.h>

#include "api/failure.hpp"
#include "api/input/decode.hpp"

namespace sparqal::server {

std::string Request::header(const std::string& name) const {
  const auto found = headers.find(name);
  return found == headers.end() ? "" : found->second;
}

std::vector<std::string> Request::all(std::string_view parameter) const {
  std::vector<std::string> values;
  for (const auto& [name, value] : parameters) {
    if (name == parameter) values.push_back(value);
  }
  return values;
}

std::optional<std::string> Request::one(std::string_view parameter) const {
  const std::vector<std::string> values = all(parameter);
  if (values.size() > 1) throw Refusal(400, fmt::format("`{}` is given twice", parameter));
  return values.empty() ? std::nullopt : std::optional(values[0]);
}

Reply reply_of(unsigned status, const std::string& media_type, std::string body) {
  return {status, {{"Content-Type", media_type + "; charset=utf-8"}}, {std::move(body)}};
}

Reply failure_with(unsigned status) {
  return reply_of(status, "text/plain", api::current_failure("sparqal").what());
}

Refusal::Refusal(unsigned status, const std::string& message, const std::string& hint,
                 Fields headers)
    : std::runtime_error(api::Failure(api::kWrongUsage, "sparqal", message, hint).what()),
      status_(status),
      headers_(std::move(headers)) {}

Reply Refusal::reply() const {
  Reply reply = reply_of(status_, "text/plain", what());
  reply.headers.insert(reply.headers.end(), headers_.begin(), headers_.end());
  return reply;
}

MediaType::MediaType(std::string_view text) {
  const std::vector<std::string> parts = split(api::in_lower_case(text), ';');
  name = parts[0];
  for (std::size_t i = 1; i < parts.size(); ++i) {
    std::vector<std::string> sides = split(parts[i], '=');
    std::erase(sides.back(), '"');
    parameters[sides.front()] = sides.back();
  }
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> pieces;
  for (std::size_t start = 0, end = 0; end < text.size() || pieces.empty(); start = end + 1) {
    end = std::min(text.find(separator, start), text.size());
    std::string& piece = pieces.emplace_back(text.substr(start, end - start));
    piece.erase(piece.find_last_not_of(" \t") + 1).erase(0, piece.find_first_not_of(" \t"));
  }
  return pieces;
}

}  // namespace sparqal::server
