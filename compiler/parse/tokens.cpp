#include "compiler/parse/tokens.hpp"

#include <fmt/core.h>
#include <utf8.h>

#include <algorithm>
#include <cctype>

#include "compiler/diagnostic.hpp"

namespace sparqal::parsing {

void Utf8Stream::consume() {
  const char* next = text_.data() + offset_;
  utf8::unchecked::next(next);
  offset_ = static_cast<std::size_t>(next - text_.data());
}

// The lexer only ever looks at the next character.
size_t Utf8Stream::LA(ssize_t /*distance*/) {
  if (offset_ >= text_.size()) return antlr4::IntStream::EOF;
  return utf8::unchecked::peek_next(text_.data() + offset_);
}

std::string Utf8Stream::getText(const antlr4::misc::Interval& interval) {
  return std::string(text_.substr(static_cast<std::size_t>(interval.a), interval.length()));
}

void KeywordLexer::tell_keywords(const antlr4::dfa::Vocabulary& vocabulary) {
  for (std::size_t type = 1; type <= vocabulary.getMaxTokenType(); ++type) {
    if (std::string word = keyword_of(vocabulary, type); !word.empty()) keywords_[word] = type;
  }
}

std::unique_ptr<antlr4::Token> KeywordLexer::nextToken() {
  auto token = SparqalLexer::nextToken();
  const Span span = span_of(token.get());
  const std::string_view text = text_.substr(span.offset, span.length);
  if (std::exchange(last_types_, {last_types_.second, 0}) ==
          std::pair<size_t, size_t>(Parser::K_WITH, Parser::K_RECURSIVE) &&
      (token->getType() == WORD || token->getType() == PREFIXED_NAME)) {
    take_bare_iri(dynamic_cast<antlr4::CommonToken&>(*token));
  } else if (token->getType() == WORD) {
    std::string word(text);
    std::ranges::transform(word, word.begin(), [](unsigned char c) { return std::toupper(c); });
    const auto keyword = keywords_.find(word);
    // `a` is the one keyword that has a case.
    if (keyword != keywords_.end() && text != "A") {
      dynamic_cast<antlr4::WritableToken&>(*token).setType(keyword->second);
    }
  } else if (text == "(" || text == "{" || text == "[") {
    if (++depth_ > kMostNesting) {
      throw SourceError(Fault::TooLarge, span,
                        fmt::format("brackets nest more than {} deep", kMostNesting),
                        "split the query into several assignments");
    }
  } else if ((text == ")" || text == "}" || text == "]") && depth_ > 0) {
    --depth_;
  }
  last_types_.second = token->getType();
  return token;
}

void KeywordLexer::take_bare_iri(antlr4::CommonToken& token) {
  const std::size_t end =
      std::min(text_.find_first_of(" \t\r\n<>\"{}|^`", token.getStopIndex() + 1), text_.size());
  token.setType(PREFIXED_NAME);
  token.setStopIndex(end - 1);
  getInputStream()->seek(end);
}

Span span_of(const antlr4::Token* token) {
  return {token->getStartIndex(), token->getStopIndex() + 1 - token->getStartIndex()};
}

Span span_of(const antlr4::ParserRuleContext* rule) {
  const std::size_t start = rule->start->getStartIndex();
  return {start, rule->stop->getStopIndex() + 1 - start};
}

std::string keyword_of(const antlr4::dfa::Vocabulary& vocabulary, std::size_t type) {
  const std::string name(vocabulary.getSymbolicName(type));
  return name.starts_with("K_") ? name.substr(2) : "";
}

}  // namespace sparqal::parsing
