#include "tests/reword/print.hpp"

#include <fmt/core.h>

#include "emit/print/printer.hpp"
#include "emit/print/text.hpp"
#include "tests/reword/draft.hpp"

namespace sparqal::reword {
namespace {

class DraftPrinter {
 public:
  DraftPrinter(const Procedure& procedure, const Source& source)
      : procedure_(procedure), source_(source), printer_(procedure.prologue) {}

  std::string document() {
    const std::string body = print(procedure_.body);
    std::string head = printer_.declarations();
    // Only text that is copied may still name a parameter.
    if (contains<Statement>(procedure_.body, stays_as_written)) {
      for (const auto& [name, value] : procedure_.parameters) {
        if (value) head += fmt::format("PARAM ${} = {};\n", name.text, printer_.print(*value));
      }
    }
    return head + "\n" + body;
  }

 private:
  std::string print(const Block& block, std::string_view indent = "") {
    std::string text;
    for (const Statement& statement : block) text += print(statement, indent) + "\n";
    return text;
  }

  std::string print(const Statement& statement, std::string_view indent) {
    // Its further lines are not indented, since they may be in a string.
    if (stays_as_written(statement))
      return std::string(indent) +
             source_.text().substr(statement.span.offset, statement.span.length);
    const Loop* loop = as<Loop>(statement);
    if (loop == nullptr) return emit::indented(print_simple(statement), indent);
    const std::string body = print(loop->body, std::string(indent) + "  ");
    const std::string end = fmt::format(") UNTIL {};", bracketed(print_test(*loop)));
    return fmt::format("{}DO (\n{}{}", indent, body, emit::indented(end, indent));
  }

  std::string print_simple(const Statement& statement) {
    if (const auto* assign = as<Assign>(statement))
      return fmt::format("LET {} = {};", assign->table, bracketed(printer_.print(assign->query)));
    if (const auto* refuse = as<Refuse>(statement)) {
      return fmt::format("REFUSE {} WHEN {};", emit::in_quotes(refuse->message),
                         bracketed(printer_.print(refuse->condition.query)));
    }
    const auto& result = std::get<Return>(statement.node);
    return result.keeps_order ? fmt::format("RETURN({});", sole<Read>(result.query.where)->table)
                              : printer_.print(result.query);
  }

  std::string print_test(const Loop& loop) {
    return match(
        loop.until, [&](const Times& times) { return "TIMES " + printer_.print(times.count); },
        [](const Fixpoint& fixpoint) { return "FIXPOINT(" + fixpoint.rows.table + ")"; },
        [&](const Ask& test) { return printer_.print(test.query); });
  }

  static std::string bracketed(const std::string& text) {
    return has(text, '\n') ? "(\n" + emit::indented(text) + "\n)" : "(" + text + ")";
  }

  const Procedure& procedure_;
  const Source& source_;
  emit::Printer printer_;
};

}  // namespace

std::string print(const Procedure& procedure, const Source& source) {
  return DraftPrinter(procedure, source).document();
}

}  // namespace sparqal::reword
