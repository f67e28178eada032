#include "emit/spark/queries/folds.hpp"

#include <fmt/core.h>

#include "compiler/expand/arrays/array_text.hpp"
#include "compiler/expand/operators.hpp"
#include "emit/spark/sql/numbers.hpp"
#include "emit/spark/sql/text.hpp"

namespace sparqal::emit::spark {
namespace {

/// Doubles that are spelt differently may be equal, and DISTINCT goes by the spelling.
bool adds_doubles(const Aggregate& function, const Cell& value) {
  return is_double(value) && !function.distinct;
}

class Folding {
 public:
  Folding(const Aggregate& function, const Fold& fold)
      : function_(function), fold_(fold), value_(fold.value) {}

  [[nodiscard]] Cell count() const {
    const std::string key = as_key(value_).sql;
    Cell result = cell_of(Type::Integer, kOtherNumber,
                          function_.arguments.empty() && !function_.distinct ? call("COUNT", "*")
                          : !function_.distinct ? call("COUNT", value_.sql)
                          : is_window()         ? "BIGINT(size(" + call("collect_set", key) + "))"
                                                : call("COUNT", "DISTINCT " + key));
    result.may_be_zero = fold_.may_be_empty || !value_.is_certain();
    return result;
  }

  [[nodiscard]] Cell sum() const {
    const bool is_average = function_.name == "AVG";
    if (adds_doubles(function_, value_))
      return whole(
          or_zero(cell_of(Type::Double, kDouble, call(function_.name, to_double(value_).sql))));

    Cell total;
    if (value_.type == Type::Integer && !(function_.distinct && is_window())) {
      total = cell_of(Type::Integer, kOtherNumber,
                      call("SUM", (function_.distinct ? "DISTINCT " : "") + value_.sql));
      if (!is_average) return whole(or_zero(total));
    } else {
      const std::string terms = call("collect_list", as_term(value_));
      total = cell_of(
          Type::Term, kNumber | (value_.is(kNumber | kUnbound) ? 0 : kUnbound),
          fmt::format("rdf_sum({})", function_.distinct ? "array_distinct(" + terms + ")" : terms));
    }
    if (is_average) total = calculated("/", total, count());
    if (!fold_.may_be_empty && !is_window()) return whole(total);
    if (!is_window() && !is_average) return whole(total);
    return whole(
        only_if(call("COUNT", value_.sql) + " > 0", total, of_no_rows(function_, is_window())));
  }

  [[nodiscard]] Cell extreme() const {
    const bool is_any = function_.name == "SAMPLE" && !is_window();
    const std::string name = function_.name == "MAX" ? "MAX" : "MIN";
    Cell result{value_, value_.type != Type::Term || is_any
                            ? call(name, value_.sql)
                            : call(name + "_BY", value_.sql + ", " + order_key(value_))};
    if (fold_.may_be_empty) result.kinds |= kUnbound;
    return is_any ? result : whole(result);
  }

  [[nodiscard]] Cell list() const {
    const std::string& text = value_.sql;
    const std::string entries =
        call("collect_list",
             fmt::format("IF({0} IS NULL, NULL, struct({1}, {0}))", text, fold_.position.sql));
    const std::string sorted =
        "array_sort(CAST(" + entries + " AS ARRAY<STRUCT<place: BIGINT, text: STRING>>))";
    const std::string items = function_.distinct ? "array_distinct(" + sorted + ")" : sorted;
    if (function_.name == "ARRAY") {
      return cell_of(Type::Term, kOtherLiteral,
                     fmt::format("concat('\",', array_join(transform({}, (e, i) -> concat(i + 1, "
                                 "'=', e.text, ',')), ''), '\"^^<{}>')",
                                 items, array_datatype().text));
    }
    const Cell joined = cell_of(Type::Term, kString,
                                fmt::format("concat('\"', array_join({}.text, {}), '\"')", items,
                                            sql_string(function_.separator.value_or(" "))));
    if (is_window()) return only_if(call("COUNT", text) + " > 0", joined, no_cell());
    return is_ordered(function_) ? joined : whole(joined);
  }

 private:
  [[nodiscard]] bool is_window() const { return !fold_.over.empty(); }

  [[nodiscard]] std::string call(const std::string& name, const std::string& arguments) const {
    return fmt::format("{}({}){}", name, arguments, fold_.over);
  }

  static Cell only_if(const std::string& test, const Cell& then, const Cell& otherwise) {
    return chosen({then, otherwise}, [&](const auto& parts) {
      return fmt::format("IF({}, {}, {})", test, parts[0], parts[1]);
    });
  }

  /// SQL's sum of no rows is NULL.
  [[nodiscard]] Cell or_zero(Cell total) const {
    if (!fold_.may_be_empty && !is_window()) return total;
    total.kinds |= kUnbound;
    return first_bound({total, of_no_rows(function_, is_window())});
  }

  /// With no value if a row of the group has none.
  [[nodiscard]] Cell whole(Cell result) const {
    if (value_.is_certain()) return result;
    result.kinds |= kUnbound;
    return is_window() ? result
                       : only_if("COUNT(" + value_.sql + ") = COUNT(*)", result, no_cell());
  }

  const Aggregate& function_;
  const Fold& fold_;
  const Cell& value_;
};

}  // namespace

bool needs_column(const Aggregate& function, const Cell& value) {
  if (function.name != "SUM" && function.name != "AVG") return value.is_costly;
  return value.is_costly ||
         !(adds_doubles(function, value) || (value.type == Type::Integer && !function.distinct));
}

Cell folded(const Aggregate& function, const Fold& fold) {
  const Folding folding(function, fold);
  if (function.name == "COUNT") return folding.count();
  if (function.name == "SUM" || function.name == "AVG") return folding.sum();
  return is_list(function) ? folding.list() : folding.extreme();
}

Cell of_no_rows(const Aggregate& function, bool is_window) {
  const std::string& name = function.name;
  if (name == "ARRAY") return constant(empty_array());
  if (name == "COUNT" || (!is_window && (name == "SUM" || name == "AVG")))
    return constant(integer(0));
  return name == "GROUP_CONCAT" && !is_window ? constant(string_literal("")) : no_cell();
}

}  // namespace sparqal::emit::spark
