#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/source.hpp"

namespace sparqal {

/// Everything that can be wrong with a source. Each has a test in tests/unit/diagnostics_test.cpp.
enum class Fault {
  UnexpectedToken,
  StrayCharacter,
  BadEscape,
  TooLarge,
  UnknownPrefix,
  ConflictingBase,
  UnknownFunction,
  BadArguments,
  BadTriple,
  BadValuesRow,
  BadCount,
  WrongQueryForm,
  WhileAsk,
  MisusedParameter,
  BadCondition,
  BadImport,
  BadProcedure,
  BadCall,
  BadNamedSubquery,
  UnknownColumn,
  UnknownSolutionVariable,
  ReadBeforeAssignment,
  ReadInsideService,
  ReusedBlankNode,
  VariableAlreadyBound,
  MisplacedAggregate,
  NotGrouped,
  ScratchVisible,
  CannotUnroll,
  UnknownReducer,
  BadMapping,
  BadWindow,
  BadPathSearch,
  NoFixpoint,
  Unsupported,
  StoreDeparture,
  LikelyMistake,
  Count  ///< Not a fault: how many there are.
};

struct Diagnostic {
  Fault fault;
  Span span;
  std::string message;  ///< What was seen: lower case, code in backticks.
  std::string hint;     ///< What to do about it, or empty.
};

/// A fault in the source, which ends the compilation.
class SourceError : public std::runtime_error {
 public:
  SourceError(Fault fault, Span span, const std::string& message, std::string hint = "")
      : std::runtime_error(message), diagnostic_{fault, span, message, std::move(hint)} {}

  [[nodiscard]] const Diagnostic& diagnostic() const { return diagnostic_; }

 private:
  Diagnostic diagnostic_;
};

/// Options that do not fit the source, such as a value for a parameter that it lacks.
class OptionError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// "FILE:LINE:COLUMN: SEVERITY: message", the source line, a caret, and the hint. Then the same
/// for each call or import that has led there.
std::string render(const Diagnostic& diagnostic, const Source& source, std::string_view severity);

/// "did you mean `x`?" for the candidate that `word` is a likely typo of, or else `otherwise`.
std::string did_you_mean(std::string_view word, const std::vector<std::string>& candidates,
                         std::string_view otherwise = "");

}  // namespace sparqal
