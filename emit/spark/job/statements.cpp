#include "emit/spark/job/statements.hpp"

#include <fmt/format.h>

#include "compiler/analysis/flow.hpp"
#include "compiler/syntax/rewrite/differences.hpp"
#include "emit/print/statements.hpp"
#include "emit/spark/sql/text.hpp"
#include "emit/spark/translator.hpp"

namespace sparqal::emit::spark {
namespace {

class StatementWriter {
 public:
  /// Unless it `may_guess`, it learns nothing from a query that reads a table of unknown types.
  StatementWriter(Surroundings& around, const Source& source, bool may_guess)
      : around_(around), script_(around.script), source_(source), may_guess_(may_guess) {}

  void write(const Block& block) {
    for (const Statement& statement : block) {
      stand_at(statement.span, &statement == block.data());
      sparqal::match(statement.node, [&](const auto& node) { write(node); });
    }
  }

  /// Whether an assignment has brought a table anything that the others were written without.
  [[nodiscard]] bool has_widened() const { return has_widened_; }

 private:
  void stand_at(Span span, bool is_first = false) {
    const Position position = source_.position(span);
    around_.span = span;
    around_.place = fmt::format("{}:{}", position.line, position.column);
    const std::string comment = source_comment(span, source_);
    if (std::exchange(last_comment_, comment) != comment)
      script_.comment((is_first ? "" : "\n") + comment);
  }

  std::string holds(const Ask& test) {
    return (test.expected ? "" : "not ") + Translator(around_, test.query).test(test.query);
  }

  void leave_if(const Ask& test) {
    script_.nest("if " + holds(test), [&] { script_.write("break"); });
  }

  void widen(Relation& table, const Query& query, const Rows& rows) {
    const auto is_unknown = [&](const Read& read) {
      return std::ranges::any_of(around_.tables.at(read.table).columns, [](const auto& column) {
        return column.second.content.kinds == 0;
      });
    };
    if ((!may_guess_ || has_widened_) && contains<Read>(query, is_unknown)) return;
    for (auto& [name, column] : table.columns) {
      const Content before = column.content;
      column.content.include(rows[name]);
      has_widened_ = has_widened_ || column.content != before;
    }
  }

  void write(const Assign& assign) {
    Relation& table = around_.tables.at(assign.table);
    if (around_.shapes.of(assign.query).has_no_rows && !contains<Service>(assign)) {
      if (assign.mode == Assign::Mode::Replace) script_.step("let", table, {.ending = "LIMIT 0"});
      return;
    }
    Translator translator(around_, assign.query);
    const Rows rows = translator.select(assign.query);
    const bool is_removal = assign.mode == Assign::Mode::Remove;
    if (!is_removal) widen(table, assign.query, rows);
    if (assign.mode == Assign::Mode::Replace) return script_.step("let", table, rows);
    // What the optimiser adds to a set is what that lacks.
    if (assign.mode == Assign::Mode::Append ||
        (!is_removal && assign.key.size() == table.columns.size()))
      return script_.step("append", table, rows);

    Builder& builder = translator.builder();
    const Relation changed =
        is_removal ? builder.as_part(rows, "removed") : translator.shareable(rows);
    const Rows keys = builder.projected(builder.scan(changed), assign.key);
    Rows kept = builder.scan(table);
    attach(script_.buckets(), kept, Join::Anti, keys, agreement_of(kept, keys).tests());
    script_.step(
        "let", table,
        is_removal ? kept : builder.scan(builder.as_part({kept, builder.scan(changed)}, "all")));
  }

  void write(const Loop& loop) {
    const std::optional<std::uint64_t> times = loop.bound();
    const std::string head = fmt::format("job.rounds(\"{}\"{})", around_.place,
                                         times ? fmt::format(", times={}", *times) : "");
    script_.loop(head, [&] {
      const auto* fixpoint = std::get_if<Fixpoint>(&loop.until);
      std::string saved;
      if (fixpoint != nullptr) {
        const std::string table = around_.tables.at(fixpoint->rows.table).name;
        saved = script_.fresh_table(table + "_before");
        script_.write(fmt::format(R"(job.let("{}", "SELECT * FROM {}"))", saved, table));
      }
      write(loop.body);
      if (std::holds_alternative<Times>(loop.until)) return;
      stand_at(loop.until_span, loop.body.empty());
      leave_if(fixpoint != nullptr ? is_as_saved(fixpoint->rows, saved)
                                   : std::get<Ask>(loop.until));
    });
  }

  Ask is_as_saved(const Read& rows, const std::string& saved) {
    Read before = rows;
    before.table = " " + saved;
    around_.tables[before.table] = around_.tables.at(rows.table);
    around_.tables[before.table].name = saved;
    return is_empty(
        group_of(in_one_only(group_of(rows), group_of(before), in_scope(Element{rows}))));
  }

  void write(const Exit& exit) { leave_if(exit.condition); }

  void write(const Branch& branch) {
    script_.nest("if " + holds(branch.condition), [&] { write(branch.then); });
    if (!branch.otherwise.empty()) script_.nest("else", [&] { write(branch.otherwise); });
  }

  void write(const Refuse& refusal) {
    script_.nest("if " + holds(refusal.condition), [&] {
      script_.write(
          fmt::format("job.refuse(\"{}\", {})", around_.place, python_string(refusal.message)));
    });
  }

  void write(const Return& result) {
    const Query& query = result.query;
    if (!result.keeps.empty()) {
      throw SourceError(Fault::Unsupported, result.keeps[0].query.span,
                        fmt::format("Spark has no store in which to keep the graph `<{}>`",
                                    result.keeps[0].graph),
                        "end with a `CONSTRUCT`, whose answer the job writes as N-Triples");
    }
    Translator translator(around_, query);
    if (query.form == Query::Form::Ask)
      return script_.write("job.ask(" + translator.test(query) + ")");

    const bool is_graph = query.form != Query::Form::Select;
    const Rows rows = !is_graph                             ? translator.select(query, {}, true)
                      : query.form == Query::Form::Describe ? translator.described(query)
                                                            : translator.constructed(query);
    SelectList list;
    std::vector<std::string> names;
    for (const std::string& name : is_graph ? Columns{"s", "p", "o"} : columns_of(query)) {
      list.emplace_back(name, converted(rows[name], Type::Term));
      names.push_back(python_string(name));
    }
    const std::string sql = python_statement(statement_text(rows, list));
    script_.write(is_graph ? fmt::format("job.construct({})", sql)
                           : fmt::format("job.select([{}], {}{})", fmt::join(names, ", "), sql,
                                         query.order_by.empty() ? "" : ", is_ordered=True"));
  }

  void write(const auto& /*statement*/) {
    throw std::logic_error("this statement cannot stand at the cut");
  }

  Surroundings& around_;
  Script& script_;
  const Source& source_;
  std::string last_comment_;
  bool may_guess_;
  bool has_widened_ = false;
};

}  // namespace

std::string write_statements(const Algebra& algebra, const Source& source, bool orders_joins,
                             Script& script, Setting& setting) {
  const Shapes shapes(algebra.body);
  const Statistics no_counts;
  const Sizes sizes(algebra, shapes, no_counts);
  Surroundings around{script, setting, shapes, orders_joins ? &sizes : nullptr};
  for (const std::string& name : count_assignments(algebra.body).tables()) {
    Relation& table = around.tables[name] = {script.fresh_table(name)};
    for (const std::string& column : shapes.columns(name)) table.columns[column] = {column};
  }
  // A column's type is the least that holds what all its assignments give it, and each of those
  // depends on the types that it reads.
  const Script before = script;
  for (bool may_guess = false;;) {
    StatementWriter writer(around, source, may_guess);
    writer.write(algebra.body);
    if (may_guess && !writer.has_widened()) break;
    may_guess = !writer.has_widened();
    script = before;
  }
  script.release_tables();
  return script.take_text();
}

}  // namespace sparqal::emit::spark
