#include "compiler/parse/parse.hpp"

#include "compiler/parse/syntax_errors.hpp"
#include "compiler/parse/tokens.hpp"
#include "compiler/parse/tree/builder.hpp"

namespace sparqal {
namespace {

/// A parser with all that it reads from. Its parse trees live as long as it does.
class Reader {
 public:
  explicit Reader(const Source& source)
      : characters_(source.text()),
        lexer_(source.text(), &characters_),
        tokens_(&lexer_),
        parser_(&tokens_) {
    lexer_.tell_keywords(parser_.getVocabulary());
    parser_.removeErrorListeners();
    parser_.setErrorHandler(parsing::stop_at_first_error(source.text()));
    // The grammar needs no context to choose between alternatives.
    parser_.getInterpreter<antlr4::atn::ParserATNSimulator>()->setPredictionMode(
        antlr4::atn::PredictionMode::SLL);
  }

  parsing::Parser& parser() { return parser_; }

 private:
  parsing::Utf8Stream characters_;
  parsing::KeywordLexer lexer_;
  antlr4::CommonTokenStream tokens_;
  parsing::Parser parser_;
};

}  // namespace

Procedure parse(const Source& source, const Prologue& known, Ending ending) {
  Reader reader(source);
  return parsing::Builder(source.text(), known).build(reader.parser().source(), ending);
}

Term parse_term(const Source& source, const Prologue& known) {
  Reader reader(source);
  return parsing::Builder(source.text(), known).build(reader.parser().loneTerm());
}

Prefixes parse_prefixes(const Source& source) {
  Reader reader(source);
  return parsing::Builder(source.text(), {}).build(reader.parser().declarations());
}

}  // namespace sparqal
