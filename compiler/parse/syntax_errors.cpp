#include "compiler/parse/syntax_errors.hpp"

#include <fmt/format.h>
#include <utf8.h>

#include <algorithm>
#include <optional>

#include "compiler/diagnostic.hpp"
#include "compiler/parse/habits.hpp"
#include "compiler/parse/tokens.hpp"

namespace sparqal::parsing {
namespace {

constexpr std::size_t kMostNamedTokens = 3;

/// A character that starts no token.
[[noreturn]] void refuse_stray(std::string_view text, Span span) {
  const std::string_view character = text.substr(span.offset, span.length);
  const auto code = static_cast<std::uint32_t>(utf8::unchecked::peek_next(character.data()));
  const auto refuse = [&](const std::string& message, const std::string& hint) {
    return SourceError(Fault::StrayCharacter, span, message, hint);
  };
  if ((code >= 0x2018 && code <= 0x201F) || code == 0xAB || code == 0xBB) {
    throw refuse(fmt::format("`{}` is a curly quote, as in text pasted from a PDF", character),
                 "type a straight quote, `\"` or `'`");
  }
  if ((code >= 0x2010 && code <= 0x2015) || code == 0x2212) {
    throw refuse(fmt::format("`{}` is a typographic dash, not a minus", character), "type `-`");
  }
  if (code == 0xA0 || code == 0x202F || (code >= 0x2000 && code <= 0x200B)) {
    throw refuse(fmt::format("U+{:04X} is a non-breaking or typographic space", code),
                 "type a plain space");
  }
  if (code == '"' || code == '\'') {
    throw refuse("this string is not closed on its line",
                 "close it, or use three quotes for a string of several lines");
  }
  throw refuse(code < ' ' ? fmt::format("stray control character U+{:04X}", code)
                          : fmt::format("stray character `{}`", character),
               "");
}

/// What the parser would have taken, in the words of the language.
class Expectation {
 public:
  explicit Expectation(antlr4::Parser& parser)
      : vocabulary_(parser.getVocabulary()), types_(parser.getExpectedTokens().toList()) {}

  [[nodiscard]] bool takes(std::size_t type) const {
    return std::ranges::count(types_, static_cast<ssize_t>(type)) > 0;
  }

  [[nodiscard]] bool takes(std::string_view symbol) const {
    return std::ranges::any_of(types_, [&](ssize_t type) { return name(type) == symbol; });
  }

  [[nodiscard]] std::vector<std::string> keywords() const {
    std::vector<std::string> words;
    for (const ssize_t type : types_) {
      std::string word = keyword_of(vocabulary_, static_cast<std::size_t>(type));
      if (word.size() > 1) words.push_back(std::move(word));
    }
    return words;
  }

  [[nodiscard]] std::string describe() const {
    if (takes(Parser::K_LET) && takes(Parser::K_UNDEF)) return "a name";
    if (takes(Parser::K_RETURN)) return "`LET`, `DO`, `RETURN` or a query";
    if (takes(Parser::K_LET)) return "`LET`, `DO`, `IF` or `)`";
    if (takes("`←`")) return "`←` after the name of a graph";
    if (takes(Parser::K_TIMES)) return "`TIMES`, `FIXPOINT`, `EMPTY` or an `ASK` query";
    if (takes(Parser::K_FILTER)) return "a pattern or `}`";
    if (takes(Parser::K_UNDEF)) return "a value or `UNDEF`";
    if (takes(Parser::K_A)) return "a predicate";
    if (takes("`!`") || takes(Parser::K_EXISTS)) return "an expression";
    if (takes(Parser::BLANK_LABEL)) return "a term or a variable";
    if (takes(Parser::K_SELECT)) return "a query";
    if (takes(Parser::PREFIXED_NAME) && takes(Parser::IRI_REF)) return "an IRI";
    if (types_.size() > kMostNamedTokens) return "";
    std::vector<std::string> names;
    for (const ssize_t type : types_) names.push_back(name(type));
    return fmt::format("{}", fmt::join(names, " or "));
  }

 private:
  [[nodiscard]] std::string name(ssize_t signed_type) const {
    const auto type = static_cast<std::size_t>(signed_type);
    switch (type) {
      case antlr4::Token::EOF: return "the end of the source";
      case Parser::IRI_REF: return "an IRI in `<...>`";
      case Parser::PREFIXED_NAME: return "a prefix";
      case Parser::VARIABLE: return "a variable";
      case Parser::INTEGER: return "a whole number";
      case Parser::STRING: return "a string";
      default: break;
    }
    const std::string literal(vocabulary_.getLiteralName(type));
    return fmt::format("`{}`", literal.empty() ? keyword_of(vocabulary_, type)
                                               : literal.substr(1, literal.size() - 2));
  }

  const antlr4::dfa::Vocabulary& vocabulary_;
  std::vector<ssize_t> types_;
};

class FirstErrorStops : public antlr4::DefaultErrorStrategy {
 public:
  explicit FirstErrorStops(std::string_view text) : text_(text) {}

  void reportError(antlr4::Parser* parser, const antlr4::RecognitionException& /*error*/) override {
    refuse(*parser);
  }
  antlr4::Token* recoverInline(antlr4::Parser* parser) override { refuse(*parser); }
  void sync(antlr4::Parser* /*parser*/) override {}

 private:
  [[noreturn]] void refuse(antlr4::Parser& parser) const {
    const antlr4::Token* token = parser.getCurrentToken();
    if (token->getType() == Parser::STRAY) refuse_stray(text_, span_of(token));
    refuse_foreign_habit(*parser.getTokenStream());

    const Expectation expected(parser);
    const bool at_end = token->getType() == antlr4::Token::EOF;
    const std::string seen(slice_characters(token->getText(), 0, 40));
    const std::string found =
        at_end ? "the end of the source" : fmt::format("`{}`", seen.substr(0, seen.find('\n')));
    const std::string wanted =
        may_end_early(parser, expected) ? "a statement or a query" : expected.describe();
    // The end is shown where the text stops, not on the empty line after it.
    const antlr4::Token* previous = parser.getTokenStream()->LT(-1);
    const Span span =
        at_end && previous != nullptr ? Span{previous->getStopIndex() + 1, 0} : span_of(token);
    throw SourceError(Fault::UnexpectedToken, span,
                      wanted.empty() ? fmt::format("did not expect {} here", found)
                                     : fmt::format("expected {}, but found {}", wanted, found),
                      hint(parser, expected));
  }

  /// Where no statement starts, the grammar is left with only the end of the source.
  static bool may_end_early(antlr4::Parser& parser, const Expectation& expected) {
    auto* source = dynamic_cast<Parser::SourceContext*>(parser.getContext());
    return source != nullptr && expected.takes(antlr4::Token::EOF) && source->ending() == nullptr &&
           source->shortcut() == nullptr;
  }

  static std::string hint(antlr4::Parser& parser, const Expectation& expected) {
    const antlr4::Token* token = parser.getCurrentToken();
    const std::string text = token->getText();
    if (token->getType() == Parser::WORD) return hint_for_word(parser, text);
    if (text == "<") return "an IRI ends with `>`, and has no spaces";
    if (may_end_early(parser, expected)) return "";
    if (expected.takes(antlr4::Token::EOF) && !expected.takes(Parser::K_RETURN))
      return "nothing may follow `RETURN` or the final query";
    if (expected.takes("`}`")) {
      if (token->getType() == Parser::VARIABLE || token->getType() == Parser::PREFIXED_NAME) {
        return "is a `.` missing before it?";
      }
    }
    return unclosed_bracket(parser);
  }

  static std::string hint_for_word(antlr4::Parser& parser, const std::string& word) {
    std::vector<std::string> keywords = Expectation(parser).keywords();
    const antlr4::dfa::Vocabulary& vocabulary = parser.getVocabulary();
    for (std::size_t type = 1; type <= vocabulary.getMaxTokenType(); ++type) {
      if (keyword_of(vocabulary, type).size() > 2) keywords.push_back(keyword_of(vocabulary, type));
    }
    return did_you_mean(word, keywords,
                        fmt::format("a variable is written `?{0}`, and an IRI `:{0}`", word));
  }

  static std::string unclosed_bracket(antlr4::Parser& parser) {
    std::vector<const antlr4::Token*> open;
    for (std::size_t i = 0; i < parser.getCurrentToken()->getTokenIndex(); ++i) {
      const antlr4::Token* token = parser.getTokenStream()->get(i);
      const std::string text = token->getText();
      if (text == "(" || text == "{" || text == "[") open.push_back(token);
      if ((text == ")" || text == "}" || text == "]") && !open.empty()) open.pop_back();
    }
    if (open.empty()) return "";
    return fmt::format("the `{}` on line {} is still open here", open.back()->getText(),
                       open.back()->getLine());
  }

  std::string_view text_;
};

}  // namespace

std::shared_ptr<antlr4::ANTLRErrorStrategy> stop_at_first_error(std::string_view text) {
  return std::make_shared<FirstErrorStops>(text);
}

}  // namespace sparqal::parsing
