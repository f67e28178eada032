// The server's side of a run that computes elsewhere, and keeps a graph on the server.
#pragma once

#include "runtime/scratch/session.hpp"

namespace sparqal::runtime {

class WriteBack {
 public:
  WriteBack(const Plan& plan, Store& server, const Watchdog& watchdog,
            std::string scratch_namespace);

  /// Throws unless the server would take a graph. It leaves nothing there for the run to read.
  void try_out(const Needs& needs);

  /// Copies the graph that is ready in `home` to the server's scratch graph of the same name.
  /// `may_be_stored_nodes` says that its blank nodes may be the server's own.
  void send(const Keep& keep, Session& home, bool may_be_stored_nodes);

  Session& session() { return session_; }

 private:
  void examine();

  Plan plan_;  ///< With no steps, and only the clean-up of the graphs that are ready.
  const Watchdog& watchdog_;
  Store& server_;
  Session session_;
  Needs needs_;
  bool is_examined_ = false;
};

}  // namespace sparqal::runtime
