// The format of an answer, by the request's `Accept`.
#pragma once

#include "api/run/program.hpp"

namespace sparqal::server {

struct Representation {
  std::string_view media_type;
  api::Format format;
};

/// The formats that the client takes for such an answer, the best first. Throws a `Refusal` if
/// there is none.
std::vector<Representation> negotiate(const std::string& accept, const api::Answer& answer);

}  // namespace sparqal::server
