#include "tests/reword/reword.hpp"

#include "api/compile/translation.hpp"
#include "emit/print/text.hpp"
#include "tests/reword/print.hpp"
#include "tests/reword/rewordings.hpp"
#include "tests/reword/shadows.hpp"

namespace sparqal::reword {
namespace {

struct Rewording {
  const char* name;
  Offers (*offer)(Draft&);
};

const std::vector<Rewording> kRewordings{
    {"rename variables", rename_variables},
    {"rename solution variables", rename_tables},
    {"add a sub-select", add_sub_select},
    {"add a helper variable", add_helper},
    {"remove a helper variable", remove_helper},
    {"shuffle a group", shuffle_group},
    {"shuffle a union", shuffle_union},
    {"swap operands", swap_operands},
    {"invert a path", invert_path},
    {"negate another way", negate_another_way},
    {"DISTINCT as GROUP BY", distinct_as_group_by},
    {"GROUP BY as DISTINCT", group_by_as_distinct},
    {"add DISTINCT", add_distinct},
    {"column as BIND", column_as_bind},
    {"BIND as column", bind_as_column},
    {"FIXPOINT as ASK", fixpoint_as_ask},
};

constexpr std::size_t kMostSteps = 30;

/// A longer procedure has more places to change.
std::size_t count_steps(const Block& block) {
  std::size_t steps = 4;
  each_query(block, [&](const Query& /*query*/) { steps += 2; });
  return std::min(steps, kMostSteps);
}

/// Makes one change, and gives the name of its kind. Each kind that fits is as likely as another.
std::optional<std::string> take_step(Draft& draft) {
  std::vector<Rewording> rewordings = kRewordings;
  draft.dice.shuffle(rewordings);
  for (const auto& [name, offer] : rewordings) {
    const Offers offers = offer(draft);
    if (offers.empty()) continue;
    draft.dice.pick(offers)();
    return name;
  }
  return std::nullopt;
}

}  // namespace

std::string reworded(Source source, const std::string& path, const api::PlanSettings& settings,
                     std::uint64_t seed) {
  api::Translation translation(source, path, settings);
  translation.check();
  Options options = api::job_of(settings, path).options;
  Dice dice(seed);
  const Procedure written = checked(source, options);
  source = {source.name(),
            assigns_graphs(written.body) ? translation.procedure() : print(written, source)};
  options.arguments.clear();

  // The text is read anew after each step, so that columns and shapes are never out of date.
  std::string heading;
  for (std::size_t steps = count_steps(written.body); steps > 0; --steps) {
    Draft draft(source, options, dice);
    const std::optional<std::string> name = take_step(draft);
    for (Query* query : draft.queries()) restore_shadows(*query);
    if (!name || !can_spell_reads(draft.procedure.body)) continue;
    for (Query* query : draft.queries()) spell_reads(*query);
    heading += emit::comment(*name) + "\n";
    source = {source.name(), print(draft.procedure, source)};
  }
  return heading + source.text();
}

}  // namespace sparqal::reword
