// An ASK that is true exactly when a growing table has stopped changing is a FIXPOINT:
//
//     DO ( new <- step(x), not in x;  x <- x UNION new )  UNTIL (new is empty)
//     DO ( old <- x;  x <- x UNION step(x) )              UNTIL (x MINUS old is empty)
//                                                 ==>     UNTIL (FIXPOINT(x))
//
// So is the mirror of the second for a table that only loses rows, and both together for any table.
// The helper variables then fall to other passes, and all wordings of a loop get one plan.
//
// Safe because the table never loses a row, so that "gained nothing" is "is the same". With a best
// value per key, the first round may also drop repeated keys. FIXPOINT then takes one more round,
// which must change nothing: the steps are positive, and the loop does nothing else.

#include <fmt/core.h>

#include "compiler/analysis/changes.hpp"
#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/scope.hpp"
#include "compiler/optimise/incremental/accumulating_loop.hpp"
#include "compiler/optimise/incremental/by_key.hpp"
#include "compiler/optimise/incremental/novelty_tests.hpp"
#include "compiler/optimise/passes.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

bool is_plain(const Query& query) {
  return !is_grouped(query) && !query.is_sliced() && query.having.empty() && !query.values &&
         can_be_nested(query);
}

/// A pattern with the same emptiness, without the sub-selects around it.
Group unwrapped(const Group& pattern) {
  const Query* select = sole<Query>(pattern);
  return select != nullptr && is_plain(*select) ? unwrapped(select->where) : pattern;
}

/// The pattern that the test wants to be empty, if it is such a test.
std::optional<Group> wanted_empty(const Ask& test) {
  if (!is_plain(test.query)) return std::nullopt;
  if (!test.expected) return unwrapped(test.query.where);
  std::vector<Group> absent;
  for (const Element& element : test.query.where.elements) {
    if (const Group* pattern = absent_pattern(element)) absent.push_back(unwrapped(*pattern));
  }
  if (absent.size() == test.query.where.elements.size()) return union_of(std::move(absent));

  // `{ SELECT (COUNT(*) AS ?n) { P } } FILTER(?n = 0)`
  const std::vector<Element>& elements = test.query.where.elements;
  if (elements.size() != 2) return std::nullopt;
  const Query* count = as<Query>(elements[0]);
  const Filter* filter = as<Filter>(elements[1]);
  if (count == nullptr || filter == nullptr || count->projection.size() != 1) return std::nullopt;
  const Term& number = count->projection[0].target;
  Query expected{.projection = {{number, Expression{Aggregate{"COUNT"}}}}, .where = count->where};
  if (*count != expected || filter->condition != operation("=", number, integer(0)))
    return std::nullopt;
  return unwrapped(count->where);
}

/// Looks at the test of one loop as a test on the table that one statement assigns.
class TestReader {
 public:
  TestReader(const Site& site, const Shapes& shapes)
      : site_(site),
        body_(site.loop().body),
        table_(site.assign().table),
        shapes_(shapes),
        assignments_(count_assignments(site.loop())) {}

  bool is_fixpoint(const Group& empty) {
    return assignments_[table_] == 1 && (tests_both_differences(empty) || tests_gains(empty) ||
                                         tests_difference(empty, body_.size()));
  }

  /// The variables that served the test, or the accumulation on its way to the table.
  Names helpers;
  /// The place of the accumulation, and its query with the table in place of copies of it.
  std::optional<std::pair<std::size_t, Query>> step;
  std::vector<Step> steps;
  Head head;

 private:
  /// The rows at the start of the round, the same without duplicates, or those at its end.
  enum class Version { Other, Start, StartAsSet, End };

  /// The place of the one assignment to a table, if it is a statement of the body before `end`.
  [[nodiscard]] std::optional<std::size_t> place_of(const std::string& table,
                                                    std::size_t end) const {
    for (std::size_t i = 0; i < end && assignments_[table] == 1; ++i) {
      const Assign* assign = as<Assign>(body_[i]);
      if (assign != nullptr && assign->table == table) return i;
    }
    return std::nullopt;
  }

  [[nodiscard]] const Query& query_at(std::size_t place) const {
    return as<Assign>(body_[place])->query;
  }

  /// The table that our own assignment copies, or empty.
  [[nodiscard]] std::string copied_table() const {
    return as_copy(site_.assign().query, shapes_).value_or(Copy{}).table;
  }

  /// Which rows of our table another table has when it is read at `place`.
  Version version_of(const std::string& table, std::size_t place) {
    if (table == table_) return place <= site_.body_index ? Version::Start : Version::End;
    const std::optional<std::size_t> assigned = place_of(table, place);
    if (!assigned) return Version::Other;
    helpers.insert(table);
    if (*assigned < site_.body_index && copied_table() == table) return Version::End;
    const std::optional<Copy> copy = as_copy(query_at(*assigned), shapes_);
    if (!copy) return Version::Other;
    const Version version = version_of(copy->table, *assigned);
    return version == Version::Start && !copy->keeps_duplicates ? Version::StartAsSet : version;
  }

  bool tests_gains(const Group& empty) {
    const Read* tested = sole<Read>(empty);
    const std::optional<Accumulation> accumulation =
        as_accumulation(table_, site_.assign().query, shapes_);
    if (tested == nullptr || !accumulation || !accumulation->keeps_rows) return false;
    const auto guarded = novel_helper_steps(site_, *accumulation, shapes_);
    if (!guarded || offered_table(accumulation->steps[0], accumulation->head) != tested->table)
      return false;
    helpers = {tested->table};
    steps = *guarded;
    head = accumulation->head;
    return true;
  }

  bool tests_difference(const Group& empty, std::size_t place) {
    if (const Read* tested = sole<Read>(empty)) {
      const std::optional<std::size_t> assigned = place_of(tested->table, place);
      helpers.insert(tested->table);
      return assigned && is_plain(query_at(*assigned)) &&
             tests_difference(unwrapped(query_at(*assigned).where), *assigned);
    }
    const auto [kept, excluded] = sides_of(empty, place);
    if (is_start(kept)) return excluded == Version::End && only_loses(site_.assign(), shapes_);
    return kept == Version::End && is_start(excluded) && grows();
  }

  /// Whatever the table does: neither its old rows nor its new ones have one that the others lack.
  bool tests_both_differences(const Group& empty) {
    const Union* ways = sole<Union>(empty);
    if (ways == nullptr || ways->branches.size() != 2) return false;
    auto first = sides_of(ways->branches[0], body_.size());
    auto second = sides_of(ways->branches[1], body_.size());
    if (first.first != Version::End) std::swap(first, second);
    return first.first == Version::End && is_start(first.second) && is_start(second.first) &&
           second.second == Version::End;
  }

  static bool is_start(Version version) {
    return version == Version::Start || version == Version::StartAsSet;
  }

  /// Of a pattern that takes the whole rows of one table from those of another.
  std::pair<Version, Version> sides_of(const Group& difference, std::size_t place) {
    if (difference.elements.size() != 2) return {};
    const Read* kept = as<Read>(difference.elements[0]);
    const Read* excluded = excluded_read(difference.elements[1]);
    if (kept == nullptr || excluded == nullptr ||
        !std::ranges::is_permutation(kept->bindings, excluded->bindings) ||
        kept->bindings.size() != shapes_.columns(table_).size() || kept->bindings.empty() ||
        shapes_.table(table_).certain().size() != kept->bindings.size()) {
      return {};
    }
    return {version_of(kept->table, place), version_of(excluded->table, place)};
  }

  bool grows() {
    const std::string source = copied_table();
    const std::size_t place = place_of(source, site_.body_index).value_or(site_.body_index);
    if (place != site_.body_index) helpers.insert(source);
    Query query = query_at(place);
    each<Read>(query, [&](Read& read) {
      if (helpers.contains(read.table) && version_of(read.table, place) == Version::Start)
        read.table = table_;
    });
    std::optional<Accumulation> accumulation = as_accumulation(table_, query, shapes_);
    if (!accumulation || !accumulation->keeps_rows) return false;
    step.emplace(place, std::move(query));
    steps = std::move(accumulation->steps);
    head = std::move(accumulation->head);
    return true;
  }

  const Site& site_;
  const Block& body_;
  const std::string& table_;
  const Shapes& shapes_;
  TableCounts assignments_;
};

/// Whether one round more than the test asked for would change nothing that is seen.
bool spare_round_is_harmless(const TestReader& reader, const Loop& loop,
                             const TableCounts& all_reads, const Shapes& shapes,
                             const Context& context, Assumptions& needed) {
  const TableCounts loop_reads = count_reads(loop);
  const std::string& table = reader.head.table;
  const Value best = shapes.table(table)[reader.head.best];
  // A novelty test with `<` tells gains only among values that it can compare.
  const bool tells_gains = std::ranges::none_of(reader.steps, &Step::had_novelty_test) ||
                           best.is(kString) || context.can_rely_on(best, kNumber, needed);
  return tells_gains && loop.body.size() == reader.helpers.size() + 1 &&
         std::ranges::all_of(
             reader.helpers,
             [&](const auto& name) { return all_reads[name] == loop_reads[name]; }) &&
         std::ranges::all_of(reader.steps, [&](const Step& step) {
           return is_positive_in(step.pattern, table) && depends_only_on(table, step, loop, shapes);
         });
}

}  // namespace

void recognise_fixpoint_tests(Algebra& algebra, Context& context) {
  const Shapes shapes(algebra.body);
  const TableCounts all_reads = count_reads(algebra.body);
  const auto adds = [](const Assign& assign) { return assign.mode != Assign::Mode::Replace; };
  const auto recognise = [&](Block& block, std::size_t at) {
    Loop& loop = *as<Loop>(block[at]);
    const Ask* test = std::get_if<Ask>(&loop.until);
    const std::optional<Group> empty = test != nullptr ? wanted_empty(*test) : std::nullopt;
    for (std::size_t i = 0; empty && i < loop.body.size(); ++i) {
      if (!is<Assign>(loop.body[i]) || contains<Assign>(loop, adds)) continue;
      const Site site{block, at, i};
      TestReader reader(site, shapes);
      if (!reader.is_fixpoint(*empty)) continue;
      Assumptions needed;
      if (!reader.head.is_set() &&
          !spare_round_is_harmless(reader, loop, all_reads, shapes, context, needed))
        continue;
      add(context.assumed, needed);

      const std::string table = site.assign().table;
      if (reader.step) as<Assign>(loop.body[reader.step->first])->query = reader.step->second;
      loop.until = Fixpoint{read(table, shapes.columns(table))};
      context.changed(loop.until_span, fmt::format("the test is `FIXPOINT({})`", table));
      return;
    }
  };
  each_block(algebra.body, [&](Block& block) {
    for (std::size_t at = 0; at < block.size(); ++at) {
      if (is<Loop>(block[at])) recognise(block, at);
    }
  });
}

}  // namespace sparqal
