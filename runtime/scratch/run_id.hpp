#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace sparqal::runtime {

/// Names one run, in a way that lets another process tell whether it is still going.
struct RunId {
  std::uint64_t machine = 0;  ///< A hash. Process ids mean the same wherever it is the same.
  std::uint64_t process = 0;
  std::uint64_t birth = 0;    ///< When the process began, in the kernel's ticks. Ids are reused.
  std::uint64_t started = 0;  ///< Unix time.
  std::uint64_t salt = 0;

  static RunId fresh();
  /// The run whose namespace an IRI lies in, if any.
  static std::optional<RunId> of(std::string_view iri);

  /// `urn:sparqal:run-...:`
  [[nodiscard]] std::string scratch_namespace() const;

  enum class State { Live, Ended, Elsewhere };
  [[nodiscard]] State state() const;
};

}  // namespace sparqal::runtime
