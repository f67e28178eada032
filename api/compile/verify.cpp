#include "api/compile/verify.hpp"

#include <fmt/format.h>

#include <array>
#include <stdexcept>

#include "compiler/analysis/flow.hpp"
#include "compiler/check/well_formed.hpp"
#include "compiler/syntax/operators.hpp"
#include "emit/sparql/unfold/unfold.hpp"

namespace sparqal::api {
namespace {

constexpr std::array kStageNames{"parse",  "link", "check",   "expand", "lower",   "optimise",
                                 "unfold", "tune", "lay_out", "adapt",  "isolate", "encode"};

/// A construct may stand in the tree after the stages from `first` to `last`.
struct Rule {
  const char* construct;
  Stage first;
  Stage last;
  bool (*occurs_in)(const Block&, const Job&);
  std::optional<Stage> as_written;  ///< And from the start up to this one.
};

template <class T, auto test = nullptr>
bool any(const Block& block, const Job& /*job*/) {
  return contains<T>(block, test);
}

bool is_parameter(const Term& term) { return term.is(Term::Kind::Parameter); }
bool is_array_call(const Call& call) {
  return call.kind == Call::Kind::BuiltIn && Names{"LENGTH", "GET", "UNNEST"}.contains(call.name);
}
bool has_selectors(const Mapping& mapping) { return !mapping.selectors.empty(); }
bool has_iri_for_name(const Assign& assign) { return assign.table.starts_with('<'); }
bool is_shorthand(const Query& query) {
  return query.reduced || (query.star && query.form == Query::Form::Select);
}
bool matches_blank_node(const Element& element) {
  return is<Triple>(element) &&
         contains<Term>(element, [](const Term& term) { return term.is(Term::Kind::Blank); });
}
bool adds_rows(const Assign& assign) {
  return !assign.is_of_graph() && assign.mode != Assign::Mode::Replace;
}
bool has_several_tests(const Loop& loop) {
  const auto* fixpoint = std::get_if<Fixpoint>(&loop.until);
  return !loop.alternatives.empty() || (fixpoint != nullptr && !fixpoint->others.empty());
}
bool is_sliced_read(const Read& read) { return read.slice.has_value(); }
bool is_routed(const Assign& assign) { return assign.route != Assign::Route::Local; }
bool is_runners_watch(const Watch& watch) { return watch.purpose != Watch::Purpose::Show; }
bool is_unsaved(const Fixpoint& fixpoint) { return fixpoint.saved_in.empty(); }

bool has_operators(const Block& block, const Job& /*job*/) { return has_operator(block); }
bool has_loop_to_unroll(const Block& block, const Job& job) {
  return job.sparql.unroll && contains<Statement>(block, [](const Statement& statement) {
           return is<Loop, Branch>(statement) && !is_shortcut(statement);
         });
}
bool moves_tables(const Block& block, const Job& /*job*/) {
  return contains<Statement>(block, kIs<Swap, Drop>) &&
         !contains<Assign>(block, &Assign::is_of_graph) && has_tables(block);
}
bool writes_own_input(const Block& block, const Job& job) {
  return job.sparql.strategy != emit::Strategy::Values &&
         contains<Assign>(block, [](const Assign& assign) { return reads(assign, assign.table); });
}
bool has_stored_table(const Block& block, const Job& job) {
  return job.sparql.strategy != emit::Strategy::Values &&
         contains<Assign>(block, [](const Assign& assign) {
           return !assign.is_of_graph() && !is_routed(assign);
         });
}

using enum Stage;
constexpr auto kRules = std::to_array<Rule>({
    // The procedure.
    {"a call", Parse, Parse, any<Invocation>},
    {"the copy of an argument", Link, Check, any<Assign, &Assign::is_argument>},
    {"OR, or FIXPOINT of several variables", Parse, Check, any<Loop, has_several_tests>},
    {"a read that takes no further columns", Parse, Expand, any<Read, &Read::is_picked>},
    {"a parameter", Parse, Check, any<Term, is_parameter>},
    {"WITH RECURSIVE", Parse, Check, any<Recursion>},
    {"CUBE or ROLLUP", Parse, Check, any<GroupKey, &GroupKey::grouping>},
    {"LENGTH, GET or UNNEST", Parse, Check, any<Call, is_array_call>},
    {"a query of MAP", Parse, Check, any<Mapping, has_selectors>},
    {"a graph that is assigned by its IRI", Parse, Check, any<Assign, has_iri_for_name>},
    {"`SELECT *` or REDUCED", Parse, Expand, any<Query, is_shorthand>},
    {"a blank node in a pattern", Parse, Expand, any<Element, matches_blank_node>},

    // The table algebra.
    {"a window, an ordered aggregate or PATHS", Parse, Optimise, has_operators},
    {"a loop or IF under `--unroll`", Parse, Optimise, has_loop_to_unroll},
    {"an assignment that adds rows", Optimise, Isolate, any<Assign, adds_rows>, Check},

    // The SPARQL back end.
    {"FIXPOINT with no snapshot", Parse, Tune, any<Fixpoint, is_unsaved>},
    {"an assignment that writes what it reads", Parse, Tune, writes_own_input},
    {"SWAP or DROP of a table", Tune, Encode, moves_tables},
    {"a slice of a table", Tune, Encode, any<Read, is_sliced_read>},
    {"a table that passes between two stores", Tune, Encode, any<Assign, is_routed>},
    {"a count or a state for the runner", LayOut, Encode, any<Watch, is_runners_watch>},
    {"a stored table that is no graph yet", Parse, Isolate, has_stored_table},
});

/// The columns of the rows that the user gets, without those that only the runner sees.
std::optional<Columns> answer_columns(const Block& block) {
  const Return* result = block.empty() ? nullptr : as<Return>(block.back());
  if (result == nullptr || result->query.form != Query::Form::Select) return std::nullopt;
  Columns columns = columns_of(result->query);
  std::erase_if(columns, [](const std::string& name) {
    return name == emit::kUnfinishedColumn || name.ends_with(emit::kExactSuffix);
  });
  return columns;
}

}  // namespace

std::string flaw_after(Stage stage, Block block, const Job& job) {
  for (const Rule& rule : kRules) {
    if ((stage < rule.first || stage > rule.last) && stage > rule.as_written &&
        rule.occurs_in(block, job))
      return rule.construct;
  }
  if (stage <= Stage::Check) return "";
  const std::string flaw = flaw_in_scopes(block, stage >= Stage::Lower);
  return flaw.empty() ? flaw_in_tables(block, stage >= Stage::Lower && stage <= Stage::Unfold)
                      : flaw;
}

void Verifier::operator()(Stage stage, const Procedure& procedure) {
  if (job_.verifies && stage == Stage::Check) answer_columns_ = answer_columns(procedure.body);
  verify(stage, procedure.body, "");
}

void Verifier::operator()(Stage stage, const Algebra& algebra) { verify(stage, algebra.body, ""); }

void Verifier::operator()(Stage stage, const Algebra& algebra, const Context& context) {
  // Each branch has revisions of its own, of which the first is what `lower` left.
  if (stage == Stage::Optimise) revisions_seen_ = 1;
  for (; revisions_seen_ < context.revisions.size(); ++revisions_seen_) {
    const Revision& revision = context.revisions[revisions_seen_];
    verify(stage, revision.algebra.body, revision.maker);
  }
  verify(stage, algebra.body, "");
}

void Verifier::verify(Stage stage, const Block& block, std::string_view maker) {
  if (!job_.verifies) return;
  std::string flaw = flaw_after(stage, block, job_);
  const std::optional<Columns> columns = answer_columns(block);
  if (flaw.empty() && answer_columns_ && columns && *columns != *answer_columns_)
    flaw = fmt::format("an answer with the columns `{}`", fmt::join(*columns, " "));
  if (flaw.empty()) return;
  throw std::logic_error(
      fmt::format("`{}` left {}",
                  maker.empty() ? kStageNames.at(static_cast<std::size_t>(stage)) : maker, flaw));
}

}  // namespace sparqal::api
