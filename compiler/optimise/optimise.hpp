#pragma once

#include <functional>
#include <span>
#include <string_view>

#include "compiler/algebra.hpp"
#include "compiler/optimise/context.hpp"

namespace sparqal {

struct Pass {
  /// Under which strategies it runs.
  enum Scope : unsigned {
    kUpdates = 1U,
    kValues = 2U,
    kRemote = 4U,
    kInStore = kUpdates | kRemote,
    kAll = 7U
  };

  std::string_view name;
  void (*run)(Algebra&, Context&);
  Scope scope = kInStore;
  /// The strategy needs it, so it runs at -O0 too.
  bool is_needed = false;
};

/// In the order in which they run. Some run more than once.
std::span<const Pass> pipeline();

/// Not a step of the pipeline, but turned off by name like one: relying on facts about the data.
inline constexpr std::string_view kAssumePass = "assume";

/// Runs the passes that the options leave on, and tells `after_pass` of each.
void optimise(Algebra& algebra, Context& context,
              const std::function<void(std::string_view, const Algebra&)>& after_pass);

}  // namespace sparqal
