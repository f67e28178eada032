#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "runtime/plan/lines.hpp"
#include "runtime/plan/plan.hpp"
#include "runtime/plan/read_head.hpp"

namespace sparqal::runtime {
namespace {

constexpr int kMostNesting = 256;

class PlanReader {
 public:
  PlanReader(std::string_view text, const std::string& name) : lines_(text, name) {}

  Plan read() && {
    plan_ = read_head(lines_);
    plan_.steps = read_steps();
    if (!gives_result(plan_.steps)) lines_.refuse("the plan has no result");
    if (take("cleanup")) plan_.cleanup = read_attached_update();
    if (take("cleanup-kept")) plan_.cleanup_kept = read_attached_update();
    expect("end");
    lines_.expect_end();
    return std::move(plan_);
  }

 private:
  bool take(const char* name) {
    if (lines_.peek() != name) return false;
    lines_.directive().end();
    return true;
  }

  void expect(const char* name) {
    if (!take(name)) lines_.refuse(fmt::format("expected `#@ {}`", name));
  }

  static bool gives_result(const Steps& steps) {
    return std::ranges::any_of(steps, [](const Step& step) {
      const auto* branch = std::get_if<Branch>(&step.action);
      return branch != nullptr ? gives_result(branch->then) && gives_result(branch->otherwise)
                               : std::holds_alternative<Result>(step.action);
    });
  }

  Steps read_steps() {
    if (++depth_ > kMostNesting)
      lines_.refuse(fmt::format("steps nest more than {} deep", kMostNesting));
    Steps steps;
    while (
        !std::set<std::string>{"end", "else", "cleanup", "cleanup-kept"}.contains(lines_.peek())) {
      const std::size_t number = lines_.number();
      Directive line = lines_.directive();
      if (line.name() == "skip") lines_.plain();
      else steps.emplace_back(read_step(line)).plan_line = number;
      line.end();
    }
    --depth_;
    return steps;
  }

  Step read_step(Directive& line) {
    const std::string& name = line.name();
    if (name == "swap") return {Swap{scratch_prefix(line), scratch_prefix(line)}};
    if (name == "copy") return {Copy{line.word(), line.word()}};
    if (name.starts_with("exit-") && loops_ == 0)
      line.refuse(fmt::format("`{}` stands in no loop", name));
    if ((name.starts_with("result") || name == "keep") && loops_ > 0)
      line.refuse(fmt::format("`{}` cannot stand in a loop", name));

    const auto placed = [&](auto read_action) {
      const Place place = line.place();
      return Step{read_action(), place};
    };
    const auto test = [&] { return Test{lines_.attached(), !name.ends_with("unless")}; };
    if (name == "update") return placed([&] { return read_update(line); });
    if (name == "fetch") return placed([&] { return read_fetch(line); });
    if (name == "fetch-whole") return placed([&] { return read_gather(line); });
    if (name == "insert") return placed([&] { return read_insert(line); });
    if (name == "watch" || name == "watch-table") return placed([&] { return read_watch(line); });
    if (name == "keep")
      return placed([&] { return Keep{line.word(), line.word(), read_attached_update()}; });
    if (name == "loop") return placed([&] { return read_loop(line); });
    if (name == "exit-if" || name == "exit-unless") return placed([&] { return Exit{test()}; });
    if (name == "exit-if-same") return placed([&] { return ExitIfSame{line.word(), line.word()}; });
    if (name == "if" || name == "unless") return placed([&] { return read_branch(test()); });
    if (name == "refuse-if" || name == "refuse-unless")
      return placed([&] { return Refuse{test(), line.word()}; });
    if (name == "result") return placed([&] { return read_result(line); });
    if (name == "result-table") return placed([&] { return read_result_table(line); });
    line.refuse(fmt::format("did not expect the directive `{}`", name));
  }

  std::string scratch_prefix(Directive& line) const {
    std::string prefix = line.word();
    if (!plan_.scratch.contains(prefix))
      line.refuse(fmt::format("`{}` is no scratch prefix", prefix));
    return prefix;
  }

  std::string read_operations() {
    std::string text = fmt::format("{}", fmt::join(lines_.plain(), "\n"));
    if (text.ends_with(';')) text.pop_back();
    return text;
  }

  Update read_update(Directive& line) {
    Update update;
    while (line.has_more()) {
      const std::string word = line.word();
      if (word == "pragma") update.pragma = line.word() + '\n';
      else if (word == "once" || word == "may-fail") update.is_repeatable = false;
      else line.refuse("only `once`, `may-fail` or `pragma` may follow the place");
      update.may_fail = update.may_fail || word == "may-fail";
    }
    update.text = read_operations();
    if (lines_.peek() == "in-parts") {
      Directive split = lines_.directive();
      const std::string last = read_operations();
      const std::size_t brace = last.find_last_not_of(' ');
      if (last.empty() || last[brace] != '}')
        split.refuse("expected an update with a `WHERE` clause");
      update.parts = {update.text, last.substr(0, brace), split.columns()};
      update.text += (update.text.empty() ? "" : ";\n") + last;
    }
    if (update.text.empty()) line.refuse("this update is empty");
    return update;
  }

  Fetch read_fetch(Directive& line) { return {line.word(), read_select(line), take("only-new")}; }

  Gather read_gather(Directive& line) {
    const auto next = [&](const char* name) {
      if (lines_.peek() != name) lines_.refuse(fmt::format("expected `#@ {}`", name));
      Directive part = lines_.directive();
      part.place();
      return part;
    };
    Gather gather{read_fetch(line)};
    if (take("or-by-key")) {
      Directive keys = next("fetch");
      Fetch fetch_keys = read_fetch(keys);
      Directive rows = next("fetch");
      gather.by_key = {std::move(fetch_keys), read_fetch(rows)};
    }
    Directive insert = next("insert");
    gather.insert = read_insert(insert);
    return gather;
  }

  Select read_select(Directive& line) {
    Select select{lines_.attached(), line.columns()};
    while (lines_.peek() == "exact") {
      Directive exact = lines_.directive();
      const std::string column = exact.column();
      select.exact[column] = exact.column();
    }
    if (take("pages")) select.pages = lines_.attached();
    while (lines_.peek() == "slice") select.slices.push_back(read_slice(select.slices));
    select.is_remote = take("remote");
    select.nests = take("nests");
    select.one_key = take("one-key");
    return select;
  }

  Slice read_slice(const std::vector<Slice>& earlier) {
    Directive line = lines_.directive();
    Slice slice{line.word(), line.word(), line.column()};
    if (!line.has_more()) return slice;
    slice.source = line.word();
    slice.source_column = line.column();
    if (std::ranges::count(earlier, slice.source, &Slice::name) == 0)
      line.refuse(fmt::format("`{}` is no earlier slice", slice.source));
    return slice;
  }

  Update read_attached_update() {
    const QueryText text = lines_.attached();
    if (text.size() != 1 || text[0].index() != 0) lines_.refuse("an update cannot have rows");
    return {std::get<std::string>(text[0])};
  }

  static Insert read_insert(Directive& line) {
    Insert insert{line.word(), line.word()};
    while (line.has_more()) insert.cells.push_back({line.word(), line.word()});
    return insert;
  }

  Watch read_watch(Directive& line) {
    static const std::map<std::string, Watch::Purpose> kPurposes{{"show", Watch::Purpose::Show},
                                                                 {"count", Watch::Purpose::Count},
                                                                 {"state", Watch::Purpose::State}};
    const std::string purpose = line.word();
    if (!kPurposes.contains(purpose))
      line.refuse(fmt::format("`{}` is no purpose of a watch", purpose));
    Watch watch{kPurposes.at(purpose), line.word()};
    if (line.name() == "watch-table") watch.table = line.word();
    watch.select = line.name() == "watch" ? read_select(line) : Select{{}, line.columns()};
    return watch;
  }

  Loop read_loop(Directive& line) {
    Loop loop;
    if (line.has_more()) loop.times = line.number();
    ++loops_;
    loop.body = read_steps();
    --loops_;
    expect("end");
    return loop;
  }

  Branch read_branch(Test test) {
    Branch branch{std::move(test), read_steps()};
    if (take("else")) branch.otherwise = read_steps();
    expect("end");
    return branch;
  }

  Result read_result(Directive& line) {
    const std::string form = line.word();
    if (form == "none") return {std::nullopt};
    if (form != "rows" && form != "boolean" && form != "graph")
      line.refuse(fmt::format("`{}` is no form of result", form));
    Result result{form == "rows"    ? Form::Rows
                  : form == "graph" ? Form::Graph
                                    : Form::Boolean,
                  read_select(line)};
    if (lines_.peek() == "unfinished") result.unfinished = lines_.directive().column();
    return result;
  }

  static Result read_result_table(Directive& line) {
    Result result{.table = line.word()};
    result.select.columns = line.columns();
    return result;
  }

  Lines lines_;
  Plan plan_;
  int depth_ = 0;
  int loops_ = 0;
};

}  // namespace

bool looks_like_plan(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
  return text.starts_with("#@ sparqal-plan");
}

Plan read_plan(std::string_view text, const std::string& name) {
  return PlanReader(text, name).read();
}

}  // namespace sparqal::runtime
