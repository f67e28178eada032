#include <fmt/format.h>
#include <utf8.h>

#include <algorithm>

#include "runtime/formats/terms.hpp"
#include "runtime/formats/write.hpp"
#include "runtime/rows/containers.hpp"

namespace sparqal::runtime {
namespace {

bool is_number(const Cell& cell) {
  static constexpr ByteSet kInNumber("+-.0123456789eEINFa");
  const std::string_view type = cell.xsd_type();
  const bool numeric =
      type == "integer" || type == "decimal" || type == "double" || type == "float";
  return numeric && kInNumber.covers(cell.text);
}

/// In columns of a terminal, where some characters take two.
std::size_t width_of(std::string_view text) {
  if (std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; })) return text.size();
  const std::size_t room = 2 * text.size() + 1;
  return room - (fmt::formatted_size("{:<{}}", text, room) - text.size());
}

/// Controls, separators of lines, and the marks, embeddings and isolates that set a direction.
bool is_unprintable(std::uint32_t code) {
  return code < ' ' || (code >= 0x7F && code < 0xA0) || code == 0x61C || code == 0x200E ||
         code == 0x200F || (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
}

void append_display(std::string& out, const Cell& cell, const Prefixes& prefixes) {
  static const Prefixes kOnlyXsd{{"xsd:", std::string(kXsd)}};
  if (const std::optional<Container> nested = as_container(cell)) {
    out += nested->is_array ? '[' : '{';
    for (const Container::Entry& entry : nested->entries) {
      if (&entry != nested->entries.data()) out += ", ";
      if (!nested->is_array) out.append(entry.key).append(": ");
      append_display(out, entry.value(), prefixes);
    }
    out += nested->is_array ? ']' : '}';
  } else if (is_number(cell)) {
    out += cell.text;
  } else {
    append_term(out, cell, cell.xsd_type().empty() ? prefixes : kOnlyXsd);
  }
}

struct AlignedColumn {
  std::string text;  ///< Of the line at hand.
  std::size_t width = 0;
  bool is_right_aligned = false;
};

void append_line(std::string& out, const std::vector<AlignedColumn>& columns) {
  for (const AlignedColumn& column : columns) {
    const std::size_t padding = column.width - width_of(column.text);
    if (column.is_right_aligned) out.append(padding, ' ').append(column.text).append(2, ' ');
    else out.append(column.text).append(padding + 2, ' ');
  }
  out.erase(out.find_last_not_of(' ') + 1) += '\n';
}

}  // namespace

std::string printable(std::string text) {
  if (std::ranges::all_of(text, [](char c) { return c >= ' ' && c <= '~'; })) return text;
  text = utf8::replace_invalid(text);
  std::string shown;
  for (auto at = text.begin(); at != text.end();) {
    const auto start = at;
    const std::uint32_t code = utf8::unchecked::next(at);
    if (is_unprintable(code)) shown += fmt::format("\\u{:04X}", code);
    else shown.append(start, at);
  }
  return shown;
}

std::string display(const Cell& cell, const Prefixes& prefixes) {
  std::string text;
  append_display(text, cell, prefixes);
  return text;
}

Output write_aligned(const Rows& rows, const Prefixes& prefixes, const Watchdog& watchdog) {
  std::vector<AlignedColumn> columns;
  for (const std::string& name : rows.columns())
    columns.push_back({"", 1 + width_of(printable(name)), rows.size() > 0});
  const auto show = [&](Row row) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      append_display(columns[i].text.erase(), row[i], prefixes);
      columns[i].text = printable(std::move(columns[i].text));
    }
  };
  // Reading the rows twice is cheaper than holding the text of each cell.
  rows.for_each(watchdog, [&](Row row) {
    show(row);
    for (std::size_t i = 0; i < row.size(); ++i) {
      columns[i].width = std::max(columns[i].width, width_of(columns[i].text));
      if (row[i].kind != Cell::Kind::Unbound && !is_number(row[i]))
        columns[i].is_right_aligned = false;
    }
  });

  Output output;
  for (std::size_t i = 0; i < columns.size(); ++i)
    columns[i].text = "?" + printable(rows.columns()[i]);
  append_line(output.tail(), columns);
  for (AlignedColumn& column : columns) column.text.assign(column.width, '-');
  append_line(output.tail(), columns);
  rows.for_each(watchdog, [&](Row row) {
    show(row);
    append_line(output.tail(), columns);
  });
  output.tail() += fmt::format("({} row{})\n", rows.size(), rows.size() == 1 ? "" : "s");
  return output;
}

}  // namespace sparqal::runtime
