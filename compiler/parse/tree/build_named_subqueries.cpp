// A named subquery is an assignment before its statement:
//
//     SELECT ... WITH { Q } AS %a WHERE { INCLUDE %a }
//         ==>     LET a = (Q);  SELECT ... WHERE { QVALUES(a) }

#include <fmt/core.h>
#include <tree/Trees.h>

#include "compiler/parse/escapes.hpp"
#include "compiler/parse/tree/builder.hpp"
#include "compiler/syntax/names.hpp"

namespace sparqal::parsing {
namespace {

/// Puts the subqueries of one query in an order in which each follows those that it includes.
class SubquerySorter {
 public:
  SubquerySorter(Block written, NameSupply& tables) : written_(std::move(written)) {
    for (std::size_t i = 0; i < written_.size(); ++i) {
      const std::string& name = as<Assign>(written_[i])->table;
      const bool is_word = name[1] < '0' || name[1] > '9';
      const std::string table = tables.fresh((is_word ? "" : "named_") + name.substr(1));
      if (named_.try_emplace(name, Named{i, table}).second) continue;
      throw SourceError(Fault::BadNamedSubquery, written_[i].span,
                        fmt::format("two subqueries are called `{}`", name));
    }
  }

  Block sort(Query& query) && {
    for (const Statement& subquery : written_) add(as<Assign>(subquery)->table, subquery.span, 0);
    resolve(query, 0);
    return std::move(sorted_);
  }

 private:
  struct Named {
    std::size_t index;
    std::string table;
    enum { kWaiting, kOpen, kAdded } state = kWaiting;
  };

  void resolve(Query& query, std::size_t depth) {
    each<Read>(query, [&](Read& read) {
      if (read.table.starts_with('%')) read.table = add(read.table, read.span, depth);
    });
  }

  std::string add(const std::string& name, Span span, std::size_t depth) {
    const auto refuse = [&](const std::string& message, const std::string& hint) {
      return SourceError(Fault::BadNamedSubquery, span, message, hint);
    };
    const auto found = named_.find(name);
    if (found == named_.end()) {
      std::vector<std::string> known;
      for (const auto& entry : named_) known.push_back(entry.first);
      throw refuse(
          fmt::format("this query has no subquery `{}`", name),
          did_you_mean(name, known, "name one with `WITH { SELECT ... } AS " + name + "`"));
    }
    Named& named = found->second;
    if (named.state == Named::kAdded) return named.table;
    if (named.state == Named::kOpen)
      throw refuse(fmt::format("`{}` includes itself", name), "use a loop, or `WITH RECURSIVE`");
    if (depth > kMostNesting)
      throw refuse(fmt::format("subqueries include later ones more than {} deep", kMostNesting),
                   "");
    named.state = Named::kOpen;
    Statement subquery = written_[named.index];
    as<Assign>(subquery)->table = named.table;
    resolve(as<Assign>(subquery)->query, depth + 1);
    sorted_.push_back(std::move(subquery));
    named.state = Named::kAdded;
    return named.table;
  }

  Block written_;
  std::map<std::string, Named> named_;
  Block sorted_;
};

}  // namespace

Group Builder::build(Parser::WhereClauseContext* clause) {
  for (Parser::NamedSubqueryContext* subquery : clause->namedSubquery()) {
    Assign assign{include(subquery->SUBQUERY_NAME()).table, build(subquery->subSelect())};
    open_subqueries_.push_back({std::move(assign), span_of(subquery)});
  }
  return build(clause->group());
}

Read Builder::include(Terminal* name) {
  return {unescape_name(text_of(name), span_of(name)), {}, span_of(name)};
}

Query Builder::close_subqueries(Query query, antlr4::ParserRuleContext* context) {
  if (!open_subqueries_.empty() && !table_names_) {
    antlr4::tree::ParseTree* source = context;
    while (source->parent != nullptr) source = source->parent;
    Names taken;
    for (auto* name : antlr4::tree::Trees::findAllRuleNodes(source, Parser::RuleName))
      taken.insert(build(dynamic_cast<Parser::NameContext*>(name)).table);
    table_names_.emplace(std::move(taken));
  }
  NameSupply none;
  SubquerySorter sorter(std::exchange(open_subqueries_, {}), table_names_ ? *table_names_ : none);
  for (Statement& subquery : std::move(sorter).sort(query)) {
    as<Assign>(subquery)->query.dataset = query.dataset;
    named_subqueries_.push_back(std::move(subquery));
  }
  return query;
}

void Builder::add_named_subqueries(Block& block) {
  std::ranges::move(std::exchange(named_subqueries_, {}), std::back_inserter(block));
}

}  // namespace sparqal::parsing
