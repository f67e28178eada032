// The procedures of `--check-store`. They are the files in procedures/, built into the program.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/source.hpp"
#include "runtime/rows/answer.hpp"
#include "runtime/rows/table.hpp"

namespace sparqal::api {

/// A source whose first comment says what it shows, what data it needs, and what it must give:
///
///     # The claim.
///     # data:
///     #   :a :next :b .
///     # answer:
///     #   (:a UNDEF)
///
/// The last heading may also be `answer, in order:`, or `number of different rows:`.
struct Check {
  Check(const std::string& name, const std::string& text);

  /// How the answer is wrong, or nothing if it is right.
  [[nodiscard]] std::optional<std::string> fault_in(const runtime::Answer& answer,
                                                    const runtime::Watchdog& watchdog) const;

  Source source;
  std::string claim;
  std::string data;

 private:
  [[nodiscard]] runtime::SharedTable expected_rows(const runtime::Columns& columns) const;

  std::string heading_;
  std::string answer_;
};

/// Under it, other runs take the checks' triples for scratch data.
inline const runtime::Prefixes kCheckPrefixes{{":", "urn:sparqal:check:"},
                                              {"xsd:", std::string(runtime::kXsd)}};

std::vector<Check> built_in_checks();

}  // namespace sparqal::api
