// What the answers to the questions say of a server.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runtime/questions/needs.hpp"
#include "runtime/stores/store.hpp"

namespace sparqal::runtime {

/// Something that a plan needs, and that the store lacks.
struct Flaw {
  enum class Topic {
    Updates,
    NamedGraphs,
    DefaultGraph,
    Inference,
    InsertedNodes,
    ConstructedNodes,
    Text,
  };

  Topic topic;
  std::string cause;
  std::string remedy;  ///< Other than a plan that writes nothing.
};

/// The run has ended, since the store would get its plan wrong. Another plan may do.
class Unfit : public RunError {
 public:
  explicit Unfit(const Flaw& flaw)
      : RunError(Cause::Refused, flaw.cause, flaw.remedy), topic(flaw.topic) {}

  Flaw::Topic topic;
};

/// The answer to `questions::query`.
class Replies {
 public:
  Replies(const Answer& answer, std::string graph, const Watchdog& watchdog);

  /// What was written to a graph is there, and in no other.
  [[nodiscard]] bool keeps_graphs_apart() const;
  [[nodiscard]] bool wrote_to_default_graph() const;
  [[nodiscard]] bool has_whole_text(std::string_view topic) const;
  [[nodiscard]] std::vector<Flaw> flaws(const Needs& needs) const;

 private:
  struct Reply {
    std::string about;
    std::string subject;
    std::string predicate;
    std::string object;
  };

  [[nodiscard]] std::vector<Reply> about(std::string_view topic) const;
  [[nodiscard]] bool queries_see_union() const;
  [[nodiscard]] Flaw lack_of_graphs() const;
  [[nodiscard]] std::optional<Flaw> split_default_graph() const;
  [[nodiscard]] std::optional<Flaw> inference(const Needs& needs) const;
  [[nodiscard]] bool shares_nodes() const;

  std::string graph_;
  std::vector<Reply> replies_;
};

/// Of a store that has refused both the questions' update and its retraction. It takes one query.
Flaw ask_why_refused(const RunError& refusal, Store& store, const std::string& graph,
                     const Watchdog& watchdog);

/// Ends the run unless the store has the function. It takes one query.
void need_function(const XPathFunction& function, Store& store, const Watchdog& watchdog);

// Each takes one query.
std::optional<Flaw> ask_about_text(Store& store, const Watchdog& watchdog);
std::optional<Flaw> ask_about_constructed_nodes(Store& store, const Watchdog& watchdog);

}  // namespace sparqal::runtime
