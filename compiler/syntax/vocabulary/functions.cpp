#include "compiler/syntax/vocabulary/functions.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <limits>

namespace sparqal {
namespace {

using Result = Function::Result;
using Role = Function::Role;
constexpr std::size_t kMany = std::numeric_limits<std::size_t>::max();

constexpr auto kFunctions = std::to_array<Function>({
    {"STR", 1, 1, Result::String},
    {"LANG", 1, 1, Result::String},
    {"LANGMATCHES", 2, 2, Result::Boolean},
    {"DATATYPE", 1, 1, Result::Iri},
    {"BOUND", 1, 1, Result::Boolean},
    {"IRI", 1, 1, Result::Iri},
    {"URI", 1, 1, Result::Iri},
    {"ABS", 1, 1, Result::Number},
    {"CEIL", 1, 1, Result::Number},
    {"FLOOR", 1, 1, Result::Number},
    {"ROUND", 1, 1, Result::Number},
    {"CONCAT", 0, kMany, Result::Text},
    {"SUBSTR", 2, 3, Result::Text},
    {"STRLEN", 1, 1, Result::Number},
    {"REPLACE", 3, 4, Result::Text},
    {"UCASE", 1, 1, Result::Text},
    {"LCASE", 1, 1, Result::Text},
    {"ENCODE_FOR_URI", 1, 1, Result::String},
    {"CONTAINS", 2, 2, Result::Boolean},
    {"STRSTARTS", 2, 2, Result::Boolean},
    {"STRENDS", 2, 2, Result::Boolean},
    {"STRBEFORE", 2, 2, Result::Text},
    {"STRAFTER", 2, 2, Result::Text},
    {"YEAR", 1, 1, Result::Number},
    {"MONTH", 1, 1, Result::Number},
    {"DAY", 1, 1, Result::Number},
    {"HOURS", 1, 1, Result::Number},
    {"MINUTES", 1, 1, Result::Number},
    {"SECONDS", 1, 1, Result::Number},
    {"TIMEZONE", 1, 1, Result::Literal},
    {"TZ", 1, 1, Result::String},
    {"MD5", 1, 1, Result::String},
    {"SHA1", 1, 1, Result::String},
    {"SHA256", 1, 1, Result::String},
    {"SHA384", 1, 1, Result::String},
    {"SHA512", 1, 1, Result::String},
    {"COALESCE", 0, kMany, Result::Any},
    {"IF", 3, 3, Result::Any},
    {"STRLANG", 2, 2, Result::Text},
    {"STRDT", 2, 2, Result::Literal},
    {"sameTerm", 2, 2, Result::Boolean},
    {"isIRI", 1, 1, Result::Boolean},
    {"isURI", 1, 1, Result::Boolean},
    {"isBlank", 1, 1, Result::Boolean},
    {"isLiteral", 1, 1, Result::Boolean},
    {"isNumeric", 1, 1, Result::Boolean},
    {"REGEX", 2, 3, Result::Boolean},
    {"BNODE", 0, 1, Result::Blank, Role::Scalar, false},
    {"RAND", 0, 0, Result::Number, Role::Scalar, false},
    {"NOW", 0, 0, Result::Literal, Role::Scalar, false},
    {"UUID", 0, 0, Result::Iri, Role::Scalar, false},
    {"STRUUID", 0, 0, Result::String, Role::Scalar, false},
    {"COUNT", 1, 1, Result::Number, Role::Aggregate},
    {"SUM", 1, 1, Result::Number, Role::Aggregate},
    {"AVG", 1, 1, Result::Number, Role::Aggregate},
    {"MIN", 1, 1, Result::Any, Role::Aggregate},
    {"MAX", 1, 1, Result::Any, Role::Aggregate},
    {"SAMPLE", 1, 1, Result::Any, Role::Aggregate, false},
    {"GROUP_CONCAT", 1, 1, Result::Text, Role::Aggregate, false},

    // Our own, which no plan has.
    {"SQRT", 1, 1, Result::Number},
    {"LN", 1, 1, Result::Number},
    {"EXP", 1, 1, Result::Number},
    {"POW", 2, 2, Result::Number},
    {"MOD", 2, 2, Result::Number},
    {"LEAST", 1, kMany, Result::Any},
    {"GREATEST", 1, kMany, Result::Any},
    {"ARG_MIN", 2, 2, Result::Any, Role::Aggregate},
    {"ARG_MAX", 2, 2, Result::Any, Role::Aggregate},
    {"LAG", 1, 3, Result::Any, Role::Ranking},
    {"LEAD", 1, 3, Result::Any, Role::Ranking},
    {"LENGTH", 1, 1, Result::Number},
    {"GET", 2, 2, Result::Any},
    {"UNNEST", 1, 1, Result::Any},
    {"OTHER", 1, 1, Result::Any},
    {"ARRAY", 1, kMany, Result::Literal, Role::Aggregate},
    {"ROW_NUMBER", 0, 0, Result::Number, Role::Ranking},
    {"RANK", 0, 0, Result::Number, Role::Ranking},
    {"DENSE_RANK", 0, 0, Result::Number, Role::Ranking},
});

}  // namespace

std::span<const Function> all_functions() { return kFunctions; }

const Function* find_function(std::string_view name) {
  const auto upper = [](unsigned char c) { return std::toupper(c); };
  const auto* found = std::ranges::find_if(kFunctions, [&](const Function& function) {
    return std::ranges::equal(function.name, name, {}, upper, upper);
  });
  return found == kFunctions.end() ? nullptr : found;
}

}  // namespace sparqal
