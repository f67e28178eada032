#include "compiler/parse/habits.hpp"

#include <fmt/core.h>

#include <cctype>

#include "compiler/diagnostic.hpp"
#include "compiler/syntax/names.hpp"

namespace sparqal::parsing {
namespace {

/// The tokens around the one that the parser has stopped at, which is number 0.
class Surroundings {
 public:
  explicit Surroundings(antlr4::TokenStream& tokens) : tokens_(tokens) {}

  /// In capitals. Empty outside the source.
  [[nodiscard]] std::string text(int number) const {
    const antlr4::Token* found = token(number);
    if (found == nullptr || found->getType() == antlr4::Token::EOF) return "";
    std::string text = found->getText();
    std::ranges::transform(text, text.begin(), [](unsigned char c) { return std::toupper(c); });
    return text;
  }

  [[nodiscard]] bool is(int number, const Names& texts) const {
    return texts.contains(text(number));
  }

  [[nodiscard]] bool is(int number, std::size_t type) const {
    return token(number) != nullptr && token(number)->getType() == type;
  }

  /// The number of the `(` that is open before this token, unless a `{` or `}` is nearer.
  [[nodiscard]] std::optional<int> open_bracket(int number) const {
    for (int depth = 0; !is(--number, {"", "{", "}"});) {
      if (text(number) == ")") ++depth;
      if (text(number) == "(" && depth-- == 0) return number;
    }
    return std::nullopt;
  }

  /// Whether any `(` is open where the parser has stopped.
  [[nodiscard]] bool is_in_brackets() const {
    int depth = 0;
    for (int number = -1; token(number) != nullptr; --number) {
      if (text(number) == "(") ++depth;
      if (text(number) == ")") --depth;
    }
    return depth > 0;
  }

  /// Whether the token stands between `SELECT` and its pattern, outside any brackets.
  [[nodiscard]] bool is_selected(int number) const {
    while (text(--number) != "SELECT") {
      if (text(number) == ")") number = open_bracket(number).value_or(number);
      else if (!is(number, Parser::VARIABLE) && !is(number, {"DISTINCT", "REDUCED"})) return false;
    }
    return true;
  }

  [[noreturn]] void refuse(int first, int last, const std::string& message,
                           const std::string& hint) const {
    const std::size_t start = token(first)->getStartIndex();
    throw SourceError(Fault::UnexpectedToken, {start, token(last)->getStopIndex() + 1 - start},
                      message, hint);
  }

 private:
  [[nodiscard]] const antlr4::Token* token(int number) const {
    return tokens_.LT(number < 0 ? number : number + 1);
  }

  antlr4::TokenStream& tokens_;
};

void refuse_update(const Surroundings& at) {
  const auto refuse = [&](int number) {
    at.refuse(number, number,
              fmt::format("`{}` is SPARQL Update, and a source only has queries", at.text(number)),
              "build triples with `CONSTRUCT`, and keep them with `--into GRAPH` or `-o FILE`; "
              "`--data FILE` loads a file, and any other update goes to the store itself");
  };
  const auto is_iri = [&](int number) {
    return at.is(number, Parser::IRI_REF) || at.is(number, Parser::PREFIXED_NAME);
  };
  const Names targets{"SILENT", "GRAPH", "DEFAULT", "NAMED", "ALL"};
  if (at.is(0, {"INSERT", "DELETE"}) && at.is(1, {"{", "DATA", "WHERE", "INTO", "FROM"})) refuse(0);
  const bool starts_statement = at.is(-1, {"", ";", ")"}) || at.text(-3) == "PREFIX";
  if (at.is(0, {"LOAD", "CLEAR", "CREATE", "COPY", "MOVE", "ADD"}) && starts_statement &&
      (at.is(1, targets) || at.is(1, Parser::IRI_REF)))
    refuse(0);
  if (at.text(-1) == "DROP" && at.is(0, targets)) refuse(-1);
  // The parser stops at `WITH`, or after it.
  for (const int with : {0, -1}) {
    if (at.text(with) == "WITH" && is_iri(with + 1) && at.is(with + 2, {"INSERT", "DELETE"}))
      refuse(with + 2);
  }
}

void refuse_turtle(const Surroundings& at) {
  const char* prefix =
      "write `PREFIX name: <iri>`, with no `@` before it and no `.` after it; a file of data goes "
      "after `--data`";
  const char* base = "write `BASE <iri>`, with no `@` before it and no `.` after it";
  if (at.text(0) == "@PREFIX") at.refuse(0, 0, "`@prefix` is Turtle, not SPARQL", prefix);
  if (at.text(0) == "<" && at.text(1).starts_with('<')) {
    at.refuse(0, 0, "a source cannot write a triple term of RDF 1.2",
              "match it with a variable, as in `?note rdf:reifies ?claim`");
  }
  if (at.text(0) == "@BASE") at.refuse(0, 0, "`@base` is Turtle, not SPARQL", base);
  if (at.is(0, {".", ";"}) && (at.text(-3) == "PREFIX" || at.text(-2) == "BASE") &&
      at.is(-1, Parser::IRI_REF))
    at.refuse(0, 0, fmt::format("a declaration does not end with `{}`", at.text(0)), "remove it");
}

void refuse_unnamed_column(const Surroundings& at) {
  const auto refuse = [&](int call, int place) {
    const std::string shown = at.is(call, Parser::WORD) ? at.text(call) + "(...)" : "...";
    at.refuse(
        place, place, "a computed column needs `AS` and a name, with brackets around the whole",
        fmt::format("write `({} AS ?{})`", shown, at.text(call) == "COUNT" ? "count" : "name"));
  };
  const bool is_call = (at.is(0, Parser::WORD) || at.is(0, Parser::PREFIXED_NAME));
  if (((is_call && at.text(1) == "(") || at.text(0) == "AS") && at.is_selected(0)) refuse(0, 0);
  // `(COUNT(?x))` or `(COUNT(?x) ?n)`
  const std::optional<int> open = at.open_bracket(0);
  const bool ends_column = at.text(0) == ")" || (at.is(0, Parser::VARIABLE) && at.text(1) == ")");
  const bool follows_value = at.text(-1) == ")" || at.is(-1, Parser::VARIABLE) ||
                             at.is(-1, Parser::INTEGER) || at.is(-1, Parser::FRACTIONAL);
  if (open && at.is_selected(*open) && ends_column && follows_value && at.text(-2) != "AS")
    refuse(*open + 1, 0);
}

void refuse_operator(const Surroundings& at) {
  const auto refuse = [&](int first, const std::string& seen, const char* meant) {
    at.refuse(first, 0, fmt::format("`{}` is no operator of SPARQL", seen),
              fmt::format("write `{}`", meant));
  };
  if (at.text(0) == "=" && at.text(-1) == "=") refuse(-1, "==", "=");
  if (at.text(0) == "=" && at.text(-1) == "!=") refuse(-1, "!==", "!=");
  if (at.text(0) == "<>" && at.open_bracket(0)) refuse(0, "<>", "!=");
}

void refuse_sql(const Surroundings& at) {
  static const std::map<std::string, const char*> kInExpressions{
      {"AND", "write `&&`"},
      {"OR", "write `||`"},
      {"BETWEEN", "write `?x >= 1 && ?x <= 9`"},
      {"LIKE", "use `CONTAINS`, `STRSTARTS` or `REGEX`"},
      {"IS", "`BOUND(?x)` tells whether a variable has a value"}};
  const auto refuse = [&](const char* hint) {
    at.refuse(0, 0, fmt::format("`{}` here is SQL, not SPARQL", at.text(0)), hint);
  };
  const auto word = kInExpressions.find(at.text(0));
  if (word != kInExpressions.end() && at.open_bracket(0)) refuse(word->second);
  int key = 0;
  while (at.is(key - 1, Parser::VARIABLE)) --key;
  const bool follows_key = key < 0 && at.text(key - 1) == "BY";
  if (at.text(0) == "," && (follows_key || at.is_selected(0)))
    refuse("part the items by spaces alone");
  if (at.is(-1, {"ASC", "DESC"}) && at.is(-2, Parser::VARIABLE) && at.text(0) != "(")
    at.refuse(-1, -1, "the direction comes before its key", "write `DESC(?x)`");
  if (at.text(0) == "TOP" && at.is_selected(0)) refuse("end the query with `LIMIT`");
  if (at.text(0) == "-" && at.text(1) == "-") refuse("a comment starts with `#`");
}

void refuse_statement(const Surroundings& at) {
  const auto refuse = [&](const char* message, const char* hint) {
    at.refuse(0, 0, message, hint);
  };
  if (at.text(0) == "RETURN" && at.is(-1, {"(", ";", ")"}) && at.is_in_brackets()) {
    refuse("`RETURN` cannot stand here",
           "assign the rows to a variable, and return that after the `IF` or the loop");
  }
  if (at.text(0) == "CALL" && at.text(2) == "(")
    refuse("the rows of a call go to a variable", "write `LET x = CALL ...;`, and read `x`");
  if (at.text(-1) == "CALL" && at.text(1) == "(" && at.is(-2, {"RETURN", "(", ","}))
    refuse("the rows of a call go to a variable", "write `LET x = CALL ...;`, and read `x`");
  if (at.text(0) == "WITH" && at.text(1) == "RECURSIVE" && at.is_in_brackets())
    refuse("`WITH RECURSIVE` stands only at the top of a source", "repeat with `DO ... UNTIL`");
  if (at.is(-1, {"QVALUES", "SELECT"}) && at.text(at.open_bracket(-1).value_or(0) - 2) == "CALL")
    at.refuse(-1, -1, "this is no argument",
              "a table is given as its name alone, or as `(SELECT ...)`");
  if (at.text(0) == "ELSE" && at.text(-1) == ";")
    refuse("the `IF` has ended before this `ELSE`", "remove the `;` before it");
  if (at.is(0, {"NOT", "!"}) && at.text(1) == "EMPTY")
    refuse("a condition has no `NOT`", "`ASK { QVALUES(x) }` holds if `x` has a row");
  if (at.is(0, {"AND", "&&", "||"}) && at.is(1, {"FIXPOINT", "TIMES", "EMPTY", "ASK"})) {
    refuse("only `OR` joins conditions",
           "`FIXPOINT(a, b)` waits for two variables, and one `ASK` can test for several things");
  }
}

}  // namespace

void refuse_foreign_habit(antlr4::TokenStream& tokens) {
  const Surroundings at(tokens);
  refuse_update(at);
  refuse_turtle(at);
  refuse_unnamed_column(at);
  refuse_operator(at);
  refuse_statement(at);
  refuse_sql(at);
}

}  // namespace sparqal::parsing
