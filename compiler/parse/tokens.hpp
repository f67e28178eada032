// Characters to tokens.
#pragma once

#include <SparqalLexer.h>
#include <SparqalParser.h>

#include <memory>
#include <string>
#include <string_view>

#include "compiler/source.hpp"

namespace sparqal::parsing {

using Parser = grammar::SparqalParser;

/// How deep brackets may nest, and how many operators one arithmetic expression may chain.
inline constexpr std::size_t kMostNesting = 128;
inline constexpr std::size_t kMostOperators = 1000;

/// Valid UTF-8 for ANTLR to read in place, so that a token's indices are byte offsets.
class Utf8Stream : public antlr4::CharStream {
 public:
  explicit Utf8Stream(std::string_view text) : text_(text) {}

  void consume() override;
  size_t LA(ssize_t distance) override;
  ssize_t mark() override { return -1; }
  void release(ssize_t /*marker*/) override {}
  size_t index() override { return offset_; }
  void seek(size_t index) override { offset_ = index; }
  size_t size() override { return text_.size(); }
  [[nodiscard]] std::string getSourceName() const override { return ""; }
  std::string getText(const antlr4::misc::Interval& interval) override;
  [[nodiscard]] std::string toString() const override { return std::string(text_); }

 private:
  std::string_view text_;
  std::size_t offset_ = 0;
};

/// Gives keywords their token types, and bounds the nesting before anything recurses on it.
class KeywordLexer : public grammar::SparqalLexer {
 public:
  KeywordLexer(std::string_view text, antlr4::CharStream* input)
      : SparqalLexer(input), text_(text) {}

  std::unique_ptr<antlr4::Token> nextToken() override;
  void tell_keywords(const antlr4::dfa::Vocabulary& vocabulary);

 private:
  /// Extends the token to the next space: `WITH RECURSIVE http://example.org/t#1`.
  void take_bare_iri(antlr4::CommonToken& token);

  std::string_view text_;
  std::pair<std::size_t, std::size_t> last_types_;
  std::map<std::string, std::size_t> keywords_;
  std::size_t depth_ = 0;
};

Span span_of(const antlr4::Token* token);
Span span_of(const antlr4::ParserRuleContext* rule);
inline Span span_of(antlr4::tree::TerminalNode* node) { return span_of(node->getSymbol()); }

/// "SELECT" for the token type K_SELECT. Empty if the type is no keyword.
std::string keyword_of(const antlr4::dfa::Vocabulary& vocabulary, std::size_t type);

}  // namespace sparqal::parsing
