#include "runtime/plan/lines.hpp"

#include <fmt/core.h>

#include <charconv>

namespace sparqal::runtime {
namespace {

constexpr std::string_view kMark = "#@";
constexpr std::string_view kAttached = "#@ |";
constexpr std::string_view kSpace = " \t";

[[noreturn]] void refuse_at(std::string location, const std::string& message,
                            const std::string& hint) {
  RunError error(RunError::Cause::Input, message, hint);
  error.location = std::move(location);
  throw RunError(error);
}

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(kSpace), text.size()));
  return text.substr(0, text.find_last_not_of(kSpace) + 1);
}

template <class Number>
bool parse_whole(std::string_view text, Number& number, int base = 10) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number, base);
  return error == std::errc() && end == text.data() + text.size();
}

std::string unescaped(std::string_view word) {
  std::string text;
  for (std::size_t at = 0; at < word.size(); ++at) {
    unsigned char byte = 0;
    const bool is_escape =
        word[at] == '%' && at + 2 < word.size() && parse_whole(word.substr(at + 1, 2), byte, 16);
    text += is_escape ? static_cast<char>(byte) : word[at];
    at += is_escape ? 2 : 0;
  }
  return text;
}

}  // namespace

Directive::Directive(std::string_view line, std::string location) : location_(std::move(location)) {
  for (line = trimmed(line.substr(kMark.size())); !line.empty(); line = trimmed(line)) {
    const bool is_quoted = line.starts_with('"');
    line.remove_prefix(is_quoted ? 1 : 0);
    const std::size_t end = line.find_first_of(is_quoted ? "\"" : kSpace);
    if (is_quoted && end == std::string_view::npos) refuse("a quote is not closed");
    words_.push_back(unescaped(line.substr(0, end)));
    line.remove_prefix(end == std::string_view::npos ? line.size() : end + 1);
  }
  if (words_.empty()) refuse("a directive has no name");
}

std::string Directive::word() {
  if (!has_more()) refuse(fmt::format("`{}` needs more words", name()));
  return words_[next_++];
}

std::uint64_t Directive::number() {
  const std::string text = word();
  std::uint64_t value = 0;
  if (!parse_whole(text, value)) refuse(fmt::format("`{}` is no whole number", text));
  return value;
}

Place Directive::place() {
  std::string text = word();
  Place place;
  if (const std::size_t mark = text.find('>'); mark != std::string::npos) {
    place.imported = text.substr(mark + 1);
    text.resize(mark);
  }
  const std::size_t colon = text.find(':');
  if (colon == std::string::npos ||
      !parse_whole(std::string_view(text).substr(0, colon), place.line) ||
      !parse_whole(std::string_view(text).substr(colon + 1), place.column)) {
    refuse(fmt::format("`{}` is not LINE:COLUMN", text));
  }
  return place;
}

std::string Directive::column() {
  const std::string text = word();
  if (!text.starts_with('?')) refuse(fmt::format("`{}` is no variable", text));
  return text.substr(1);
}

Columns Directive::columns() {
  Columns names;
  while (has_more()) names.push_back(column());
  return names;
}

void Directive::end() const {
  if (has_more()) refuse(fmt::format("did not expect `{}` after `{}`", words_[next_], name()));
}

void Directive::refuse(const std::string& message, const std::string& hint) const {
  refuse_at(location_, message, hint);
}

std::string Lines::peek() {
  for (; !rest_.empty() && !current().starts_with(kMark); advance()) {
    if (!current().empty() && !current().starts_with('#'))
      refuse("this text belongs to no `#@ update`");
  }
  if (rest_.empty()) refuse("the plan is cut short", "compile it again");
  return Directive(current(), location()).name();
}

Directive Lines::directive() {
  peek();
  Directive result(current(), location());
  advance();
  return result;
}

std::vector<std::string_view> Lines::plain() {
  std::vector<std::string_view> lines;
  for (; !rest_.empty() && !current().starts_with(kMark); advance()) {
    if (!current().empty() && !current().starts_with('#')) lines.push_back(current());
  }
  return lines;
}

QueryText Lines::attached() {
  QueryText text;
  while (current().starts_with(kAttached) || current().starts_with("#@ rows ")) {
    if (current().starts_with(kAttached)) {
      if (text.empty() || text.back().index() != 0) text.emplace_back();
      std::get<std::string>(text.back())
          .append(trimmed(current().substr(kAttached.size())))
          .append("\n");
      advance();
    } else {
      Directive rows = directive();
      text.emplace_back(Hole{rows.word(), rows.columns()});
    }
  }
  if (text.empty())
    refuse(rest_.empty() ? "the plan is cut short" : "expected SPARQL in `#@ |` lines");
  return text;
}

void Lines::expect_end() {
  if (!plain().empty() || !rest_.empty()) refuse("there is text after the end of the plan");
}

std::string_view Lines::current() const { return trimmed(rest_.substr(0, rest_.find('\n'))); }

std::string Lines::location() const { return fmt::format("{}:{}:1", name_, number_); }

void Lines::advance() {
  rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size() - 1) + 1);
  number_ += rest_.empty() ? 0 : 1;
}

void Lines::refuse(const std::string& message, const std::string& hint) const {
  refuse_at(location(), message, hint);
}

}  // namespace sparqal::runtime
