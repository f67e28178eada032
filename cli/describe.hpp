#pragma once

#include <CLI/CLI.hpp>
#include <string>

namespace sparqal::cli {

/// The program's options as a manual page (`man`), or as completions for `bash` or `zsh`.
std::string describe(CLI::App& app, const std::string& form);

}  // namespace sparqal::cli
