#include "emit/spark/sql/text.hpp"

#include <fmt/core.h>
#include <utf8.h>

#include <cctype>

#include "emit/print/text.hpp"

namespace sparqal::emit::spark {
namespace {

constexpr std::string_view kKeywords =
    " all and anti any array as asc assert async authorization await between both break by call "
    "case cast check class collate collation column constraint continue create cross cube current "
    "current_catalog current_database current_date current_path current_schema current_time "
    "current_timestamp current_user def default del delete desc distinct div elif else end escape "
    "except execute exists false fetch filter finally for foreign from full global grant group "
    "grouping having identifier if ilike import in inner insert intersect interval into is join "
    "lambda lateral leading left like limit map minus natural none nonlocal not null offset on "
    "only "
    "or order outer over overlaps pass pivot primary qualify raise range recursive references "
    "regexp return right rlike rollup row rows select self semi session_user some sql stream "
    "struct "
    "table tablesample then time to trailing true try union unique unknown unpivot user using "
    "values when where while window with within yield ";

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool needs_quotes(std::string name) {
  if (name.empty() || is_digit(name[0]) || !std::ranges::all_of(name, is_word_character))
    return true;
  for (char& c : name) c = static_cast<char>(std::tolower(c));
  return kKeywords.find(" " + name + " ") != std::string_view::npos;
}

/// Controls, line separators, and marks that reorder a line for its reader.
bool is_invisible(char32_t c) {
  return c < 0x20 || (c >= 0x7F && c <= 0x9F) || (c >= 0x200B && c <= 0x200F) ||
         (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069) || c == 0xFEFF;
}

/// Both languages have the same escapes.
std::string quoted(std::string_view text, char quote) {
  const std::string valid = utf8::replace_invalid(std::string(text));
  std::string result(1, quote);
  for (auto at = valid.begin(); at != valid.end();) {
    const char32_t c = utf8::next(at, valid.end());
    if (c == '\\' || c == static_cast<char32_t>(quote) || (c == '"' && result.ends_with("\"\"")))
      result += '\\';
    if (is_invisible(c)) result += fmt::format("\\u{:04X}", static_cast<unsigned>(c));
    else utf8::append(c, std::back_inserter(result));
  }
  return result + quote;
}

/// The datatype that Turtle gives this token, if it is a number.
std::string_view type_of_numeral(std::string_view text) {
  const auto skip = [&](std::string_view any) {
    const bool is_there = !text.empty() && any.find(text[0]) != std::string_view::npos;
    text.remove_prefix(is_there ? 1 : 0);
    return is_there;
  };
  const auto digits = [&] {
    const std::size_t before = text.size();
    while (skip("0123456789")) continue;
    return text.size() < before;
  };
  skip("+-");
  const bool has_whole = digits();
  const bool has_point = skip(".");
  const bool has_fraction = digits();
  if (!has_whole && !has_fraction) return "";
  if (text.empty()) return has_fraction ? "decimal" : has_point ? "" : "integer";
  if (!skip("eE")) return "";
  skip("+-");
  return digits() && text.empty() ? "double" : "";
}

/// `@en-GB`, `@zh-Hant`, `@de-x-ab`
std::string in_usual_case(std::string tag) {
  for (char& c : tag) c = static_cast<char>(std::tolower(c));
  bool is_in_extension = tag.find('-') == 2;
  for (std::size_t dash = tag.find('-'); dash != std::string::npos;) {
    const std::size_t next = tag.find('-', dash + 1);
    const std::size_t length = std::min(next, tag.size()) - dash - 1;
    is_in_extension = is_in_extension || length == 1;
    const std::size_t capitals = is_in_extension ? 0 : length == 2 ? 2 : length == 4 ? 1 : 0;
    for (std::size_t i = 1; i <= capitals; ++i)
      tag[dash + i] = static_cast<char>(std::toupper(tag[dash + i]));
    dash = next;
  }
  return tag;
}

}  // namespace

std::string sql_name(const std::string& name) {
  return needs_quotes(name) ? "`" + name + "`" : name;
}

std::string plain_name(std::string_view name) {
  std::string plain(name);
  std::ranges::replace_if(plain, std::not_fn(is_word_character), '_');
  if (plain.empty() || is_digit(plain[0]) || plain[0] == '_') plain.insert(0, "t");
  return needs_quotes(plain) ? plain + "_" : plain;
}

std::string sql_string(std::string_view text) { return quoted(text, '\''); }

std::string python_string(std::string_view text) { return quoted(text, '"'); }

std::string python_statement(const std::string& sql) {
  constexpr std::size_t kLongestInOneLine = 60;
  if (sql.size() <= kLongestInOneLine && sql.find_first_of("\"\\\n") == std::string::npos)
    return '"' + sql + '"';
  return fmt::format("{}\"\"\"\n{}\n\"\"\"", sql.find('\\') == std::string::npos ? "" : "r",
                     indented(sql, "    "));
}

std::string term_text(const Term& term) {
  if (term.is(Term::Kind::Scratch)) return fmt::format("<{}{}>", kScratchNamespace, term.text);
  if (term.is(Term::Kind::Iri)) return "<" + term.text + ">";
  const std::string& type = term.qualifier;
  if (type.empty() || type == xsd("string")) return '"' + term.text + '"';
  if (type.starts_with('@')) return '"' + term.text + '"' + in_usual_case(type);
  const std::string_view bare =
      term.text == "true" || term.text == "false" ? "boolean" : type_of_numeral(term.text);
  return !bare.empty() && type == xsd(bare) ? term.text : '"' + term.text + "\"^^<" + type + ">";
}

Names calls_in(std::string_view sql) {
  Names calls;
  std::string word;
  for (std::size_t at = 0; at < sql.size(); ++at) {
    const char c = sql[at];
    if (is_word_character(c)) {
      word += c;
      continue;
    }
    if (c == '(' && !word.empty()) calls.insert(word);
    word.clear();
    if (c != '\'' && c != '`') continue;
    for (++at; at < sql.size() && sql[at] != c; ++at) at += sql[at] == '\\' ? 1 : 0;
  }
  return calls;
}

bool calls_support(std::string_view sql) {
  return std::ranges::any_of(calls_in(sql), [](const std::string& name) {
    static const Names kAlwaysInSql{"rdf_from_double", "rdf_quotient", "rdf_now"};
    return name.starts_with("rdf_") && !kAlwaysInSql.contains(name);
  });
}

}  // namespace sparqal::emit::spark
