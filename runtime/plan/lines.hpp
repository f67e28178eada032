// The lines of a plan: directives, and the SPARQL that goes with them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/plan/plan.hpp"

namespace sparqal::runtime {

/// A `#@` line, read from left to right.
class Directive {
 public:
  Directive(std::string_view line, std::string location);

  [[nodiscard]] const std::string& name() const { return words_.front(); }
  [[nodiscard]] bool has_more() const { return next_ < words_.size(); }

  std::string word();
  std::uint64_t number();
  Place place();
  std::string column();
  Columns columns();
  /// Refuses any word that is left.
  void end() const;

  [[noreturn]] void refuse(const std::string& message, const std::string& hint = "") const;

 private:
  std::vector<std::string> words_;
  std::size_t next_ = 1;
  std::string location_;
};

class Lines {
 public:
  Lines(std::string_view text, std::string name) : rest_(text), name_(std::move(name)) {}

  /// The name of the next directive. Only comments and empty lines may stand before it.
  std::string peek();
  [[nodiscard]] std::size_t number() const { return number_; }
  Directive directive();

  /// The lines up to the next directive, without comments.
  std::vector<std::string_view> plain();
  /// The `#@ |` lines that come next, with their holes.
  QueryText attached();

  void expect_end();
  [[noreturn]] void refuse(const std::string& message, const std::string& hint = "") const;

 private:
  [[nodiscard]] std::string_view current() const;
  [[nodiscard]] std::string location() const;
  void advance();

  std::string_view rest_;
  std::string name_;
  std::size_t number_ = 1;
};

}  // namespace sparqal::runtime
