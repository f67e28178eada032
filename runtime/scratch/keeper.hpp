// The graphs that a run leaves to the user. None is touched before all else has succeeded.
#pragma once

#include "runtime/scratch/session.hpp"

namespace sparqal::runtime {

class Keeper {
 public:
  Keeper(Session& session, bool may_overwrite) : session_(session), may_overwrite_(may_overwrite) {}

  /// Throws if one of the steps would replace triples that it may not.
  void check(const Steps& steps);

  void add(const Keep& keep) { pending_.push_back(&keep); }

  /// Each graph that is to be replaced, and the IRI of the scratch graph that has its new triples.
  [[nodiscard]] std::map<std::string, std::string> ready_graphs() const;

  /// Replaces the graphs. On a failure, the error says where their new triples are.
  void hand_over();

  /// Whether a new graph exists only as a scratch graph, which must then stay.
  [[nodiscard]] bool is_stranded() const { return is_stranded_; }

 private:
  void check(const Keep& keep);

  Session& session_;
  bool may_overwrite_;
  std::vector<const Keep*> pending_;
  bool is_stranded_ = false;
};

}  // namespace sparqal::runtime
