#include "api/run/absent_terms.hpp"

#include <fmt/format.h>

#include "api/compare/cells.hpp"
#include "api/run/similar_iris.hpp"
#include "emit/print/printer.hpp"
#include "runtime/formats/terms.hpp"
#include "runtime/formats/write.hpp"

namespace sparqal::api {
namespace {

using runtime::RunError;
using Word = Vocabulary::Word;

constexpr runtime::Seconds kTimeForQuestions{3};
constexpr std::size_t kMostWords = 30;
constexpr std::size_t kMostWarnings = 5;
/// How many triples are read for the IRIs that the data has, and how many IRIs are taken.
constexpr std::size_t kSampleOfServer = 100'000;
constexpr std::size_t kSampleOfEmbedded = 5'000'000;
constexpr std::size_t kMostCandidates = 5000;

class AbsenceFinder {
 public:
  AbsenceFinder(const Vocabulary& vocabulary, runtime::Store& store, std::string default_graph,
                const runtime::Watchdog& watchdog)
      : vocabulary_(vocabulary),
        store_(store),
        default_graph_(std::move(default_graph)),
        watchdog_(watchdog.renewed(kTimeForQuestions)) {}

  std::vector<Diagnostic> find(Emptiness emptiness) {
    std::vector<Word> absent;
    for (std::size_t i = 0; i < std::min(vocabulary_.words.size(), kMostWords); ++i) {
      const Word& word = vocabulary_.words[i];
      // A class may have only subclasses, and no members of its own.
      if (absent.size() < kMostWarnings && lacks(in_graphs_read(pattern(word))) &&
          (!word.is_class || lacks(in_graphs_read("?s ?p " + spelt(word.name.text)))))
        absent.push_back(word);
    }
    std::vector<Diagnostic> warnings;
    for (const Word& word : absent) {
      Diagnostic warning = describe(word);
      if (emptiness == Emptiness::Empty || !warning.hint.empty())
        warnings.push_back(std::move(warning));
    }
    for (std::size_t i = 0; i < std::min(vocabulary_.objects.size(), kMostWords); ++i) {
      if (warnings.size() >= kMostWarnings) break;
      if (const auto warning = other_spelling(vocabulary_.objects[i])) warnings.push_back(*warning);
    }
    if (absent.empty() && vocabulary_.reads_default_graph && !vocabulary_.reads_named_graphs &&
        lacks(in_graphs_read("?s ?p ?o")) && holds(in_named_graphs("?s ?p ?o"))) {
      warnings.push_back(
          {Fault::LikelyMistake,
           {.offset = std::string::npos},
           "the default graph is empty",
           "all triples are in named graphs, which `GRAPH`, `FROM` or `--default-graph` reads"});
    }
    return warnings;
  }

 private:
  static std::string spelt(const std::string& name) {
    return runtime::turtle_term({runtime::Cell::Kind::Iri, name});
  }

  static std::string pattern(bool is_class, const std::string& term) {
    return is_class ? "?s a " + term : "?s " + term + " ?o";
  }
  static std::string pattern(const Word& word) {
    return pattern(word.is_class, spelt(word.name.text));
  }

  static std::string in_named_graphs(const std::string& triple) {
    return fmt::format("GRAPH ?g {{ {} }}", triple);
  }

  [[nodiscard]] std::string in_graphs_read(const std::string& triple) const {
    if (vocabulary_.reads_named_graphs)
      return fmt::format("{{ {} }} UNION {{ {} }}", triple, in_named_graphs(triple));
    if (default_graph_.empty()) return triple;
    return fmt::format("GRAPH {} {{ {} }}", spelt(default_graph_), triple);
  }

  std::optional<runtime::Answer> try_query(const std::string& text, runtime::Form form) {
    try {
      watchdog_.check();
      return store_.query(text, form, watchdog_);
    } catch (const RunError& error) {
      if (error.cause == RunError::Cause::Interrupted) throw;
      return std::nullopt;
    } catch (const std::bad_alloc&) {
      return std::nullopt;
    }
  }

  /// Both are false if the store does not tell.
  bool lacks(const std::string& pattern) { return answers(pattern, false); }
  bool holds(const std::string& pattern) { return answers(pattern, true); }

  bool answers(const std::string& pattern, bool expected) {
    const auto answer = try_query(fmt::format("ASK {{ {} }}", pattern), runtime::Form::Boolean);
    return answer && std::get<bool>(*answer) == expected;
  }

  const std::vector<std::string>& sample(bool of_classes) {
    const auto [entry, is_new] = samples_.try_emplace(of_classes);
    std::vector<std::string>& names = entry->second;
    if (!is_new) return names;
    const auto answer = try_query(
        fmt::format("SELECT DISTINCT ?name {{ {{ SELECT ?name {{ {} }} LIMIT {} }} }} LIMIT {}",
                    in_graphs_read(pattern(of_classes, "?name")),
                    store_.traits().is_shared ? kSampleOfServer : kSampleOfEmbedded,
                    kMostCandidates),
        runtime::Form::Rows);
    if (!answer) return names;
    const auto rows = runtime::with_columns(std::get<runtime::Solutions>(*answer).rows, {"name"});
    for (std::size_t number = 0; number < rows->size(); ++number) {
      const runtime::Cell cell = rows->read(number)[0];
      if (cell.kind == runtime::Cell::Kind::Iri) names.emplace_back(cell.text);
    }
    std::ranges::sort(names);
    return names;
  }

  /// A sample of a large store has few of its words, so the likeliest are asked for first.
  std::optional<std::string> nearest(const Word& word) {
    for (const std::string& guess : respellings(word.name.text)) {
      if (holds(in_graphs_read(pattern(word.is_class, spelt(guess))))) return guess;
    }
    return nearest_iri(word.name.text, sample(word.is_class));
  }

  [[nodiscard]] std::string shown(const Term& term) const {
    return runtime::printable(emit::Printer({vocabulary_.prefixes}).print(term));
  }

  Diagnostic describe(const Word& word) {
    const std::string subject =
        fmt::format("the {} `{}`", word.is_class ? "class" : "predicate", shown(word.name));
    if (!vocabulary_.reads_named_graphs && holds(in_named_graphs(pattern(word)))) {
      return {Fault::LikelyMistake, word.name.span, subject + " is not in the default graph",
              "a named graph has it, which `GRAPH`, `FROM` or `--default-graph` reads"};
    }
    const std::optional<std::string> meant = nearest(word);
    return {Fault::LikelyMistake, word.name.span, subject + " is not in the data",
            meant ? fmt::format("did you mean `{}`?", shown(iri(*meant))) : ""};
  }

  /// A pattern matches terms, so `5` misses `"5"^^xsd:int`, unless the store goes by value.
  std::optional<Diagnostic> other_spelling(const Vocabulary::Objects& objects) {
    const std::string start = "?s " + spelt(objects.predicate.text);
    std::vector<std::string> literals;
    std::vector<std::string> branches;
    for (const Term& literal : objects.literals) {
      literals.push_back(runtime::turtle_term(cell_of(literal)));
      branches.push_back(fmt::format("{{ {} {} }}", start, literals.back()));
    }
    if (!lacks(in_graphs_read(fmt::format("{}", fmt::join(branches, " UNION ")))))
      return std::nullopt;
    const auto answer =
        try_query(fmt::format("SELECT ?o {{ {} FILTER(?o IN ({})) }} LIMIT 1",
                              in_graphs_read(start + " ?o"), fmt::join(literals, ", ")),
                  runtime::Form::Rows);
    if (!answer || emptiness_of(*answer) != Emptiness::None) return std::nullopt;
    const runtime::Cell found = std::get<runtime::Solutions>(*answer).rows->read(0)[0];
    const Term equal{Term::Kind::Literal, std::string(found.text), std::string(found.datatype)};
    return Diagnostic{
        Fault::LikelyMistake, objects.predicate.span,
        fmt::format("the data's `{}` equals a value that is looked for, but is another term",
                    shown(equal)),
        "a pattern needs the same spelling and datatype; `FILTER(?a = ?b)` compares values"};
  }

  const Vocabulary& vocabulary_;
  runtime::Store& store_;
  std::string default_graph_;
  runtime::Watchdog watchdog_;
  std::map<bool, std::vector<std::string>> samples_;
};

}  // namespace

Emptiness emptiness_of(const runtime::Answer& answer) {
  return match(
      answer, [](bool holds) { return holds ? Emptiness::None : Emptiness::False; },
      [](const auto& given) {
        return given.rows->size() > 0 ? Emptiness::None : Emptiness::Empty;
      });
}

std::vector<Diagnostic> find_absent_terms(const Vocabulary& vocabulary, Emptiness emptiness,
                                          runtime::Store& store, const std::string& default_graph,
                                          const runtime::Watchdog& watchdog) {
  return AbsenceFinder(vocabulary, store, default_graph, watchdog).find(emptiness);
}

}  // namespace sparqal::api
