#include <fmt/format.h>

#include <algorithm>

#include "runtime/results/containers.hpp"
#include "runtime/results/terms.hpp"
#include "runtime/results/write.hpp"

namespace sparqal::runtime {
namespace {

bool is_number(const Cell& cell) {
  const std::string_view type = cell.xsd_type();
  const bool numeric =
      type == "integer" || type == "decimal" || type == "double" || type == "float";
  return numeric && cell.text.find_first_not_of("+-.0123456789eEINFa") == std::string::npos;
}

/// In columns of a terminal, where some characters take two.
std::size_t width_of(const std::string& text) {
  const std::size_t room = 2 * text.size() + 1;
  return room - (fmt::formatted_size("{:<{}}", text, room) - text.size());
}

}  // namespace

std::string display(const Cell& cell, const Prefixes& prefixes) {
  if (const std::optional<Container> nested = as_container(cell)) {
    std::string text;
    for (const auto& [key, value] : nested->entries) {
      text += (text.empty() ? "" : ", ") + (nested->is_array ? "" : key + ": ") +
              display(value, prefixes);
    }
    return nested->is_array ? "[" + text + "]" : "{" + text + "}";
  }
  if (is_number(cell)) return cell.text;
  if (cell.xsd_type().empty() || is_bare(cell)) return turtle_term(cell, prefixes);
  return turtle_term(cell, {{"xsd:", std::string(kXsd)}});
}

std::string write_aligned(const Table& table, const Prefixes& prefixes) {
  std::vector<std::string> lines(table.rows.size() + 2);
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    std::vector<std::string> texts{"?" + table.columns[column], ""};
    bool all_numbers = !table.rows.empty();
    for (const Row& row : table.rows) {
      texts.push_back(display(row[column], prefixes));
      all_numbers =
          all_numbers && (is_number(row[column]) || row[column].kind == Cell::Kind::Unbound);
    }
    const std::size_t width = width_of(std::ranges::max(texts, {}, width_of));
    texts[1].assign(width, '-');
    for (std::size_t i = 0; i < lines.size(); ++i) {
      const std::string padding(width - width_of(texts[i]), ' ');
      lines[i] += (all_numbers ? padding + texts[i] : texts[i] + padding) + "  ";
    }
  }
  std::string text;
  for (const std::string& line : lines)
    text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  return text + fmt::format("({} row{})\n", table.rows.size(), table.rows.size() == 1 ? "" : "s");
}

}  // namespace sparqal::runtime
