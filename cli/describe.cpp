#include "cli/describe.hpp"

#include <fmt/format.h>

#include "api/failure.hpp"

namespace sparqal::cli {
namespace {

std::string with_backslashes(const std::string& text, std::string_view special) {
  std::string result;
  for (const char c : text) {
    if (special.find(c) != std::string_view::npos) result += '\\';
    result += c;
  }
  return result;
}

std::vector<std::string> spellings(const CLI::Option& option) {
  std::vector<std::string> names;
  for (const std::string& name : option.get_snames()) names.push_back("-" + name);
  for (const std::string& name : option.get_lnames()) names.push_back("--" + name);
  return names;
}

/// The words that the option takes, if it has a list of them.
std::string choices(CLI::Option& option) {
  try {
    return option.get_validator(0)->get_name();
  } catch (const CLI::OptionNotFound&) {
    return "";
  }
}

std::string manual_page(const CLI::App& app) {
  const auto roff = [](const std::string& text) { return with_backslashes(text, "\\-"); };
  std::string operands;
  std::string options;
  for (const CLI::Option* option : app.get_options()) {
    if (option->get_positional()) operands += " " + option->get_name();
    const std::string names = option->get_positional()
                                  ? option->get_name()
                                  : fmt::format("{}", fmt::join(spellings(*option), ", "));
    options += fmt::format(".TP\n\\fB{}\\fR {}\n{}\n", roff(names), roff(option->get_type_name()),
                           roff(option->get_description()));
  }
  const std::string footer = app.get_footer();
  return fmt::format(R"(.TH {0} 1 "" "sparqal {1}"
.SH NAME
{0} \- {2}
.SH SYNOPSIS
.B {0}
[OPTIONS]{3}
.SH OPTIONS
{4}.SH EXIT STATUS
0 done; 1 a fault in a source, plan or data file; 2 wrong usage; 3 the store or the network failed;
4 a loop did not end; 130 interrupted.
.SH EXAMPLES
.nf
{5}
.fi
.SH SEE ALSO
.BR sparqalc (1),
.BR sparqal (1),
and the manual in share/doc/sparqal.
)",
                     app.get_name(), SPARQAL_VERSION, roff(app.get_description()), operands,
                     options, roff(footer.substr(footer.find('\n') + 1)));
}

std::string bash_completion(CLI::App& app) {
  std::string cases;
  std::vector<std::string> all;
  for (CLI::Option* option : app.get_options()) {
    const std::vector<std::string> names = spellings(*option);
    all.insert(all.end(), names.begin(), names.end());
    if (!choices(*option).empty())
      cases += fmt::format("  {}) words='{}' ;;\n", fmt::join(names, " | "), choices(*option));
  }
  return fmt::format(R"sh(_{0}() {{
  local words=
  case $3 in
{1}  *) [[ $2 == -* ]] && words='{2}' ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
}}
complete -o default -F _{0} {0}
)sh",
                     app.get_name(), cases, fmt::join(all, " "));
}

std::string zsh_completion(CLI::App& app) {
  std::string text = fmt::format("#compdef {}\n_arguments \\\n", app.get_name());
  for (CLI::Option* option : app.get_options()) {
    const std::string value = option->get_type_name().empty() ? ""
                              : choices(*option).empty()      ? ":value:_files"
                                                              : ":value:(" + choices(*option) + ")";
    for (const std::string& name : spellings(*option)) {
      text += fmt::format("  \"*{}[{}]{}\" \\\n", name,
                          with_backslashes(option->get_description(), "[]:\"`$"), value);
    }
  }
  return text + "  '*:file:_files'\n";
}

}  // namespace

std::string describe(CLI::App& app, const std::string& form) {
  if (form == "man") return manual_page(app);
  if (form == "bash") return bash_completion(app);
  if (form != "zsh") api::refuse_usage("`--describe` takes man, bash or zsh");
  return zsh_completion(app);
}

}  // namespace sparqal::cli
