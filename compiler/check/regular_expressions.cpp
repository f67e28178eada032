#include "compiler/check/regular_expressions.hpp"

#include <fmt/core.h>
#include <utf8.h>

#include <cctype>
#include <cstdlib>

namespace sparqal {
namespace {

/// Reads a pattern up to its first fault.
class RegexReader {
 public:
  RegexReader(std::string_view pattern, bool ignores_space)
      : rest_(pattern), ignores_space_(ignores_space) {}

  /// Empty if there is none.
  std::string fault() && {
    while (!rest_.empty()) read_piece();
    if (open_groups_ > 0) fail("a `(` is not closed");
    return fault_;
  }

 private:
  /// What a quantifier would apply to.
  enum class Last { Nothing, Atom, Quantifier };
  /// An escape that stands for no one character.
  static constexpr std::uint32_t kSet = UINT32_MAX;

  void fail(std::string fault) {
    if (fault_.empty()) fault_ = std::move(fault);
    rest_ = {};
  }

  std::uint32_t next() {
    const char* after = rest_.data();
    const std::uint32_t code = utf8::unchecked::next(after);
    rest_.remove_prefix(static_cast<std::size_t>(after - rest_.data()));
    return code;
  }

  bool skip(std::string_view text) {
    const bool is_there = rest_.starts_with(text);
    if (is_there) rest_.remove_prefix(text.size());
    return is_there;
  }

  std::string_view skip_any(std::string_view characters) {
    const std::string_view taken = rest_.substr(0, rest_.find_first_not_of(characters));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  bool skip_past(std::string_view end) {
    rest_.remove_prefix(std::min(rest_.find(end), rest_.size()));
    return skip(end);
  }

  void read_piece() {
    if (ignores_space_ && !skip_any(" \t\r\n").empty()) return;
    const std::uint32_t code = next();
    const Last last = std::exchange(last_, Last::Atom);
    if (code == '*' || code == '+' || code == '?') {
      if (last != Last::Atom)
        return fail(fmt::format("a `{}` has nothing to repeat", static_cast<char>(code)));
      end_quantifier();
    } else if (code == '{') {
      read_counts();
    } else if (code == '(') {
      open_group();
    } else if (code == ')') {
      if (--open_groups_ < 0) fail("a `)` has no `(`");
    } else if (code == '|') {
      last_ = Last::Nothing;
    } else if (code == '[') {
      read_class();
    } else if (code == '\\') {
      read_escape();
    } else if (code == '#' && ignores_space_) {
      // To Java a comment starts here, and to XPath none does.
      rest_ = {};
      open_groups_ = 0;
    }
  }

  void end_quantifier() {
    if (!skip("?")) skip("+");
    last_ = Last::Quantifier;
  }

  void read_counts() {
    const char* digits = ignores_space_ ? "0123456789 " : "0123456789";
    const std::string least(skip_any(digits));
    const std::string most(skip(",") ? skip_any(digits) : "");
    if (least.empty() || !skip("}")) return fail("a `{` starts no count such as `{2,5}`");
    if (most.find_first_not_of(' ') != std::string::npos &&
        std::strtod(most.c_str(), nullptr) < std::strtod(least.c_str(), nullptr))
      return fail(fmt::format("the counts of `{{{},{}}}` are out of order", least, most));
    end_quantifier();
  }

  void open_group() {
    ++open_groups_;
    last_ = Last::Nothing;
    if (!skip("?") || skip("=") || skip("!") || skip(">") || skip("<=") || skip("<!")) return;
    if (skip("<")) {
      if (!skip_past(">")) fail("the name of a group is not closed");
      return;
    }
    if (skip_any("idmsuxU-").find('x') != std::string_view::npos) ignores_space_ = true;
    if (skip(")")) --open_groups_;
    else if (!skip(":")) fail("a `(?` starts no known kind of group");
  }

  /// Classes nest, as in `[a-z-[aeiou]]`. A `]` at the start of one is a member.
  void read_class() {
    int depth = 1;
    for (bool is_first = true; depth > 0;) {
      if (is_first) skip("^");
      if (rest_.empty()) return fail("a `[` is not closed");
      const bool may_close = !std::exchange(is_first, false);
      if (may_close && skip("]")) {
        --depth;
      } else if (skip("[")) {
        ++depth;
        is_first = true;
      } else {
        read_range();
      }
    }
  }

  void read_range() {
    const auto member = [&] { return skip("\\") ? read_escape() : next(); };
    const std::uint32_t first = member();
    if (first == kSet || rest_.size() < 2 || rest_[1] == ']' || rest_[1] == '[' || !skip("-"))
      return;
    if (member() < first && !ignores_space_) fail("a range in `[...]` is out of order");
  }

  std::uint32_t read_escape() {
    if (rest_.empty()) {
      fail("it ends with a backslash");
      return kSet;
    }
    const std::uint32_t code = next();
    if (code > 0x7F || std::isalnum(static_cast<int>(code)) == 0) return code;
    const auto is_one_of = [&](std::string_view letters) {
      return letters.find(static_cast<char>(code)) != std::string_view::npos;
    };
    if (is_one_of("gjlmoqyEFJKLMOTUY")) {
      fail(fmt::format("`\\{}` is no escape", static_cast<char>(code)));
    } else if (code == 'Q') {
      skip_past("\\E");
    } else if (is_one_of("pPxNb") && skip("{")) {
      if (!skip_past("}")) fail("a `{` is not closed");
    } else if (is_one_of("0ux")) {
      skip_any("0123456789abcdefABCDEF");
    }
    return kSet;
  }

  std::string_view rest_;
  bool ignores_space_;
  int open_groups_ = 0;
  Last last_ = Last::Nothing;
  std::string fault_;
};

const Term* constant_argument(const Call& call, std::size_t index) {
  const Term* term = index < call.arguments.size() ? as<Term>(call.arguments[index]) : nullptr;
  return term != nullptr && term->is(Term::Kind::Literal) ? term : nullptr;
}

}  // namespace

std::optional<Diagnostic> fault_in_regular_expression(const Call& call) {
  if (call.kind != Call::Kind::BuiltIn || (call.name != "REGEX" && call.name != "REPLACE"))
    return std::nullopt;
  const std::size_t flags_index = call.name == "REGEX" ? 2 : 3;
  const Term* flags = constant_argument(call, flags_index);
  if (flags != nullptr && flags->text.find_first_not_of("smixq") != std::string::npos) {
    return Diagnostic{Fault::LikelyMistake, flags->span,
                      fmt::format("these flags of a regular expression are invalid, so `{}` has no "
                                  "value",
                                  call.name),
                      "the flags are `i`, `m`, `s`, `x` and `q`"};
  }
  const auto has_flag = [&](char flag) {
    return flags != nullptr && flags->text.find(flag) != std::string::npos;
  };
  const Term* pattern = constant_argument(call, 1);
  const bool has_unknown_flags = flags == nullptr && flags_index < call.arguments.size();
  if (pattern == nullptr || has_unknown_flags || has_flag('q')) return std::nullopt;
  const std::string fault = RegexReader(pattern->text, has_flag('x')).fault();
  if (fault.empty()) return std::nullopt;
  return Diagnostic{
      Fault::LikelyMistake, pattern->span, "this regular expression is invalid: " + fault,
      fmt::format(R"(`{}` then has no value; a sign that means itself is escaped, as in `"\\("`)",
                  call.name)};
}

}  // namespace sparqal
