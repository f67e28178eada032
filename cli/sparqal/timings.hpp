// `--trace` and `--stats`.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "api/events.hpp"

namespace sparqal::cli {

/// One line for one request.
std::string trace_line(const api::RequestDone& request);

class Statistics {
 public:
  void add(const api::RequestDone& request);
  [[nodiscard]] std::string table() const;

 private:
  struct Sum {
    std::size_t requests = 0;
    api::Seconds time{};
    std::optional<std::size_t> rows;
  };

  std::map<std::size_t, Sum> by_line_;
  std::optional<std::size_t> triples_written_;
};

}  // namespace sparqal::cli
