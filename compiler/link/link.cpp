// A call is replaced by the body of its procedure, with tables of its own:
//
//     PROCEDURE f(in(?a), $n) ( DO ( LET x = (... QVALUES(in) ...) ) UNTIL (TIMES $n);  RETURN(x) )
//     LET y = CALL f(rows, 3);
//         ==>     LET f_in = (SELECT ?a { QVALUES(rows, ?a) });
//                 DO ( LET y = (... QVALUES(f_in) ...) ) UNTIL (TIMES 3);
//
// The variable that is returned becomes the caller's, so that no rows are copied and their order
// holds. `expand` removes the copies of the arguments, once `check` has seen their columns.

#include "compiler/link/link.hpp"

#include <fmt/core.h>

#include "compiler/analysis/flow.hpp"
#include "compiler/check/check.hpp"
#include "compiler/link/arguments.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/spans.hpp"

namespace sparqal {
namespace {

/// Procedures that each call the next twice would otherwise make any number of statements.
constexpr std::size_t kMostCalls = 1000;
constexpr std::size_t kDeepestCall = 64;

using Constants = std::map<std::string, Term>;

/// Calls `f` with the name of each table that is read or assigned. A graph is no one's own.
void each_table(Block& block, const std::function<void(std::string&)>& f) {
  const auto visit = [&](auto& node) {
    if (!node.table.starts_with('<')) f(node.table);
  };
  each<Read>(block, visit);
  each<Assign>(block, visit);
  each<Invocation>(block, visit);
}

void substitute(Term& term, const Constants& constants) {
  if (!term.is(Term::Kind::Parameter)) return;
  if (const auto found = constants.find(term.text); found != constants.end()) term = found->second;
}

class Linker {
 public:
  explicit Linker(Modules& modules) : modules_(modules) {}

  void replace_calls(Block& block, const Module& module) {
    if (!contains<Invocation>(block)) return;
    Names taken;
    each_table(block, [&](const std::string& table) { taken.insert(table); });
    NameSupply names(std::move(taken));
    each_block(block, [&](Block& statements) {
      for (Statement& statement : std::exchange(statements, {})) {
        const Invocation* call = as<Invocation>(statement);
        if (call == nullptr) statements.push_back(std::move(statement));
        else add_call(*call, statement.span, module, names, statements);
      }
    });
  }

  /// A procedure that nothing calls has its faults too.
  void check_uncalled(const Module& module) {
    for (const Definition& definition : module.parsed.definitions) {
      if (called_.contains(&definition)) continue;
      calls_ = 0;
      const Place place = [&](Span span) { return modules_.place(span, module); };
      check_scopes(instantiate({module, definition}, place, {}).resolved);
    }
  }

 private:
  using Place = std::function<Span(Span)>;

  struct Instance {
    Block body;      ///< With no calls, and with the names that the procedure gives its tables.
    Block resolved;  ///< The same with its columns, after an assignment to each table parameter.
  };

  Instance instantiate(const Callee& callee, const Place& place, const Constants& constants) {
    Instance instance{callee.definition.body};
    each_span(instance.body, [&](Span& span) { span = place(span); });
    each<Term>(instance.body, [&](Term& term) { substitute(term, constants); });
    for (const Definition::Formal& formal : callee.definition.formals) {
      if (!formal.table) continue;
      instance.body.insert(
          instance.body.begin(),
          {Assign{formal.name, select(in_scope(Element{*formal.table}), no_rows())}});
    }
    const auto tables = std::ssize(instance.body) - std::ssize(callee.definition.body);

    called_.insert(&callee.definition);
    open_.push_back(&callee.definition);
    replace_calls(instance.body, callee.module);
    open_.pop_back();

    start_with_first_appends(instance.body);
    instance.resolved = instance.body;
    resolve_columns(instance.resolved);
    instance.body.erase(instance.body.begin(), instance.body.begin() + tables);
    const Block starts = empty_starts(instance.resolved);
    instance.body.insert(instance.body.begin(), starts.begin(), starts.end());
    return instance;
  }

  void refuse_endless(const Invocation& call, const Definition& definition) {
    if (has(open_, &definition)) {
      throw SourceError(
          Fault::BadCall, call.span,
          fmt::format("`{}` calls itself{}", definition.name,
                      open_.back() == &definition ? "" : ", through `" + open_.back()->name + "`"),
          "a call is expanded in place; repeat with `DO ... UNTIL`");
    }
    if (++calls_ <= kMostCalls && open_.size() < kDeepestCall) return;
    throw SourceError(
        Fault::TooLarge, call.span,
        fmt::format("a source may expand to {} calls, {} deep", kMostCalls, kDeepestCall));
  }

  static Constants constants_of(const Callee& callee,
                                const std::vector<const Invocation::Argument*>& arguments,
                                const Place& place) {
    const auto placed = [&](Term term) { return term.span = place(term.span), term; };
    // Those of the source itself get their values in `check`.
    Constants of_file;
    for (const Parameter& parameter : callee.module.parsed.parameters) {
      if (callee.module.file && parameter.value)
        of_file[parameter.name.text] = placed(*parameter.value);
    }
    Constants constants = of_file;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      const Definition::Formal& formal = callee.definition.formals[i];
      if (arguments[i] != nullptr && !formal.table)
        constants[formal.name] = std::get<Term>(arguments[i]->value);
      else if (formal.value) substitute(constants[formal.name] = placed(*formal.value), of_file);
    }
    return constants;
  }

  void add_call(const Invocation& call, Span span, const Module& caller, NameSupply& names,
                Block& block) {
    const Callee callee = find_procedure(call.procedure, caller, call.span);
    const Definition& definition = callee.definition;
    refuse_endless(call, definition);
    const std::vector<const Invocation::Argument*> arguments = match_arguments(call, definition);
    const Place place = [&](Span written) {
      return modules_.place(written, callee.module, call.span, definition.name);
    };
    Block body = instantiate(callee, place, constants_of(callee, arguments, place)).body;

    const std::string stem = definition.name.substr(is_private(callee) ? 1 : 0) + "_";
    const bool replaces = call.mode == Assign::Mode::Replace;
    const std::string target = replaces ? call.table : names.fresh(stem + "result");
    Renaming own;
    const auto rename_table = [&](std::string& table) {
      const auto [entry, is_new] = own.try_emplace(table);
      table = is_new ? entry->second = names.fresh(stem + table) : entry->second;
    };
    Return result = *as<Return>(body.back());
    if (result.keeps_order) own[sole<Read>(result.query.where)->table] = target;
    each_table(body, rename_table);
    if (result.keeps_order) body.pop_back();
    else body.back().node = Assign{target, as<Return>(body.back())->query};

    // Until its last statement, the procedure leaves the caller's tables as they are.
    const auto is_returned = [&](const Definition::Formal& formal) {
      return formal.table && own.contains(formal.name) && own[formal.name] == target;
    };
    const bool writes_last = std::ranges::none_of(definition.formals, is_returned) &&
                             is<Assign>(body.back()) && count_assignments(body)[target] == 1 &&
                             as<Assign>(body.back())->table == target;
    Block inputs;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      const std::optional<Read>& formal = definition.formals[i].table;
      if (!formal) continue;
      Read rows = *formal;
      each<Term>(rows, [&](Term& column) { column.span = place(column.span); });
      rows.span = arguments[i]->span;
      if (const Query* query = std::get_if<Query>(&arguments[i]->value)) {
        rows.table = names.fresh(stem + formal->table + "_given");
        block.push_back({Assign{rows.table, *query}, span});
      } else {
        rows.table = std::get<Read>(arguments[i]->value).table;
      }
      Assign input{formal->table, select(in_scope(Element{rows}), group_of(rows))};
      rename_table(input.table);
      input.is_argument = input.table != target && (rows.table != target || writes_last);
      // What overwrites the caller's table comes after all that may read it.
      inputs.insert(input.table == target ? inputs.end() : inputs.begin(), {input, span});
    }
    std::ranges::move(inputs, std::back_inserter(block));
    std::ranges::move(body, std::back_inserter(block));
    if (!replaces)
      block.push_back({Assign{call.table, select_all(group_of(Read{target})), call.mode}, span});
  }

  Modules& modules_;
  std::vector<const Definition*> open_;  ///< Those whose calls are being replaced.
  std::set<const Definition*> called_;
  std::size_t calls_ = 0;
};

}  // namespace

Prefixes link(Procedure& procedure, const Options& options, Modules& modules) {
  Module source;
  source.parsed.imports = std::exchange(procedure.imports, {});
  source.parsed.definitions = std::exchange(procedure.definitions, {});
  modules.load_imports(source, options.prologue);

  Linker linker(modules);
  linker.replace_calls(procedure.body, source);
  linker.check_uncalled(source);
  if (procedure.body.empty()) {
    throw SourceError(Fault::BadProcedure, source.parsed.definitions.back().span,
                      "this source defines procedures, but runs none",
                      "import it from another, or add `LET x = CALL ...; RETURN(x);`");
  }
  Prefixes prefixes;
  for (const Module& module : modules.imported()) {
    if (!module.is_standard()) linker.check_uncalled(module);
    prefixes.merge(Prefixes(module.parsed.prologue.prefixes));
    const std::string& base = module.parsed.prologue.base;
    if (base.empty()) continue;
    if (!procedure.prologue.base.empty() && procedure.prologue.base != base) {
      throw SourceError(Fault::ConflictingBase, module.imported_at,
                        "`IRI()` is called under different bases in two files",
                        "give `IRI()` an absolute IRI, and declare no `BASE`");
    }
    procedure.prologue.base = base;
  }
  std::erase_if(prefixes, [&](const auto& prefix) {
    return !contains<Term>(procedure.body, [&](const Term& term) {
      return term.is(Term::Kind::Iri) && term.text.starts_with(prefix.second);
    });
  });
  return prefixes;
}

}  // namespace sparqal
