#include "compiler/optimise/incremental/novelty_tests.hpp"

#include "compiler/analysis/duplicates.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

class NoveltyTestFinder {
 public:
  NoveltyTestFinder(Step& step, const Head& head, const Shapes& shapes)
      : step_(step), elements_(step.pattern.elements), head_(head), shapes_(shapes) {}

  /// `MINUS { QVALUES(x) }`, `FILTER NOT EXISTS { QVALUES(x) }`
  bool take_set_test() {
    for (std::size_t i = 0; i < elements_.size(); ++i) {
      const Read* read = excluded_read(elements_[i]);
      if (read == nullptr || offered_table({group_of(*read)}, head_) != head_.table) continue;
      const std::size_t seen = is<Minus>(elements_[i]) ? i : elements_.size();
      if (shapes_.unfiltered({elements_.data(), seen}).binds(mentioned(*read))) return take({i});
    }
    return false;
  }

  bool take_value_test() {
    for (std::size_t i = 0; i < elements_.size(); ++i) {
      if (take_not_exists(i) || take_comparison(i)) return true;
    }
    return false;
  }

 private:
  /// `FILTER NOT EXISTS { x(key, ?own) FILTER(?own <= ?offer) }`
  bool take_not_exists(std::size_t at) {
    const Group* pattern = absent_pattern(elements_[at]);
    if (pattern == nullptr || pattern->elements.size() != 2) return false;
    const std::optional<Term> own = own_value(as<Read>(pattern->elements[0]));
    const Filter* filter = as<Filter>(pattern->elements[1]);
    return own && filter != nullptr && mentions(*own) == 2 && binds_key_without(at) &&
           is_better(filter->condition, Expression{*own}, std::nullopt, "=") && take({at});
  }

  /// `x(key, ?own) FILTER(?offer < ?own)`, or
  /// `OPTIONAL { x(key, ?own) } FILTER(!BOUND(?own) || ?offer < ?own)`
  bool take_comparison(std::size_t at) {
    const Optional* optional = as<Optional>(elements_[at]);
    const std::optional<Term> own =
        own_value(optional != nullptr ? sole<Read>(optional->pattern) : as<Read>(elements_[at]));
    if (!own || mentions(*own) != (optional != nullptr ? 3 : 2) || !binds_key_without(at))
      return false;

    for (std::size_t i = 0; i < elements_.size(); ++i) {
      const Filter* filter = as<Filter>(elements_[i]);
      if (filter == nullptr) continue;
      const Expression* comparison = &filter->condition;
      if (optional != nullptr) {
        const Call* either = as<Call>(*comparison);
        if (either == nullptr || either->name != "||" || either->arguments.size() != 2 ||
            either->arguments[0] != operation("!", built_in("BOUND", *own))) {
          continue;
        }
        comparison = &either->arguments[1];
      }
      if (!is_better(*comparison, std::nullopt, Expression{*own}, "")) continue;
      step_.needs_key = step_.needs_key || optional == nullptr;
      return take({at, i});
    }
    return false;
  }

  /// The variable with the table's own value for the step's key, if the read is of that form.
  [[nodiscard]] std::optional<Term> own_value(const Read* read) const {
    if (read == nullptr || read->table != head_.table ||
        read->bindings.size() != head_.columns.size()) {
      return std::nullopt;
    }
    std::optional<Term> own;
    for (const Read::Binding& binding : read->bindings) {
      if (binding.column == head_.best) own = binding.variable;
      else if (binding.variable.text != binding.column) return std::nullopt;
    }
    return own && own->text != head_.offer ? own : std::nullopt;
  }

  /// Whether the condition says that `left` is better than `right`, or with "=" at least as good.
  /// The side that is not given is the offer.
  [[nodiscard]] bool is_better(const Expression& condition, const std::optional<Expression>& left,
                               const std::optional<Expression>& right,
                               const std::string& or_equal) const {
    const std::string better = (head_.aggregate == "MIN" ? "<" : ">") + or_equal;
    const std::string worse = (head_.aggregate == "MIN" ? ">" : "<") + or_equal;
    std::vector<Expression> offers{{variable(head_.offer)}};
    for (const Element& element : elements_) {
      const Bind* bind = as<Bind>(element);
      if (bind != nullptr && bind->target.text == head_.offer && &element == &elements_.back()) {
        offers.push_back(bind->value);
      }
    }
    return std::ranges::any_of(offers, [&](const Expression& offer) {
      return condition == operation(better, left.value_or(offer), right.value_or(offer)) ||
             condition == operation(worse, right.value_or(offer), left.value_or(offer));
    });
  }

  /// Whether the key is bound whether or not the element is there, and nothing depends on where
  /// the element stands.
  [[nodiscard]] bool binds_key_without(std::size_t at) const {
    const Names key(head_.key.begin(), head_.key.end());
    if (is<Filter>(elements_[at])) return shapes_.unfiltered(elements_).binds(key);
    if (shapes_.unfiltered({elements_.data(), at}).binds(key)) return true;
    if (!is_joined(elements_[at])) return false;
    std::vector<Element> run;
    for (std::size_t i = 0; i < elements_.size(); ++i) {
      if (i > at && !is_joined(elements_[i]) && !is<Filter>(elements_[i])) break;
      if (i != at) run.push_back(elements_[i]);
    }
    return shapes_.unfiltered(run).binds(key);
  }

  [[nodiscard]] int mentions(const Term& name) const {
    return count_mentions(elements_)[name.text];
  }

  bool take(const std::set<std::size_t, std::greater<>>& indices) {
    for (const std::size_t index : indices) {
      elements_.erase(elements_.begin() + static_cast<std::ptrdiff_t>(index));
    }
    step_.had_novelty_test = true;
    return true;
  }

  Step& step_;
  std::vector<Element>& elements_;
  const Head& head_;
  const Shapes& shapes_;
};

}  // namespace

const Group* absent_pattern(const Element& element) {
  const Filter* filter = as<Filter>(element);
  const Exists* exists = filter != nullptr ? as<Exists>(filter->condition) : nullptr;
  return exists != nullptr && exists->negated ? &exists->pattern : nullptr;
}

const Read* excluded_read(const Element& element) {
  const Group* pattern =
      is<Minus>(element) ? &as<Minus>(element)->pattern : absent_pattern(element);
  return pattern != nullptr ? sole<Read>(*pattern) : nullptr;
}

bool take_novelty_test(Step& step, const Head& head, const Shapes& shapes) {
  NoveltyTestFinder finder(step, head, shapes);
  return head.is_set() ? finder.take_set_test() : finder.take_value_test();
}

}  // namespace sparqal
