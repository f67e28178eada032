#include "emit/spark/job/script.hpp"

#include <fmt/core.h>

#include "emit/print/text.hpp"
#include "emit/spark/sql/text.hpp"

namespace sparqal::emit::spark {

void Script::write(const std::string& text) {
  comment(text);
  ++statements_;
}

void Script::comment(const std::string& text) { text_ += indented(text + "\n", indent_); }

void Script::nest(const std::string& head, const std::function<void()>& body) {
  write(head + ":");
  const std::string outer = std::exchange(indent_, indent_ + "    ");
  const std::size_t before = statements_;
  body();
  if (statements_ == before) write("pass");
  indent_ = outer;
}

void Script::loop(const std::string& rounds, const std::function<void()>& body) {
  const bool outside = std::exchange(buckets_.is_noting, has_buckets_);
  nest("for _ in " + rounds, body);
  buckets_.is_noting = outside;
}

std::string Script::fresh_table(const std::string& stem) {
  return *taken_.insert(NameSupply(taken_).fresh(plain_name(stem))).first;
}

Relation Script::data(const std::string& predicate, bool is_of_named_graphs) {
  constexpr std::size_t kLongestName = 40;
  std::string& name = views_[{predicate, is_of_named_graphs}];
  if (name.empty()) {
    const std::string local = predicate.substr(predicate.find_last_of("/#:") + 1, kLongestName);
    name = fresh_table(predicate.empty() ? (is_of_named_graphs ? "quads" : "triples")
                                         : local + (is_of_named_graphs ? "_quads" : ""));
    const bool is_large = predicate.empty() || is_of_named_graphs;
    const std::string copy = is_large ? "" : fresh_table(name + "_by_o");
    taken_for_views_.insert({name, copy});
    buckets_.add_view(name, copy);
  }
  Relation view{name};
  const auto add = [&](const char* column, Kinds kinds, bool is_node) {
    view.columns[column] = {column, {Type::Term, kinds, is_node && !is_of_named_graphs, true}};
  };
  add("s", kResource, true);
  view.columns.at("s").content.objects_of = {""};
  add("o", kBound, true);
  if (predicate.empty()) add("p", kIri, false);
  if (is_of_named_graphs) add("g", kResource, false);
  return view;
}

std::string Script::load_call() const {
  std::vector<std::string> arguments;
  for (const auto& [what, name] : views_) {
    arguments.push_back(
        fmt::format("{}={}({})", name, what.second ? "Quads" : "Triples",
                    what.first.empty() ? "" : python_string("<" + what.first + ">")));
  }
  if (arguments.size() <= 1) return "job.load(" + joined(arguments, "") + ")";
  return "job.load(\n" + indented(joined(arguments, ",\n"), "    ") + ",\n)";
}

void Script::step(const char* verb, const Relation& table, const Rows& rows) {
  write(fmt::format("job.{}(\"{}\", {})", verb, table.name,
                    python_statement(statement_text(rows, select_list(rows, table)))));
}

Relation Script::store(const std::string& stem, const Rows& rows) {
  Relation table = relation_for({rows});
  table.name = fresh_table(stem);
  table.cost = 1;
  step("let", table, rows);
  return table;
}

std::string has_rows_call(const Rows& rows) {
  // The job knows how many rows a stored table has.
  const bool is_table = rows.is_scan() && rows.parts.empty();
  const std::string sql =
      is_table ? "SELECT * FROM " + rows.scanned->name : statement_text(rows, {});
  return fmt::format("job.has_rows({})", python_statement(sql));
}

}  // namespace sparqal::emit::spark
