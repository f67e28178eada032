// What may stand in the tree after each stage. The tests have this checked after every stage and
// every pass, so that a fault is found where it is made, and not in some later answer.
#pragma once

#include <optional>
#include <string>

#include "api/compile/stages.hpp"

namespace sparqal::api {

/// The first thing in the tree that cannot be there after this stage, or empty: a construct of
/// another stage, a variable out of its scope, or a table or column that nothing assigns.
std::string flaw_after(Stage stage, Block block, const Job& job);

/// Does nothing unless the job `verifies`. Throws a `std::logic_error` that names who is at fault.
class Verifier {
 public:
  explicit Verifier(const Job& job) : job_(job) {}

  void operator()(Stage stage, const Procedure& procedure);
  void operator()(Stage stage, const Algebra& algebra);
  /// Also checks what each of the stage's passes left.
  void operator()(Stage stage, const Algebra& algebra, const Context& context);

 private:
  void verify(Stage stage, const Block& block, std::string_view maker);

  const Job& job_;
  std::size_t revisions_seen_ = 0;
  std::optional<Columns> answer_columns_;  ///< As the source has them.
};

}  // namespace sparqal::api
