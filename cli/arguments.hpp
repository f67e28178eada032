// What both programs do with CLI11.
#pragma once

#include <CLI/CLI.hpp>
#include <span>

#include "api/compile/settings.hpp"
#include "cli/source_flags.hpp"

namespace sparqal::cli {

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
