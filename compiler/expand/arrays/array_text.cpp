#include "compiler/expand/arrays/array_text.hpp"

#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

Expression replaced(Expression text, const char* pattern, const char* replacement) {
  return built_in("REPLACE", std::move(text), string_literal(pattern), string_literal(replacement));
}

Expression escaped_element(Expression text) {
  return replaced(replaced(replaced(std::move(text), "%", "%25"), ",", "%2C"), "=", "%3D");
}

Expression unescaped_element(Expression text) {
  return replaced(replaced(replaced(std::move(text), "%3D", "="), "%2C", ","), "%25", "%");
}

}  // namespace

Term array_datatype() { return iri(std::string(kScratchNamespace) + "array"); }

Term object_datatype() { return iri(std::string(kScratchNamespace) + "object"); }

Term empty_array() { return {Term::Kind::Literal, ",", array_datatype().text}; }

Expression element_of(const Expression& term) {
  const Expression datatype = built_in("DATATYPE", term);
  const Expression language = built_in("LANG", term);
  Expression tag = built_in("IF", operation("=", datatype, iri(xsd("string"))),
                            string_literal("\""), built_in("STR", datatype));
  tag = built_in("IF", operation(">", built_in("STRLEN", language), integer(0)),
                 built_in("CONCAT", string_literal("@"), language), tag);
  tag = built_in("IF", built_in("isIRI", term), string_literal("<"), tag);
  return escaped_element(built_in("CONCAT", tag, string_literal(" "), built_in("STR", term)));
}

Expression term_of_element(const Expression& element) {
  const Expression tag = built_in("STRBEFORE", element, string_literal(" "));
  const Expression text = unescaped_element(built_in("STRAFTER", element, string_literal(" ")));
  const auto is = [&](const char* start) {
    return built_in("STRSTARTS", element, string_literal(start));
  };
  Expression term = built_in("IF", operation("=", tag, string_literal("")), no_value(),
                             built_in("STRDT", text, built_in("IRI", unescaped_element(tag))));
  term =
      built_in("IF", is("@"), built_in("STRLANG", text, built_in("SUBSTR", tag, integer(2))), term);
  term = built_in("IF", is("\""), text, term);
  return built_in("IF", is("<"), built_in("IRI", text), term);
}

Expression element_of_object(const std::map<std::string, Term>& fields) {
  Call text{Call::Kind::BuiltIn, "CONCAT", {{string_literal(object_datatype().text + " ,")}}};
  for (const auto& [name, value] : fields) {
    const Expression entry =
        built_in("CONCAT", string_literal(name + "="), element_of({value}), string_literal(","));
    text.arguments.push_back(built_in("IF", built_in("BOUND", value), entry, string_literal("")));
  }
  return escaped_element({text});
}

Expression entry_of(const Expression& position, const Expression& element) {
  return built_in("CONCAT", built_in("STR", position), string_literal("="), element,
                  string_literal(","));
}

Expression array_of(const Expression& entries) {
  return built_in("STRDT", built_in("CONCAT", string_literal(","), entries), array_datatype());
}

Expression has_blank_node(const std::map<std::string, Term>& fields) {
  std::vector<Expression> tests;
  tests.reserve(fields.size());
  for (const auto& field : fields) {
    tests.push_back(
        operation("&&", built_in("BOUND", field.second), built_in("isBlank", field.second)));
  }
  return all_of(std::move(tests), "||");
}

}  // namespace sparqal
