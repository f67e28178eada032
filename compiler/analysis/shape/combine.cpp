#include "compiler/analysis/shape/combine.hpp"

namespace sparqal {
namespace {

/// Joins multiply keys. A few are all that passes need.
constexpr std::size_t kMostKeys = 4;

Names without(Names names, const Names& removed) {
  std::erase_if(names, [&](const std::string& name) { return removed.contains(name); });
  return names;
}

Names with(Names names, const Names& added) {
  names.insert(added.begin(), added.end());
  return names;
}

/// A key that may be unbound stops telling rows apart if the other side fills it in.
bool survives(const Names& key, const Shape& own, const Shape& other) {
  return std::ranges::all_of(key, [&](const std::string& name) {
    return own[name].is_bound() || !other.variables.contains(name);
  });
}

/// A joined row is known by its row of `first`, and by what that leaves open of `second`'s key.
void add_joined_keys(Shape& result, const Shape& first, const Shape& second) {
  Names shared;
  for (const auto& [name, value] : second.variables) {
    if (value.is_bound() && first[name].is_bound()) shared.insert(name);
  }
  for (const Names& key : first.keys) {
    for (const Names& other : second.keys) {
      if (survives(key, first, second) && survives(other, second, first)) {
        add_key(result, with(key, without(other, shared)));
      }
    }
  }
}

void join_variables(Shape& left, const Variables& right) {
  for (const auto& [name, value] : right) {
    const auto [entry, is_new] = left.variables.try_emplace(name, value);
    if (!is_new) entry->second = joined(entry->second, value);
  }
}

}  // namespace

void add_key(Shape& shape, const Names& key) {
  if (shape.has_key_within(key)) return;
  std::erase_if(shape.keys, [&](const Names& known) { return std::ranges::includes(known, key); });
  shape.keys.push_back(key);
  std::ranges::stable_sort(shape.keys, {}, &Names::size);
  if (shape.keys.size() > kMostKeys) shape.keys.pop_back();
}

void join(Shape& left, const Shape& right) {
  Shape result;
  add_joined_keys(result, left, right);
  add_joined_keys(result, right, left);
  left.keys = std::move(result.keys);
  left.has_no_rows = left.has_no_rows || right.has_no_rows;
  join_variables(left, right.variables);
}

void left_join(Shape& left, const Shape& right) {
  if (right.has_no_rows) return;
  Shape result;
  add_joined_keys(result, left, right);
  left.keys = std::move(result.keys);
  Variables optional = right.variables;
  for (auto& entry : optional) entry.second.include(Value::of(kUnbound));
  join_variables(left, optional);
}

void cover(Shape& shape, const Shape& other) {
  if (other.has_no_rows) return;
  if (shape.has_no_rows) {
    shape = other;
    return;
  }
  for (const auto& entry : other.variables) {
    shape.variables.try_emplace(entry.first, Value::of(kUnbound));
  }
  for (auto& [name, value] : shape.variables) value.include(other[name]);

  Shape common;
  for (const Names& key : shape.keys) {
    for (const Names& second : other.keys) add_key(common, with(key, second));
  }
  shape.keys = std::move(common.keys);
}

Shape project(const Shape& shape, const Renaming& copies) {
  Shape result{.has_no_rows = shape.has_no_rows};
  Renaming new_names;
  for (const auto& [to, from] : copies) {
    result.variables[to] = shape[from];
    new_names[from] = to;
  }
  for (const Names& key : shape.keys) {
    Names kept;
    for (const std::string& name : key) {
      if (new_names.contains(name)) kept.insert(new_names[name]);
    }
    if (kept.size() == key.size()) add_key(result, kept);
  }
  return result;
}

}  // namespace sparqal
