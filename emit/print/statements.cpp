#include "emit/print/statements.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "compiler/syntax/make.hpp"
#include "emit/print/printer.hpp"
#include "emit/print/text.hpp"

namespace sparqal::emit {
namespace {

class StatementPrinter {
 public:
  StatementPrinter(const Prologue& prologue, const Source* source)
      : printer_(prologue), source_(source) {
    printer_.print_read = [](const Read& read) { return print(read); };
  }

  std::string document(const std::vector<Parameter>& parameters, const Block& block) {
    const std::string body = print(block);
    std::string head = printer_.declarations();
    for (const Parameter& parameter : parameters) {
      if (!parameter.value) head += fmt::format("PARAM ${};\n", parameter.name.text);
    }
    return head + (head.empty() ? "" : "\n") + body;
  }

 private:
  std::string print(const Block& block) {
    std::string text;
    std::string last_comment;
    for (const Statement& statement : block) {
      if (is<Watch, Exit>(statement)) continue;
      const std::string origin =
          source_ != nullptr && !is<Drop>(statement) && !is_shortcut(statement)
              ? source_comment(statement.span, *source_)
              : last_comment;
      if (origin != last_comment) text += (text.empty() ? "" : "\n") + origin + "\n";
      last_comment = origin;
      text += std::visit([&](const auto& node) { return print(node); }, statement.node) + "\n";
    }
    return text;
  }

  static std::string print(const Read& read) {
    std::vector<std::string> parts{read.table};
    bool lists = read.is_picked;
    for (const auto& [column, name] : read.bindings) {
      lists = lists || name.text != column;
      parts.push_back(name.text == column ? "?" + column
                                          : fmt::format("?{} AS ?{}", column, name.text));
    }
    return "QVALUES(" + (lists ? joined(parts, ", ") : read.table) + ")";
  }

  std::string bracketed(const Block& block) { return "(\n" + indented(print(block)) + ")"; }

  static std::string bracketed(const std::string& text) {
    return text.find('\n') == std::string::npos ? "(" + text + ")" : "(\n" + indented(text) + "\n)";
  }

  std::string print(const Assign& assign) {
    if (assign.query.form == Query::Form::Select) {
      // REMOTE and FETCH are no words of the language: only the runner can carry rows between
      // stores.
      const char* word = assign.route == Assign::Route::Local    ? "LET"
                         : assign.route == Assign::Route::Inward ? "REMOTE"
                                                                 : "FETCH";
      const std::string mapping =
          assign.mapping ? fmt::format(" MAP({}) REDUCE UNION", printer_.print(assign.mapping->key))
                         : "";
      const char* sign = assign.mode == Assign::Mode::Replace  ? "="
                         : assign.mode == Assign::Mode::Remove ? "-="
                                                               : "+=";
      return fmt::format("{} {} {} {}{};", word, assign.table, sign,
                         bracketed(printer_.print(assign.query)), mapping);
    }
    const char* arrow = assign.mode == Assign::Mode::Replace  ? "←"
                        : assign.mode == Assign::Mode::Remove ? "-="
                                                              : "+=";
    const std::string graph = printer_.print(scratch(assign.table));
    return fmt::format("{} {} {};", graph, arrow, printer_.print(assign.query));
  }

  std::string print(const Ask& test) {
    if (test.expected) return printer_.print(test.query);
    if (const Read* rows = sole<Read>(test.query.where);
        rows != nullptr && test.query == ask(test.query.where))
      return "EMPTY(" + rows->table + ")";
    Query negated = ask(group_of(filter_not_exists(test.query.where)));
    negated.dataset = test.query.dataset;
    return printer_.print(negated);
  }

  std::string print(const Loop& loop) {
    const std::string body = bracketed(loop.body);
    std::vector<std::string> tests{match(
        loop.until, [&](const Times& times) { return "TIMES " + printer_.print(times.count); },
        [&](const Fixpoint& fixpoint) { return "FIXPOINT(" + fixpoint.rows.table + ")"; },
        [&](const Ask& until) { return print(until); })};
    for (const Statement& statement : loop.body) {
      if (const Exit* exit = as<Exit>(statement)) tests.push_back(print(exit->condition));
    }
    if (loop.most_rounds) tests.push_back(fmt::format("TIMES {}", *loop.most_rounds));
    return fmt::format("DO {} UNTIL {};", body, bracketed(joined(tests, " OR ")));
  }

  std::string print(const Return& result) {
    std::vector<std::string> parts;
    for (const Keep& keep : result.keeps) {
      const std::string graph = printer_.print(iri(keep.graph));
      parts.push_back(fmt::format("{} ← {};", graph, printer_.print(keep.query)));
    }
    if (!result.is_silent) parts.push_back(print_final_query(result));
    return joined(parts, "\n");
  }

  std::string print_final_query(const Return& result) {
    const Read* returned =
        result.keeps_order && result.query.order_by.empty() && !result.query.is_sliced()
            ? sole<Read>(result.query.where)
            : nullptr;
    return returned != nullptr ? "RETURN(" + returned->table + ");" : printer_.print(result.query);
  }

  std::string print(const Branch& branch) {
    const std::string test = bracketed(print(branch.condition));
    const std::string then = bracketed(branch.then);
    if (contains<Return>(branch))
      return fmt::format("SHORTCUT {} {} OTHERWISE {}", test, then, bracketed(branch.otherwise));
    return fmt::format("IF {} {}{};", test, then,
                       branch.otherwise.empty() ? "" : " ELSE " + bracketed(branch.otherwise));
  }

  std::string print(const Swap& swap) {
    return fmt::format("SWAP {}, {};", printer_.print(scratch(swap.first)),
                       printer_.print(scratch(swap.second)));
  }

  std::string print(const Drop& drop) {
    return fmt::format("DROP {};", printer_.print(scratch(drop.table)));
  }

  std::string print(const Refuse& refuse) {
    return fmt::format("REFUSE {} WHEN {};", in_quotes(refuse.message),
                       bracketed(print(refuse.condition)));
  }

  template <class Node>
  static std::string print(const Node& /*node*/) {
    throw std::logic_error("a statement that has no text was not rewritten");
  }

  Printer printer_;
  const Source* source_;
};

}  // namespace

std::string print_procedure(const Procedure& procedure) {
  return StatementPrinter(procedure.prologue, nullptr)
      .document(procedure.parameters, procedure.body);
}

std::string print_algebra(const Block& block, const Prologue& prologue, const Source& source) {
  return StatementPrinter(prologue, &source).document({}, block);
}

std::string source_comment(Span span, const Source& whole) {
  const auto [source, written] = written_at(span, whole);
  const std::string_view rest =
      std::string_view(source.text()).substr(written.offset, 4 * kLineWidth + 4);
  const std::string_view line = rest.substr(0, rest.find('\n'));
  const std::string_view shown = slice_characters(line, 0, kLineWidth);
  return comment(fmt::format("{}{}: {}{}", &source == &whole ? "" : source.name() + ":",
                             source.position(written).line, shown,
                             shown.size() < line.size() ? " ..." : ""));
}

}  // namespace sparqal::emit
