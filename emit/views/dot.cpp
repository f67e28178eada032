#include <fmt/core.h>

#include "compiler/analysis/flow.hpp"
#include "emit/print/text.hpp"
#include "emit/sparql/unfold/unfold.hpp"
#include "emit/views/views.hpp"

namespace sparqal::emit {
namespace {

/// Only names and numbers go into labels, so nothing needs an escape.
class DotPrinter {
 public:
  explicit DotPrinter(const Source& source) : source_(source) {}

  std::string print(Block& block) {
    const std::string nodes = print_nodes(block);
    for (const Use& use : trace_flow(block)) {
      const int to = readers_.at(use.read);
      for (const Assign* from : use.from) {
        const bool is_carried = assignments_.at(from) >= to && !tests_.contains(to);
        if (assignments_.at(from) < to || is_carried) {
          edges_.insert(fmt::format("n{} -> n{}{};\n", assignments_.at(from), to,
                                    is_carried ? " [style=dashed, label=\"next round\"]" : ""));
        }
      }
    }
    std::string body =
        "node [shape=box, style=rounded, fontname=\"sans-serif\"];\nedge [fontname=\"sans-serif\", "
        "fontsize=10];\n";
    if (reads_data_) body += "data [shape=cylinder, style=solid];\n";
    body += nodes;
    for (const std::string& edge : edges_) body += edge;
    return "digraph procedure {\n" + indented(body) + "}\n";
  }

 private:
  std::string print_nodes(const Block& block) {
    std::string text;
    for (const Statement& statement : block) {
      if (const auto* loop = as<Loop>(statement)) {
        text += print_loop(*loop, statement.span);
      } else if (const auto* branch = as<Branch>(statement)) {
        text += print_node(branch->condition, "IF", statement.span, ", shape=diamond, style=solid");
        text += print_arm(branch->then, "then");
        text += print_arm(branch->otherwise, "else");
      } else if (is<Exit>(statement)) {
        text += print_node(statement, "OR ASK", statement.span, ", shape=hexagon, style=solid");
      } else if (const auto* assign = as<Assign>(statement)) {
        std::string label = assign->table + "\\n";
        for (const std::string& column : columns_of(assign->query)) label += "?" + column + " ";
        text += print_node(statement, label, statement.span, "");
        assignments_[assign] = count_;
      } else {
        text += print_node(statement, is<Return>(statement) ? "result" : "refusal", statement.span,
                           ", peripheries=2");
      }
    }
    return text;
  }

  std::string print_arm(const Block& block, const char* name) {
    if (block.empty()) return "";
    const int number = ++count_;
    const std::string label = fmt::format("label=\"{}\"; fontname=\"sans-serif\";\n", name);
    return fmt::format("subgraph cluster_{} {{\n{}}}\n", number,
                       indented(label + print_nodes(block)));
  }

  std::string print_loop(const Loop& loop, Span span) {
    const int number = ++count_;
    std::string body = fmt::format("label=\"loop on line {}\"; fontname=\"sans-serif\";\n",
                                   source_.position(span).line);
    body += print_nodes(loop.body);
    std::string test = match(
        loop.until, [](const Times& times) { return "TIMES " + times.count.text; },
        [](const Fixpoint& fixpoint) { return "FIXPOINT(" + fixpoint.rows.table + ")"; },
        [](const Ask&) { return std::string("ASK"); });
    if (loop.most_rounds) test += fmt::format(" OR TIMES {}", *loop.most_rounds);
    body +=
        print_node(loop.until, "UNTIL " + test, loop.until_span, ", shape=hexagon, style=solid");
    tests_.insert(count_);
    return fmt::format("subgraph cluster_{} {{\n{}}}\n", number, indented(body));
  }

  template <class Node>
  std::string print_node(const Node& node, const std::string& label, Span span, const char* style) {
    const int number = ++count_;
    each<Read>(node, [&](const Read& read) { readers_[&read] = number; });
    if (contains<Element>(node, kIs<Triple>)) {
      reads_data_ = true;
      edges_.insert(fmt::format("data -> n{} [color=gray];\n", number));
    }
    return fmt::format("n{} [label=\"{}\\nline {}\"{}];\n", number, label,
                       source_.position(span).line, style);
  }

  const Source& source_;
  int count_ = 0;
  bool reads_data_ = false;
  std::map<const Assign*, int> assignments_;
  std::map<const Read*, int> readers_;
  std::set<int> tests_;
  std::set<std::string> edges_;
};

}  // namespace

std::string print_dot(Block procedure, bool sorts, const Source& source) {
  unfold_operators(procedure, sorts);
  return DotPrinter(source).print(procedure);
}

}  // namespace sparqal::emit
