// `--trace` and `--stats`.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "api/events.hpp"

namespace sparqal::cli {

/// One line for one request, or for one step of a Spark job, which has no place.
std::string trace_line(const api::RequestDone& request);

class Statistics {
 public:
  void add(const api::RequestDone& request);
  [[nodiscard]] std::string table() const;
  /// For a Spark job: by the tables that its steps make.
  [[nodiscard]] std::string table_of_steps() const;

 private:
  struct Sum {
    std::size_t requests = 0;
    api::Seconds time{};
    std::optional<std::size_t> rows;

    void add(const api::RequestDone& request);
  };

  std::map<std::size_t, Sum> by_line_;
  std::map<std::string, Sum> by_table_;
  std::optional<std::size_t> triples_written_;
};

}  // namespace sparqal::cli
