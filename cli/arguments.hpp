// What both programs do with CLI11.
#pragma once

#include <CLI/CLI.hpp>
#include <span>

#include "api/compile/settings.hpp"
#include "cli/source_flags.hpp"

namespace sparqal::cli {

/// The flags that `--help` lists under one heading.
struct FlagGroup {
  CLI::App& app;
  const char* heading;

  /// Each time that it is given, it takes one value.
  template <class Value>
  CLI::Option* add(const char* name, Value& value, const char* type, const char* help) const {
    return app.add_option(name, value, help)
        ->type_name(type)
        ->allow_extra_args(false)
        ->group(heading);
  }

  CLI::Option* add(const char* name, bool& is_given, const char* help) const {
    return app.add_flag(name, is_given, help)->group(heading);
  }
};

/// `operand` is the name of the source or plan, and `help` says what it is.
void add_source_flags(CLI::App& app, SourceFlags& flags, const char* operand, const char* help);

void add_plan_flags(CLI::App& app, api::PlanSettings& flags);

/// Tells whether there is work to do: not after `--help` or `--version`. Throws on wrong usage.
bool parse_arguments(CLI::App& app, std::span<char*> arguments);

/// Takes only these words. Its name lists them, for a shell to complete.
CLI::Validator one_of(const std::vector<std::string>& names);

/// Takes only a whole number from 1 up.
CLI::Validator positive_count();
CLI::Validator number_in(const CLI::Range& range, const char* wanted);
/// For `transform`.
CLI::Validator size_in_bytes();

}  // namespace sparqal::cli
