#include "compiler/optimise/incremental/forms.hpp"

#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/edits.hpp"
#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/scope.hpp"
#include "compiler/analysis/sizes.hpp"
#include "compiler/optimise/incremental/turnover.hpp"
#include "compiler/optimise/incremental/witness.hpp"
#include "compiler/optimise/substitute.hpp"

namespace sparqal {
namespace {

/// Following changes by key takes several requests a round, and the first round is a full one.
constexpr double kFewestRoundsToShrink = 4;
/// A loop that stops after fewer rounds, whatever they have done, is not taken to settle.
constexpr double kFewestRoundsToSettle = 20;
/// A larger query has too many ways to change for its plan to be read.
constexpr int kLargestTraced = 60;

class FormChooser {
 public:
  FormChooser(const Algebra& algebra, const Block& block, std::size_t at, Round& round)
      : algebra_(algebra),
        block_(block),
        at_(at),
        loop_(*as<Loop>(block[at])),
        round_(round),
        context_(round.context),
        shapes_(round.shapes) {}

  Forms run() && {
    const TableCounts assigned = count_assignments(loop_);
    if (const auto* fixpoint = std::get_if<Fixpoint>(&loop_.until))
      forms_.tested = {fixpoint->rows.table};
    for (const std::string& table : assigned.tables()) round_.changes[table] = {};
    for (std::size_t i = 0; i < loop_.body.size(); ++i) {
      const Assign* assign = as<Assign>(loop_.body[i]);
      // Rows are added only where this pass has been, or where a back end wrote the loop.
      if (assign != nullptr && assign->mode != Assign::Mode::Replace) return {};
      if (assign == nullptr || assigned[assign->table] != 1 || assign->mapping ||
          !can_be_nested(assign->query) || assign->query.projection.empty() ||
          !reads_changing(*assign, round_.changes) ||
          !std::ranges::is_permutation(columns_of(assign->query), shapes_.columns(assign->table)))
        continue;
      forms_.choices.push_back({{block_, at_, i}});
    }
    choose_by_structure();
    keep_monotone_growth();
    look_for_witness();
    choose_by_turnover();
    return std::move(forms_);
  }

 private:
  void choose_by_structure() {
    const Names blind = tables_blind_to_duplicates(algebra_.body);
    for (Choice& choice : forms_.choices) {
      const Assign& assign = choice.site.assign();
      if (std::optional<Accumulation> accumulation =
              as_accumulation(choice.table(), assign.query, shapes_)) {
        accumulation->keeps_rows =
            accumulation->keeps_rows ||
            keeps_rows_through_others(choice.site, accumulation->head, shapes_);
        accumulation->may_drop_duplicates = blind.contains(choice.table());
        auto found = analyse_accumulation(choice.site, std::move(*accumulation), shapes_, context_);
        if (auto* growing = std::get_if<AccumulatingLoop>(&found))
          choice.form = std::move(*growing);
        else choice.obstacle = std::get<std::string>(found);
        if (!context_.is_on(choice.pass())) choice.form = {};
      }
      const auto* growing = std::get_if<AccumulatingLoop>(&choice.form);
      if (growing != nullptr && !growing->needs_monotony) continue;
      const std::optional<Query> appended = appended_rows(assign, shapes_);
      if (appended && context_.is_on(kSemiNaivePass)) choice.form = *appended;
      else if (only_loses(assign, shapes_) && is_traceable(assign.query))
        choice.form = ByKey{ByKey::Form::Shrinks};
    }
    for (const Choice& choice : forms_.choices) {
      const auto* growing = std::get_if<AccumulatingLoop>(&choice.form);
      if (choice.is(ByKey::Form::Shrinks)) sides(choice) = kLosses;
      else if (!choice.is_open() && (growing == nullptr || growing->head.is_set()))
        sides(choice) = kGains;
    }
  }

  /// Tables that feed each other grow if all of them do, so the doubt spreads until none is left.
  void keep_monotone_growth() {
    for (Choice& choice : forms_.choices) {
      const auto* growing = std::get_if<AccumulatingLoop>(&choice.form);
      if (growing == nullptr || !growing->needs_monotony) continue;
      Changes changes = round_.changes;
      changes[choice.table()].sides = kGains;
      const auto may_lose = [&](const Step& step) {
        return may_change(step.pattern, kLosses, changes, shapes_);
      };
      if (std::ranges::none_of(growing->steps, may_lose)) continue;
      choice.form = {};
      choice.obstacle = "a round may lose rows of the one before";
      sides(choice) = kBothSides;
      return keep_monotone_growth();
    }
  }

  void look_for_witness() {
    const auto tested = std::ranges::find_if(
        forms_.choices, [](const Choice& choice) { return choice.site.ends_at_its_fixpoint(); });
    if (tested == forms_.choices.end() || count_reads(algebra_.body)[tested->table()] != 1) return;
    const Names tables = witnessed_tables(tested->site, shapes_);
    const auto is_a_one_way_part = [&](const Choice& choice) {
      const bool grows = std::holds_alternative<AccumulatingLoop>(choice.form);
      return (grows || choice.is(ByKey::Form::Shrinks)) && tables.contains(choice.table());
    };
    if (tables.empty() ||
        std::ranges::count_if(forms_.choices, is_a_one_way_part) != std::ssize(tables))
      return;
    forms_.witness = tested->site.body_index;
    forms_.tested = tables;
    forms_.choices.erase(tested);
  }

  void choose_by_turnover() {
    Names helping;
    for (auto choice = forms_.choices.rbegin(); choice != forms_.choices.rend(); ++choice) {
      if (helping.contains(choice->table())) continue;
      if (choice->is_open() && is_passing(choice->site) && !is_lasting(choice->site))
        forms_.passing.insert(choice->table());
      if (choice->is_open() && is_traceable(choice->site.assign().query) &&
          !names_its_changes(*choice) && rounds_of(loop_) >= kFewestRoundsToSettle)
        choice->form = ByKey{forms_.passing.contains(choice->table()) ? ByKey::Form::Renewed
                                                                      : ByKey::Form::Patched};
      ByKey* plan = std::get_if<ByKey>(&choice->form);
      if (plan == nullptr) continue;
      plan->key = columns_of(choice->site.assign().query);
      plan->helpers = helpers_of(*choice);
      for (const auto& helper : plan->helpers) helping.insert(helper.first);
    }
    while (settle_keys()) {
    }
  }

  /// Where tables have the rows to remove and to add, there is nothing to find: `in-place` does it.
  [[nodiscard]] bool names_its_changes(const Choice& choice) const {
    const std::optional<Edit> edit = as_own_edit(choice.site.assign(), shapes_);
    const auto is_held = [](const Query& rows) { return sole<Read>(rows.where) != nullptr; };
    return edit && edit->added && is_held(*edit->added) &&
           std::ranges::all_of(edit->removed, is_held) && !forms_.tested.contains(choice.table()) &&
           context_.is_on(kInPlacePass);
  }

  /// The open assignments that only this one reads, and whose inputs stay the same until then.
  [[nodiscard]] std::map<std::string, Query> helpers_of(const Choice& reader) const {
    std::map<std::string, Query> helpers;
    const TableCounts all_reads = count_reads(algebra_.body);
    TableCounts own_reads = count_reads(reader.site.assign());
    ByKey plan;
    for (auto choice = forms_.choices.rbegin(); choice != forms_.choices.rend(); ++choice) {
      const std::size_t place = choice->site.body_index;
      if (place >= reader.site.body_index || !choice->is_open()) continue;
      const Assign& assign = choice->site.assign();
      const std::span between(loop_.body.data() + place, reader.site.body_index - place);
      if (own_reads[assign.table] == 0 || own_reads[assign.table] != all_reads[assign.table] ||
          reads_any(assign, count_assignments(between)))
        continue;
      plan.helpers[assign.table] = assign.query;
      if (!is_traceable(plan.seen_through(reader.site.assign().query))) break;
      helpers = plan.helpers;
      each<Read>(assign, [&](const Read& rows) { own_reads.add(rows.table); });
    }
    return helpers;
  }

  [[nodiscard]] bool is_traceable(const Query& query) const {
    return context_.is_on(kChangesOnlyPass) && is_deterministic(query, shapes_) &&
           count_elements(query) <= kLargestTraced && rounds_of(loop_) >= kFewestRoundsToShrink;
  }

  /// Narrows each key to what can be traced, and gives up where changes are not known to be few.
  /// Tells whether anything is different.
  bool settle_keys() {
    for (const Choice& choice : forms_.choices) describe_changes(choice);
    const Names steady = steady_tables();
    for (Choice& choice : forms_.choices) {
      ByKey* plan = std::get_if<ByKey>(&choice.form);
      if (plan == nullptr || plan->key.empty()) continue;
      const bool is_cheap = has_few_changes(choice, steady) &&
                            (plan->form == ByKey::Form::Renewed || steady.contains(choice.table()));
      const Columns key = is_cheap ? traceable_key(*plan, choice.site.assign(), round_) : Columns{};
      if (key == plan->key) continue;
      plan->key = key;
      if (!key.empty()) return true;
      plan->helpers.clear();
      if (plan->form == ByKey::Form::Shrinks) return true;
      choice.form = {};
      choice.obstacle =
          is_cheap ? "one change may touch most of its rows" : "most of its rows may change";
      return true;
    }
    return false;
  }

  /// Those with few changes: by themselves, or because their inputs have few.
  [[nodiscard]] Names steady_tables() const {
    Names steady;
    for (std::size_t pass = 0; pass < forms_.choices.size(); ++pass) {
      for (const Choice& choice : forms_.choices) {
        if (choice.is_open() || choice.is(ByKey::Form::Renewed) || steady.contains(choice.table()))
          continue;
        if (!choice.is(ByKey::Form::Patched) || (pass == 0 && is_lasting(choice.site)) ||
            (pass > 0 && has_few_changes(choice, steady, false)))
          steady.insert(choice.table());
      }
    }
    return steady;
  }

  /// What reads a passing table starts from few rows anyway, so only a lasting one gains by it.
  [[nodiscard]] bool has_few_changes(const Choice& choice, const Names& steady,
                                     bool may_pass = true) const {
    const ByKey& plan = std::get<ByKey>(choice.form);
    const Query query = plan.seen_through(choice.site.assign().query);
    return !contains<Read>(query, [&](const Read& rows) {
      return round_.changes.contains(rows.table) && !steady.contains(rows.table) &&
             !(may_pass && plan.form != ByKey::Form::Renewed &&
               forms_.passing.contains(rows.table));
    });
  }

  Sides& sides(const Choice& choice) { return round_.changes[choice.table()].sides; }

  void describe_changes(const Choice& choice) {
    Change& change = round_.changes[choice.table()];
    const auto* growing = std::get_if<AccumulatingLoop>(&choice.form);
    change = {change.sides};
    if (growing != nullptr || std::holds_alternative<Query>(choice.form))
      change.gained = choice.table();
    if (growing != nullptr && !growing->head.is_set()) change.key = growing->head.key;
    if (choice.is(ByKey::Form::Patched)) change.key = std::get<ByKey>(choice.form).key;
    if (!change.key.empty()) change.keys = choice.table();
    if (std::holds_alternative<ByKey>(choice.form) || forms_.passing.contains(choice.table()))
      change.lost = choice.table();
  }

  const Algebra& algebra_;
  const Block& block_;
  std::size_t at_;
  const Loop& loop_;
  Round& round_;
  const Context& context_;
  const Shapes& shapes_;
  Forms forms_;
};

}  // namespace

Forms choose_forms(const Algebra& algebra, const Block& block, std::size_t at, Round& round) {
  return FormChooser(algebra, block, at, round).run();
}

}  // namespace sparqal
