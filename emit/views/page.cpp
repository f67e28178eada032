#include <fmt/core.h>

#include "compiler/lower/lower.hpp"
#include "emit/print/statements.hpp"
#include "emit/sparql/stages.hpp"
#include "emit/sparql/tune/passes.hpp"
#include "emit/sparql/unfold/unfold.hpp"
#include "emit/views/views.hpp"

namespace sparqal::emit {
namespace {

/// What the build has made of `page/`.
constexpr std::string_view kPage =
#include "report.inc"
    ;

void add_statements(PageContent& content, const Block& procedure, const Source& source) {
  const auto add = [&](Span first, std::size_t end) {
    content.statements.emplace_back(source.position(first).line, source.position({end - 1}).line);
  };
  walk<Statement>(procedure, [&](const Statement& statement) {
    const std::size_t end = statement.span.offset + statement.span.length;
    add(statement.span, end);
    if (const Loop* loop = as<Loop>(statement)) add(loop->until_span, end);
    return true;
  });
}

/// The graph updates that a revision would give if no further pass ran.
Block as_updates(Revision revision, SparqlContext context) {
  context.assumed = std::move(revision.assumed);
  lay_out(revision.algebra, context);
  encode(revision.algebra, context);
  return std::move(revision.algebra.body);
}

}  // namespace

PageContent page_content(const Compilation& compilation, const Source& source,
                         const Options& options, const SparqlOptions& sparql) {
  PageContent content;
  add_statements(content, compilation.procedure.body, source);

  std::size_t told = 0;
  const auto add_step = [&](const std::string& pass, const Block& body, std::size_t notes) {
    PageContent::Step step{pass, {}, print_algebra(body, compilation.procedure.prologue, source)};
    for (; told < notes; ++told) {
      const Note& note = compilation.notes[told];
      if (note.is_change)
        step.notes.push_back(
            fmt::format("line {}: {}", source.position(note.span).line, note.text));
    }
    if (content.steps.empty() || step.algebra != content.steps.back().algebra)
      content.steps.push_back(std::move(step));
  };

  std::vector<Diagnostic> no_warnings;
  SparqlContext context{{options}, sparql, no_warnings};
  for (Revision revision : compilation.revisions) {
    if (revision.maker == kLayoutsPass) context.layouts = compilation.layouts;
    if (has_operator(revision.algebra.body)) {
      unfold_operators(revision.algebra.body, may_sort(options, sparql));
      lower_again(revision.algebra.body, options);
    }
    add_step(revision.maker, as_updates(revision, context), revision.notes);
  }
  add_step("finish", compilation.body, told);
  return content;
}

std::string page_with(std::string_view json) {
  constexpr std::string_view kHole = "null /* the data */";
  const std::size_t hole = kPage.find(kHole);
  std::string page(kPage.substr(0, hole));
  // With no `<`, no text can end the script that holds it.
  for (const char c : json)
    page += c == '<' ? std::string_view("\\u003C") : std::string_view(&c, 1);
  return page.append(kPage.substr(hole + kHole.size()));
}

}  // namespace sparqal::emit
