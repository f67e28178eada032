#include <fmt/core.h>

#include "compiler/analysis/shape/values.hpp"
#include "compiler/check/check.hpp"
#include "compiler/diagnostic.hpp"
#include "compiler/parse/parse.hpp"
#include "compiler/syntax/names.hpp"

namespace sparqal {
namespace {

/// Counts must fit the 64-bit integers of every store.
constexpr std::size_t kMostCountDigits = 18;

Term parse_argument(const std::string& name, const std::string& text, const Prologue& prologue) {
  try {
    return parse_term(Source("--param", text), prologue);
  } catch (const SourceError& error) {
    const bool bare_iri = text.find("://") != std::string::npos && !text.starts_with('<');
    throw OptionError(fmt::format(
        "the value of `${}` is not one RDF term: {}\nhint: {}", name, error.what(),
        bare_iri ? fmt::format("an IRI stands in angle brackets: --param '{}=<{}>'", name, text)
                 : "write a number, `<iri>`, `prefix:name` or `\"text\"`, quoted for the shell"));
  }
}

/// Knows which values came from the command line, so that a misfit blames the right party.
class Binder {
 public:
  Binder(const Procedure& procedure, const Options& options) : arguments_(options.arguments) {
    Prologue known = options.prologue;
    for (const auto& [prefix, iri] : procedure.prologue.prefixes) known.prefixes[prefix] = iri;
    std::vector<std::string> declared;
    for (const Parameter& parameter : procedure.parameters) {
      declared.push_back(parameter.name.text);
      if (parameter.value) values_[parameter.name.text] = *parameter.value;
    }
    for (const auto& [name, text] : arguments_) {
      if (!has(declared, name)) {
        throw OptionError(fmt::format(
            "the source has no parameter `${}`\nhint: {}", name,
            did_you_mean(name, declared, fmt::format("declare it with `PARAM ${};`", name))));
      }
      values_[name] = parse_argument(name, text, known);
    }
  }

  [[nodiscard]] const Term* value_of(const Term& term) const {
    if (!term.is(Term::Kind::Parameter)) return &term;
    const auto found = values_.find(term.text);
    return found == values_.end() ? nullptr : &found->second;
  }

  void need_iri(const Term& term) const {
    const Term* value = value_of(term);
    if (value != nullptr && value->is(Term::Kind::Literal)) {
      refuse(Fault::MisusedParameter, term, "an IRI");
    }
  }

  void need_distance(const Term& term) const {
    const Term* value = value_of(term);
    if (value != nullptr && (!Value::of(*value).is(kNumber) || value->text.starts_with('-'))) {
      refuse(Fault::BadCount, term, "a number from 0 up");
    }
  }

  void need_count(const Term& term, bool positive) const {
    const Term* value = value_of(term);
    if (value == nullptr) return;
    const std::string& digits = value->text;
    if (value->qualifier != xsd("integer") || digits.empty() || digits.size() > kMostCountDigits ||
        digits.find_first_not_of("0123456789") != std::string::npos ||
        (positive && count_of(*value) == 0)) {
      refuse(Fault::BadCount, term,
             fmt::format("a whole number from {} up, of at most {} digits", positive ? 1 : 0,
                         kMostCountDigits));
    }
  }

 private:
  [[noreturn]] void refuse(Fault fault, const Term& term, const std::string& wanted) const {
    const bool is_parameter = term.is(Term::Kind::Parameter);
    if (is_parameter && arguments_.contains(term.text)) {
      throw OptionError(
          fmt::format("`${}` must be {}, not `{}`", term.text, wanted, arguments_.at(term.text)));
    }
    throw SourceError(fault, term.span,
                      fmt::format("`{}{}` must be {}", is_parameter ? "$" : "", term.text, wanted));
  }

  const std::map<std::string, std::string>& arguments_;
  std::map<std::string, Term> values_;
};

void check_places(const Block& block, const Binder& binder) {
  const auto need_iri = [&](const Term& term) { binder.need_iri(term); };
  each<Triple>(block, [&](const Triple& triple) { each<Term>(triple.path, need_iri); });
  each<Graph>(block, [&](const Graph& graph) { need_iri(graph.name); });
  each<Service>(block, [&](const Service& service) { need_iri(service.name); });
  each<Times>(block, [&](const Times& times) { binder.need_count(times.count, true); });
  each<Recursion>(block, [&](const Recursion& recursion) {
    if (recursion.rounds) binder.need_count(*recursion.rounds, true);
  });
  each<PathSearch>(block, [&](const PathSearch& search) {
    if (search.longest) binder.need_count(*search.longest, false);
  });
  each<Window>(block, [&](const Window& window) {
    for (const Window::Edge& edge : {window.first, window.last}) {
      if (!edge.distance) continue;
      if (window.counts_rows) binder.need_count(*edge.distance, false);
      else binder.need_distance(*edge.distance);
    }
  });
  each<Query>(block, [&](const Query& query) {
    each<Term>(query.dataset, need_iri);
    each<Term>(query.described, need_iri);
    if (query.limit) binder.need_count(*query.limit, false);
    if (query.offset) binder.need_count(*query.offset, false);
  });
}

}  // namespace

void bind_parameters(Procedure& procedure, const Options& options, bool need_all) {
  const Binder binder(procedure, options);
  for (const Parameter& parameter : procedure.parameters) {
    if (!need_all || binder.value_of(parameter.name) != nullptr) continue;
    throw OptionError(fmt::format(
        "the parameter `${0}` has no value\nhint: give it a default, or use `--param {0}=TERM`",
        parameter.name.text));
  }
  check_places(procedure.body, binder);
  each<Term>(procedure.body, [&](Term& term) {
    if (const Term* value = binder.value_of(term); value != nullptr && value != &term) {
      term = {value->kind, value->text, value->qualifier, term.span};
    }
  });
  for (Parameter& parameter : procedure.parameters) {
    if (const Term* value = binder.value_of(parameter.name)) parameter.value = *value;
  }
}

}  // namespace sparqal
