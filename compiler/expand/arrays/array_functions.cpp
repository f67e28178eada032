// LENGTH, GET and CONTAINS, as operations on the text of an array.

#include "compiler/analysis/shape/values.hpp"
#include "compiler/expand/arrays/array_text.hpp"
#include "compiler/expand/expand.hpp"
#include "compiler/expand/expansion.hpp"

namespace sparqal {
namespace {

/// Each call repeats its arguments, so the text grows as a power of this.
constexpr int kDeepestArrayCall = 4;

Expression is_container(const Expression& value) {
  return built_in("COALESCE",
                  operation("IN", built_in("DATATYPE", value), array_datatype(), object_datatype()),
                  boolean(false));
}

class ArrayCalls {
 public:
  void rewrite(Expression& root) {
    walk<Expression>(root, [&](Expression& expression) {
      const bool is_ours = as_call(expression, "LENGTH") != nullptr ||
                           as_call(expression, "GET") != nullptr ||
                           as_call(expression, "CONTAINS") != nullptr;
      if (is_ours) expression = rewritten(*as<Call>(expression));
      return !is_ours;
    });
  }

 private:
  Expression plain(Expression argument) {
    rewrite(argument);
    return argument;
  }

  Expression rewritten(Call call) {
    const Expression& subject = call.arguments[0];
    const Variables anything = unknown_variables(subject);
    if (call.name == "CONTAINS" && value_of(subject, anything).is(kUnbound | kString)) {
      for (Expression& argument : call.arguments) rewrite(argument);
      return {std::move(call)};
    }
    if (++depth_ > kDeepestArrayCall) {
      throw SourceError(Fault::TooLarge, call.span, "calls on arrays nest too deep here",
                        "name the inner value with `BIND`");
    }
    Expression result = call.name == "GET"      ? term_of_element(element_at(call))
                        : call.name == "LENGTH" ? length(subject)
                                                : holds(call);
    --depth_;
    return result;
  }

  static Variables unknown_variables(const Expression& expression) {
    Variables variables;
    for (const std::string& name : mentioned(expression))
      variables[name] = Value::of(kUnbound | kBound);
    return variables;
  }

  /// The text of an array or an object. Of anything else, no commas.
  Expression text_of(const Expression& container) {
    const Expression value = plain(container);
    return built_in("IF", is_container(value), built_in("STR", value), string_literal(""));
  }

  Expression element_at(const Call& get) {
    const Expression key = plain(get.arguments[1]);
    const Term* constant = variable_name(key) == nullptr ? as<Term>(key) : nullptr;
    const Expression start =
        constant != nullptr
            ? Expression{string_literal("," + constant->text + "=")}
            : built_in("CONCAT", string_literal(","), built_in("STR", key), string_literal("="));
    return built_in("STRBEFORE", built_in("STRAFTER", text_of(get.arguments[0]), start),
                    string_literal(","));
  }

  Expression length(const Expression& container) {
    const Expression value = plain(container);
    const Expression text = built_in("STR", value);
    const Expression without_keys =
        built_in("REPLACE", text, string_literal("="), string_literal(""));
    return built_in("IF", is_container(value),
                    operation("-", built_in("STRLEN", text), built_in("STRLEN", without_keys)),
                    no_value());
  }

  Expression holds(const Call& call) {
    const Expression whole = plain(call.arguments[0]);
    const Expression part = plain(call.arguments[1]);
    const Expression entry =
        built_in("CONCAT", string_literal("="), element_of(part), string_literal(","));
    return built_in("IF", is_container(whole), built_in("CONTAINS", built_in("STR", whole), entry),
                    built_in("CONTAINS", whole, part));
  }

  int depth_ = 0;
};

}  // namespace

void expand_array_functions(Block& block) {
  walk<Expression>(block, [](Expression& expression) {
    ArrayCalls().rewrite(expression);
    return false;
  });
}

}  // namespace sparqal
