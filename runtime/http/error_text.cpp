#include "runtime/http/error_text.hpp"

#include <simdjson.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <map>

namespace sparqal::runtime {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;
constexpr std::size_t kLongestCause = 300;

bool continues_character(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80; }

std::string_view without_leading_space(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
}

std::string as_one_line(std::string_view text) {
  std::string line;
  for (const char c : text) {
    if (line.size() >= kLongestCause && !continues_character(c)) return line + "...";
    const bool is_gap = static_cast<unsigned char>(c) <= ' ' || c == '\x7F';
    if (!is_gap || (!line.empty() && line.back() != ' ')) line += is_gap ? ' ' : c;
  }
  return line.erase(line.find_last_not_of(' ') + 1);
}

/// What a browser would show, with a line for each block.
std::string text_of_page(std::string_view page) {
  static const std::map<std::string_view, char> kEntities{
      {"&lt;", '<'},   {"&gt;", '>'},  {"&amp;", '&'},   {"&quot;", '"'},
      {"&#39;", '\''}, {"&#47;", '/'}, {"&apos;", '\''}, {"&nbsp;", ' '}};
  const std::string lower = in_lower_case(page);
  const std::string_view markup = lower;
  std::string text;
  for (std::size_t at = 0; at < page.size(); ++at) {
    if (page[at] == '<') {
      const std::string name(markup.substr(at + 1, markup.find_first_of(" \t\r\n>", at) - at - 1));
      if (name == "head" || name == "style" || name == "script") at = markup.find("</" + name, at);
      at = std::min(markup.find('>', at), page.size());
      text += name == "pre" || name == "/pre" || name == "p" || name == "br" ? '\n' : ' ';
    } else if (const auto entity =
                   kEntities.find(page.substr(at, page.substr(at, 6).find(';') + 1));
               entity != kEntities.end()) {
      text += entity->second;
      at += entity->first.size() - 1;
    } else {
      text += page[at];
    }
  }
  return text;
}

/// "TimeoutException" if the text starts with `java.util.concurrent.TimeoutException`, or empty.
std::string_view exception_at(std::string_view text) {
  const std::string_view name = text.substr(0, text.find_first_of(": \t\r\n"));
  const std::size_t dot = name.rfind('.');
  const bool is_one = name.ends_with("Exception") || name.ends_with("Error");
  return is_one && dot != kNowhere ? name.substr(dot + 1) : "";
}

/// `a.Outer: b.Inner: what` becomes `Inner: what`.
std::string_view unwrapped(std::string_view text) {
  const std::string_view name = exception_at(text);
  const auto start = static_cast<std::size_t>(name.data() - text.data());
  const std::string_view rest = text.substr(start + name.size());
  const bool wraps = rest.starts_with(": ") && !exception_at(rest.substr(2)).empty();
  return wraps ? unwrapped(rest.substr(2)) : text.substr(start);
}

bool is_stack_frame(std::string_view line) {
  const std::string_view code = without_leading_space(line);
  if (code.size() == line.size()) return false;
  return code.starts_with("at ") || code.starts_with("... ") || code.find(".java:") != kNowhere;
}

/// An echo that follows the message takes its paragraph along, which introduces it.
std::string without_echo(std::string_view text, std::string_view request) {
  constexpr std::size_t kEnoughToTell = 32;
  const std::size_t start = text.find(request.substr(0, kEnoughToTell));
  if (start == kNowhere) return std::string(text);
  const std::string_view echo = text.substr(start);
  const std::string_view after(std::ranges::mismatch(echo, request).in1, echo.end());
  const std::size_t paragraph = text.rfind("\n\n", start);
  return std::string(text.substr(0, std::min(paragraph, start))).append(" ").append(after);
}

std::string message_in_json(std::string_view body) {
  for (const char* name : {"detailedMessage", "exception", "message", "detail", "error"}) {
    const std::string message = json_member(body, name);
    if (message.empty()) continue;
    std::string code = json_member(body, "code");
    return code.append(code.empty() ? "" : ": ").append(message);
  }
  return "";
}

}  // namespace

std::string cause_in(std::string_view body, std::string_view request) {
  std::string text = message_in_json(body);
  if (text.empty()) text = without_leading_space(body).starts_with('<') ? text_of_page(body) : body;
  const std::string root = root_cause_in(text);
  return root.empty() ? as_one_line(without_echo(text, request)) : root;
}

std::string root_cause_in(std::string_view text) {
  constexpr std::string_view kCausedBy = "Caused by: ";
  std::string_view cause;
  std::size_t exception = kNowhere;  // Where the last one starts, until its frames do.
  for (std::size_t at = 0, end = 0; at < text.size(); at = end + 1) {
    end = std::min(text.find('\n', at), text.size());
    const std::string_view line = text.substr(at, end - at);
    const std::size_t name = line.starts_with(kCausedBy) ? kCausedBy.size() : 0;
    if (!exception_at(line.substr(name)).empty()) {
      exception = at + name;
    } else if (exception != kNowhere && is_stack_frame(line)) {
      cause = unwrapped(text.substr(exception, at - exception));
      exception = kNowhere;
    }
  }
  return as_one_line(cause);
}

std::string last_words_of(std::string_view text) {
  text.remove_prefix(text.size() - std::min(text.size(), kLongestCause));
  return as_one_line({std::ranges::find_if_not(text, continues_character), text.end()});
}

bool tells_of_time_out(std::string_view cause) {
  static constexpr std::array kPhrases{"timeout",    "time-out",  "time out", "timed out",
                                       "time limit", "timelimit", "deadline", "took too long"};
  const std::string text = in_lower_case(cause);
  return std::ranges::any_of(kPhrases,
                             [&](const char* phrase) { return text.find(phrase) != kNowhere; });
}

std::string json_member(std::string_view text, std::string_view name) {
  simdjson::dom::parser parser;
  std::string_view value;
  if (parser.parse(text.data(), text.size())[name].get(value) != simdjson::SUCCESS) return "";
  return std::string(value);
}

std::string in_lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return lower;
}

}  // namespace sparqal::runtime
