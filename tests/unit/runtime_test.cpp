#include <doctest/doctest.h>

#include <fstream>

#include "api/compile/translation.hpp"
#include "runtime/formats/n_triples.hpp"
#include "runtime/formats/read.hpp"
#include "runtime/formats/write.hpp"
#include "runtime/limits/memory.hpp"
#include "runtime/plan/plan.hpp"
#include "runtime/rows/row_set.hpp"
#include "runtime/runner.hpp"
#include "runtime/scratch/run_id.hpp"
#include "runtime/slow_writes.hpp"
#include "runtime/stores/servers/dialect.hpp"

namespace sparqal::runtime {
namespace {

const std::atomic<int> kNoInterrupts = 0;
const Watchdog kEndless(kNoInterrupts, {});

TEST_CASE("a plan that is cut short anywhere is refused") {
  const Source source("a b%.rq",
                      "DO (LET x = (SELECT ?a { { QVALUES(x) } UNION { ?a <a:p> 1 } });)"
                      "UNTIL (FIXPOINT(x)); RETURN x");
  for (const char* strategy : {"updates", "values"}) {
    const std::string plan = api::Translation(source, "-", {"virtuoso", strategy}).plan();
    CHECK(read_plan(plan, "a.ru").source == "a b%.rq");
    for (std::size_t length = 0; length + 1 < plan.size(); ++length) {
      CHECK_THROWS_AS(read_plan(plan.substr(0, length), "a.ru"), RunError);
    }
  }
}

/// Takes every update, and says yes to every question.
class AgreeableStore final : public Store {
 public:
  std::optional<std::size_t> update(const std::string& text, bool /*is_repeatable*/,
                                    const Watchdog& /*watchdog*/) override {
    last_update = text;
    return std::nullopt;
  }
  Answer query(const std::string& /*text*/, Form form, const Watchdog& watchdog) override {
    if (form != Form::Rows) return true;
    const std::string written = R"({"head": {"vars": ["about", "s", "p", "o"]}, "results":
        {"bindings": [{"about": {"type": "literal", "value": "written"}}]}})";
    return read_answer(written, form, watchdog).value_or(false);
  }
  [[nodiscard]] const StoreTraits& traits() const override { return traits_; }

  std::string last_update;

 private:
  StoreTraits traits_;
};

TEST_CASE("a run cleans up after whatever a listener or a receiver throws") {
  const Source source("a.rq", "LET x = (SELECT (RAND() AS ?a) {}); ASK { QVALUES(x) }");
  const Plan plan = read_plan(api::Translation(source, "-", {.level = "0"}).plan(), "a.ru");
  const auto last_update = [&](const Listener& listener, const Receiver& receiver) {
    AgreeableStore store;
    const RunOptions options{.scratch_namespace = "urn:sparqal:run-1:",
                             .needs = {.writes = Place{}}};
    CHECK_THROWS(run(plan, {store, store}, options, kEndless, listener, receiver));
    return store.last_update;
  };
  for (const std::string& update :
       {last_update([](const Event&) { throw std::logic_error("a fault"); }, [](const Answer&) {}),
        last_update([](const Event&) {}, [](const Answer&) { throw 7; })}) {
    CHECK(update.find("DROP SILENT GRAPH tmp:x") != std::string::npos);
    CHECK(update.find("INSERT") == std::string::npos);
  }
}

TEST_CASE("an answer that is cut short anywhere is refused") {
  const std::string document = R"({"head": {"vars": ["a", "b"]}, "results": {"bindings": [
      {"a": {"type": "typed-literal", "value": "1", "datatype": "a:t"}},
      {"b": {"type": "bnode", "value": "nodeID://7"}}]}})";
  CHECK(write_answer(read_answer(document, Form::Rows, kEndless).value_or(false), Format::Tsv, {},
                     kEndless)
            .joined() == "?a\t?b\n\"1\"^^<a:t>\t\n\t_:b0\n");
  for (std::size_t length = 0; length < document.size(); ++length) {
    CHECK_FALSE(read_answer(document.substr(0, length), Form::Rows, kEndless).has_value());
  }
}

TEST_CASE("a line of N-Triples is read whole or not at all") {
  const std::string line =
      R"(<a:\u0020\u00E9> <a:p> <<( _:x <a:p> <<( <s> <a:p> "\t\u6771\U0001F600"@ar--rtl )>> )>> .)";
  CHECK(write_answer(read_answer(line, Form::Graph, kEndless).value_or(false), Format::Tsv, {},
                     kEndless)
            .joined() ==
        "<a:\\u0020é> <a:p> <<( _:b0 <a:p> <<( <s> <a:p> \"\\t東😀\"@ar--rtl )>> )>> .\n");
  for (std::size_t length = 1; length < line.size(); ++length)
    CHECK_FALSE(read_n_triples(line.substr(0, length), kEndless).has_value());
}

TEST_CASE("a run that is long and mostly updates hears of --read-from once") {
  const auto hints = [](double update, double test, int rounds) {
    SlowWrites writes;
    std::vector<std::string> said;
    for (int round = 0; round < rounds; ++round) {
      for (const auto& [kind, time] : {std::pair("test", test), std::pair("update", update)}) {
        if (const auto hint = writes.note({.kind = kind, .time = Seconds(time)}))
          said.push_back(hint->message);
      }
    }
    return said;
  };
  CHECK(hints(1, 0, 10).empty());
  CHECK(hints(6, 6, 10).empty());
  REQUIRE(hints(6, 1, 10).size() == 1);
  CHECK(hints(6, 1, 10)[0].find("`--read-from`") != std::string::npos);
}

TEST_CASE("only raw CSV lets a formula through") {
  auto table = std::make_shared<Table>(Columns{"a"});
  table->add(std::vector<Cell>{{Cell::Kind::Literal, "=1"}});
  CHECK(write_answer(Solutions{table}, Format::Csv, {}, kEndless).joined() == "a\r\n'=1\r\n");
  CHECK(write_answer(Solutions{table}, Format::RawCsv, {}, kEndless).joined() == "a\r\n=1\r\n");
}

TEST_CASE("a set tells rows apart by every part of a cell, however many it has") {
  RowSet set(1);
  for (const bool is_new : {true, false}) {
    std::size_t number = 0;
    for (int i = 0; i < 3000; ++i) {
      const std::string text = std::to_string(i);
      for (const Cell& cell :
           {Cell{Cell::Kind::Iri, text}, Cell{Cell::Kind::Literal, text},
            Cell{Cell::Kind::Literal, text, "en"}, Cell{Cell::Kind::Literal, text, "", "en"}}) {
        const RowSet::Entry entry = set.insert({&cell, 1});
        REQUIRE(entry.is_new == is_new);
        REQUIRE(entry.number == number++);
      }
    }
  }
}

TEST_CASE("an interrupt stops the writing of an answer") {
  auto table = std::make_shared<Table>(Columns{"s", "p", "o"});
  for (int i = 0; i < 5000; ++i) table->add(std::vector<Cell>(3, {Cell::Kind::Iri, "a:b"}));
  const std::atomic<int> interrupts = 1;
  const Watchdog watchdog(interrupts, {});
  for (const Format format : {Format::Table, Format::Tsv, Format::Csv, Format::Json, Format::Xml})
    CHECK_THROWS_WITH(write_answer(Solutions{table}, format, {}, watchdog), "interrupted");
  CHECK_THROWS_WITH(sorted(table, watchdog), "interrupted");
}

TEST_CASE("the least limit of the control groups counts") {
  const auto root = std::filesystem::temp_directory_path() / RunId::fresh().scratch_namespace();
  const auto write = [&](const char* path, const char* text) {
    std::filesystem::create_directories((root / path).parent_path());
    std::ofstream(root / path) << text;
  };
  write("proc/self/cgroup", "5:cpu:/other\n4:memory:/job\n0::/a/b/c\n");
  write("sys/fs/cgroup/a/b/c/memory.max", "max\n");
  CHECK_FALSE(control_group_limit(root).has_value());
  write("sys/fs/cgroup/a/b/memory.max", "4000\n");
  write("sys/fs/cgroup/a/memory.max", "3000\n");
  CHECK(control_group_limit(root) == 3000);
  write("sys/fs/cgroup/memory/other/memory.limit_in_bytes", "10\n");
  write("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "2000\n");
  CHECK(control_group_limit(root) == 2000);
  // A container sees its own group as the top one.
  write("sys/fs/cgroup/memory.max", "1000\n");
  CHECK(control_group_limit(root) == 1000);
  std::filesystem::remove_all(root);
}

TEST_CASE("where each store takes updates") {
  const auto update_path = [](const std::string& path, const char* target) {
    return dialect_for(target)
        ->usual_update_url(Url::parse("http://localhost" + path).value())
        .path;
  };
  CHECK(update_path("/ds", "fuseki") == "/ds");
  CHECK(update_path("/ds/sparql", "fuseki") == "/ds/update");
  CHECK(update_path("/query", "oxigraph") == "/update");
  CHECK(update_path("/db/query", "standard") == "/db/update");
  CHECK(update_path("/repositories/r", "standard") == "/repositories/r/statements");
  CHECK(update_path("/sparql", "standard") == "/sparql");
}

TEST_CASE("a namespace tells whether its run is live") {
  RunId run = RunId::fresh();
  CHECK(RunId::of(run.scratch_namespace() + "x").value().state() == RunId::State::Live);
  ++run.birth;
  CHECK(run.state() == RunId::State::Ended);
  CHECK_FALSE(RunId::of("urn:sparqal:run-of-the-mill").has_value());
}

}  // namespace
}  // namespace sparqal::runtime
