#include "api/run/vocabulary.hpp"

#include <array>

#include "api/run/data_patterns.hpp"
#include "compiler/parse/parse.hpp"
#include "compiler/syntax/names.hpp"

namespace sparqal::api {
namespace {

/// Such as those for searching text, which no triple has.
bool is_magic(const std::string& iri) {
  static constexpr std::array kNamespaces{"bif:",
                                          "http://jena.apache.org/",
                                          "http://jena.hpl.hp.com/",
                                          "http://www.bigdata.com/",
                                          "http://www.openlinksw.com/schemas/bif#",
                                          "http://www.openrdf.org/"};
  return std::ranges::any_of(kNamespaces,
                             [&](const char* start) { return iri.starts_with(start); });
}

/// From the source as written, since `expand` may turn templates into columns.
Names constructed_iris(const Procedure& expanded, const Source& source) {
  Names iris;
  const auto note = [&](const auto& statement) {
    each<Term>(statement.query.constructed, [&](const Term& term) { iris.insert(term.text); });
  };
  const Procedure written = parse(source, expanded.prologue);
  each<Assign>(written.body, note);
  each<Recursion>(written.body, note);
  return iris;
}

bool is_typed(const Term& term) {
  return term.is(Term::Kind::Literal) && term.qualifier.starts_with(kXsd) &&
         term.qualifier != xsd("string");
}

/// The first typed literals of each column of `VALUES`, by its name.
std::map<std::string, std::vector<Term>> typed_cells(const Block& body) {
  constexpr std::size_t kMostCells = 10;
  std::map<std::string, std::vector<Term>> cells;
  each<Values>(body, [&](const Values& values) {
    for (std::size_t i = 0; i < values.variables.size(); ++i) {
      std::vector<Term>& column = cells[values.variables[i].text];
      for (const Values::Row& row : values.rows) {
        if (column.size() == kMostCells) break;
        if (const std::optional<Term>& cell = row[i]; cell && is_typed(*cell))
          column.push_back(*cell);
      }
    }
  });
  return cells;
}

class WordFinder {
 public:
  WordFinder(const Procedure& procedure, const Source& source)
      : left_out_(constructed_iris(procedure, source)), cells_(typed_cells(procedure.body)) {
    found.prefixes = procedure.prologue.prefixes;
    each_query(procedure.body, [&](const Query& query) { add_data_patterns(query, patterns_); });
    found.reads_default_graph = has(patterns_, false, &DataPattern::is_named);
    found.reads_named_graphs = has(patterns_, true, &DataPattern::is_named);
    walk<Element>(procedure.body, [&](const Element& element) {
      if (const Triple* triple = as<Triple>(element)) look_at(*triple);
      return !is<Service>(element);
    });
    std::ranges::stable_sort(found.words, {},
                             [](const Vocabulary::Word& word) { return word.name.span.offset; });
  }

  Vocabulary found;

 private:
  void look_at(const Triple& triple) {
    const auto is_type = [](const Path& path) { return path.step.text == rdf("type"); };
    const bool names_class = is_type(triple.path) && triple.object.is(Term::Kind::Iri);
    if (names_class) return add(triple.object, true);
    if (triple.path.is_step()) add_objects(triple.path.step, triple.object);
    walk<Path>(triple.path, [&](const Path& path) {
      if (path.is_step()) add(path.step, false);
      return path.kind != Path::Kind::Negated;
    });
    // `a/rdfs:subClassOf* :Tree`
    if (triple.path.kind == Path::Kind::Sequence && is_type(triple.path.parts.front()))
      add(triple.object, true);
  }

  void add_objects(const Term& predicate, const Term& object) {
    if (!is_expected(predicate, false)) return;
    if (is_typed(object)) found.objects.push_back({predicate, {object}});
    else if (object.is_variable() && !cells_[object.text].empty())
      found.objects.push_back({predicate, cells_[object.text]});
  }

  void add(const Term& name, bool is_class) {
    if (is_expected(name, is_class) && left_out_.insert(name.text).second)
      found.words.push_back({name, is_class});
  }

  [[nodiscard]] bool is_expected(const Term& name, bool is_class) const {
    const Provenance* in = name.span.provenance;
    const bool is_written = name.span.length > 0 && (in == nullptr || !in->is_standard);
    const auto may_match = [&](const DataPattern& pattern) {
      return is_class || pattern.predicate.empty() || pattern.predicate == name.text;
    };
    return name.is(Term::Kind::Iri) && is_written && !is_magic(name.text) &&
           std::ranges::any_of(patterns_, may_match);
  }

  Names left_out_;
  std::map<std::string, std::vector<Term>> cells_;
  DataPatterns patterns_;
};

}  // namespace

Vocabulary vocabulary_of(const Procedure& procedure, const Source& source) {
  try {
    return WordFinder(procedure, source).found;
  } catch (const SourceError&) {
    // It is parsed with only the prefixes that the procedure has kept. Its run has succeeded.
    return {};
  }
}

}  // namespace sparqal::api
