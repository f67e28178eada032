#pragma once

#include <doctest/doctest.h>

#include <sstream>
#include <string>

#include "api/compile/settings.hpp"
#include "emit/print/statements.hpp"

namespace sparqal {

/// What `:` stands for without a declaration.
inline Prologue test_prologue() { return {{{"", "http://example.org/"}}, "http://example.org/"}; }

/// A job that verifies, and keeps what each pass left.
inline api::Job test_job(const api::PlanSettings& settings = {}) {
  api::Job job = api::job_of(settings, "-");
  job.options.prologue = test_prologue();
  job.verifies = true;
  return job;
}

inline emit::Compilation compiled(const std::string& text, const api::Job& job = test_job()) {
  std::vector<Diagnostic> warnings;
  return api::compile(Source("test.rq", text), job, warnings);
}

inline Procedure expanded(const std::string& text) {
  api::Job job = test_job();
  job.stops_at_procedure = true;
  return compiled(text, job).procedure;
}

/// The statements on one line.
inline std::string text_of(const Block& block) {
  std::istringstream words(emit::print_procedure({.prologue = test_prologue(), .body = block}));
  std::string line;
  for (std::string word; words >> word;) line += (line.empty() ? "" : " ") + word;
  return line;
}

/// The text with `filling` in the place of its `§`.
inline std::string filled(std::string text, const std::string& filling) {
  return text.replace(text.find("§"), std::string_view("§").size(), filling);
}

/// The table algebra just before the first run of a pass, and just after it.
struct PassRun {
  Block before;
  Block after;

  PassRun(const std::string& pass, const emit::Compilation& compilation) {
    // These two are halves of one.
    const std::string maker = pass == "changes-only" ? "semi-naive" : pass;
    const auto run = std::ranges::find(compilation.revisions, maker, &Revision::maker);
    REQUIRE(run != compilation.revisions.end());
    before = std::prev(run)->algebra.body;
    after = run->algebra.body;
  }

  [[nodiscard]] bool changed_nothing() const { return before == after; }
};

}  // namespace sparqal
