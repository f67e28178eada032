#include <fmt/format.h>

#include "compiler/syntax/walk.hpp"
#include "emit/print/printer.hpp"
#include "emit/print/statements.hpp"
#include "emit/views/views.hpp"

namespace sparqal::emit {
namespace {

/// page/page.html with its style and scripts, as CMake has put them together.
constexpr std::string_view kPage =
#include "page.inc"
    ;

/// The first and last line of each statement, loops before what is in them.
std::string statement_lines(const Block& procedure, const Source& source) {
  std::vector<std::string> ranges;
  const auto add = [&](Span first, std::size_t end) {
    ranges.push_back(
        fmt::format("[{}, {}]", source.position(first).line, source.position({end - 1}).line));
  };
  walk<Statement>(procedure, [&](const Statement& statement) {
    const std::size_t end = statement.span.offset + statement.span.length;
    add(statement.span, end);
    if (const Loop* loop = as<Loop>(statement)) add(loop->until_span, end);
    return true;
  });
  return fmt::format("[{}]", fmt::join(ranges, ", "));
}

/// The stages that changed anything, each with the notes of its pass that came true.
std::string stages_in_json(const Compilation& compilation, const Source& source) {
  std::vector<std::string> stages;
  std::string last;
  const auto add = [&](const std::string& pass, const Block& body, std::span<const Note> notes) {
    std::string text = print_algebra(body, compilation.prologue, source);
    if (text == last) return;
    std::vector<std::string> lines;
    for (const Note& note : notes) {
      if (note.is_change)
        lines.push_back(
            in_quotes(fmt::format("line {}: {}", source.position(note.span).line, note.text)));
    }
    stages.push_back(fmt::format(R"({{"pass": {}, "notes": [{}], "text": {}}})", in_quotes(pass),
                                 fmt::join(lines, ", "), in_quotes(text)));
    last = std::move(text);
  };
  std::size_t told = 0;
  for (const Stage& stage : compilation.stages) {
    add(stage.pass, stage.body, std::span(compilation.notes).subspan(told, stage.notes - told));
    told = stage.notes;
  }
  add(stages.empty() ? "lower" : "finish", compilation.body, {});
  return fmt::format("[{}]", fmt::join(stages, ",\n"));
}

}  // namespace

std::string print_page(const Source& source, const Block& procedure, const Compilation& compilation,
                       const std::string& plan, const std::string& run) {
  const std::string json = fmt::format(
      R"({{"name": {}, "source": {}, "statements": {}, "stages": {}, "plan": {}, "run": {}}})",
      in_quotes(source.name()), in_quotes(source.text()), statement_lines(procedure, source),
      stages_in_json(compilation, source), in_quotes(plan), run);
  constexpr std::string_view kHole = "null /* the data */";
  const std::size_t hole = kPage.find(kHole);
  std::string page(kPage.substr(0, hole));
  // With no `<`, no text can end the script that holds it.
  for (const char c : json)
    page += c == '<' ? std::string_view("\\u003C") : std::string_view(&c, 1);
  return page.append(kPage.substr(hole + kHole.size()));
}

}  // namespace sparqal::emit
