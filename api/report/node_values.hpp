// The variables of loops, read as a value for each node, and how those values change.
#pragma once

#include <vector>

#include "runtime/formats/json.hpp"
#include "runtime/rows/row_set.hpp"

namespace sparqal::api {

class NodeValues {
 public:
  /// Terms are numbered in the order in which they first came.
  using Id = std::uint32_t;

  explicit NodeValues(const runtime::Watchdog& watchdog) : watchdog_(watchdog) {}

  /// The rows that a variable has from this moment on.
  void add(const std::string& variable, const runtime::Rows& rows, std::size_t moment,
           bool is_before_loop);

  /// The view that ends most like the answer comes first. If none does, the answer is a view too.
  void add_answer(const runtime::Rows& rows, std::size_t moment);

  /// The most nodes that a view has had.
  [[nodiscard]] std::size_t count() const;
  /// Those that have had a value in some view.
  [[nodiscard]] std::vector<Id> nodes() const;
  /// About `count` nodes: from each round, those whose value in the first view changed most.
  [[nodiscard]] std::vector<Id> most_changed(std::size_t count) const;

  Id id_of(const runtime::Cell& term);
  [[nodiscard]] std::optional<Id> find(const runtime::Cell& term) const;
  [[nodiscard]] runtime::Cell term(Id id) const { return terms_.read(id)[0]; }
  /// Whether all changes of its values have been kept.
  [[nodiscard]] bool is_followed(Id id) const { return id < followed_; }

  /// The views, the most telling first, with the values of these nodes by their places in the list.
  void write(runtime::JsonWriter& json, const std::vector<Id>& nodes,
             const runtime::Prefixes& prefixes) const;

 private:
  static constexpr Id kNone = UINT32_MAX;

  struct Value {
    double number = 0;
    Id term = kNone;         ///< If it is no number.
    std::uint32_t rows = 0;  ///< 0 if the node has no value.
    bool operator==(const Value&) const = default;
  };

  struct Change {
    Id node;
    Value value;
    float size;
  };

  /// What changed at one moment. The sums are over all nodes, followed or not.
  struct Step {
    std::size_t moment;
    std::size_t nodes = 0;
    double distance = 0;
    std::vector<Change> changes;
  };

  /// One column of a variable by the nodes in another. Where a node has several rows, their number
  /// is its value.
  struct View {
    std::string variable;
    std::string key;
    std::string column;       ///< Empty if the variable has only its key.
    bool is_carried = false;  ///< It had rows before its loop.
    bool has_nodes = false;   ///< If not, its keys are literals.
    std::size_t most_nodes = 0;
    bool is_answer = false;
    bool ends_as_answer = false;
    bool has_repeats = false;
    bool has_fractions = false;
    std::vector<Value> current;
    std::vector<Step> steps;

    /// How many nodes now have one value, which is the same in both.
    [[nodiscard]] std::size_t agreement_with(const View& other) const;
  };

  void add_views(const std::string& variable, const runtime::Rows& rows, bool is_carried);
  void update(View& view, const runtime::Rows& rows, std::size_t moment);
  Value value_of(const runtime::Cell& cell, View& view);
  void follow_fewer();
  [[nodiscard]] std::vector<const View*> telling_views() const;
  [[nodiscard]] std::string text_of(const Value& value, const View& view,
                                    const runtime::Prefixes& prefixes) const;

  const runtime::Watchdog& watchdog_;
  runtime::RowSet terms_{1};
  std::vector<View> views_;
  Id followed_ = kNone;
  std::size_t changes_kept_ = 0;
};

}  // namespace sparqal::api
