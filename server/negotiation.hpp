// The format of an answer, by the request's `Accept`.
#pragma once

#include "api/run/program.hpp"

namespace sparqal::server {

struct Representation {
  std::string_view media_type;
  api::Format format;
};

/// The formats that the client takes for such an answer, the best first. Throws a `Refusal` if
/// there is none. A client may misjudge whether a procedure gives rows or a graph, so one that
/// takes XML or JSON for the other then gets that.
std::vector<Representation> negotiate(const std::string& accept, const api::Answer& answer,
                                      bool is_procedure);

}  // namespace sparqal::server
