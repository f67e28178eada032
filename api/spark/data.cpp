#include "api/spark/data.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <fstream>

#include "api/failure.hpp"

namespace sparqal::api::on_spark {
namespace {

constexpr std::size_t kHeadBytes = 8192;

std::string head_of(const fs::path& file) {
  std::string head(kHeadBytes, '\0');
  std::ifstream stream(file, std::ios::binary);
  stream.read(head.data(), kHeadBytes);
  head.resize(static_cast<std::size_t>(stream.gcount()));
  return head;
}

/// Whether the first statement has the outline of N-Triples, and so is no Turtle, XML or archive.
bool begins_with_a_triple(std::string_view head) {
  const bool is_whole = head.size() < kHeadBytes;
  while (!head.empty()) {
    const std::size_t end = head.find_first_of("\r\n");
    std::string_view line = head.substr(0, end);
    head.remove_prefix(std::min(line.size() + 1, head.size()));
    line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
    if (line.empty() || line[0] == '#') continue;
    if (!line.starts_with('<') && !line.starts_with("_:")) return false;
    if (end == std::string_view::npos && !is_whole) return true;
    return line[line.find_last_not_of(" \t")] == '.' || line.find(". #") != std::string_view::npos;
  }
  return true;
}

/// Spark passes over these without a word.
bool is_hidden_from_spark(const fs::path& path) {
  const std::string name = path.filename();
  return name.starts_with('_') || name.starts_with('.');
}

/// Spark goes by the name alone, so the content must agree with it.
bool is_readable_file(const fs::path& file) {
  std::error_code error;
  if (!fs::is_regular_file(file, error) || is_hidden_from_spark(file) || !is_fit_for_spark(file))
    return false;
  const fs::path packing = file.extension();
  const bool is_packed = packing == ".gz" || packing == ".bz2";
  const fs::path syntax = is_packed ? file.stem().extension() : packing;
  if (syntax != ".nt" && syntax != ".nq") return false;
  const std::string head = head_of(file);
  if (!is_packed) return begins_with_a_triple(head);
  return head.starts_with(packing == ".gz" ? "\x1F\x8B" : "BZh");
}

/// What `--save-data` has written.
bool is_saved_data(const fs::path& folder) {
  std::error_code error;
  return fs::exists(folder / "sparqal-data.json", error);
}

/// In a folder, neither the job nor the embedded store takes these for data.
bool is_no_data(const fs::path& member) {
  constexpr std::array kEndings{"~", ".md", ".bak", ".old", ".orig", ".swp", ".tmp", ".part"};
  const std::string name = member.filename();
  return name.starts_with('.') || name == "_SUCCESS" ||
         std::ranges::any_of(kEndings, [&](const char* ending) { return name.ends_with(ending); });
}

/// Links that lead in a circle end in an error, once a path has too many of them.
bool is_readable(const fs::path& path) {
  if (is_readable_file(path) || is_saved_data(path)) return true;
  bool has_data = false;
  std::error_code error;
  for (fs::directory_iterator member(path, error); !error && member != fs::directory_iterator();
       member.increment(error)) {
    if (is_no_data(*member)) continue;
    if (is_hidden_from_spark(*member) || !is_readable(*member)) return false;
    has_data = true;
  }
  return has_data && !error;
}

}  // namespace

void refuse_saved_data(const StoreSettings& given) {
  for (const std::string& name : given.data) {
    if (!name.empty() && is_saved_data(name)) {
      refuse_usage(fmt::format("`{}` is data that a Spark job has saved", name),
                   "read it with `--spark URL`, or give the files that it was made from");
    }
  }
}

SortedData sort_data(const StoreSettings& given) {
  SortedData sorted{.others = given};
  sorted.others.data.clear();
  for (const std::string& name : given.data) {
    if (name.empty()) continue;
    if (name == "-" || is_on_the_web(name)) {
      sorted.others.data.push_back(name);
      continue;
    }
    const fs::path path = is_remote(name) ? "" : full_path(name);
    const bool is_only_for_spark = is_remote(name) || is_saved_data(path);
    if (is_only_for_spark && given.is_strict)
      refuse_usage(fmt::format("`--strict` cannot check `{}`, which only Spark reads", name));
    if (is_only_for_spark || (!given.is_strict && is_readable(path)))
      sorted.direct.push_back(is_remote(name) ? name : job_path(path));
    else sorted.others.data.push_back(without_file_scheme(name));
  }
  for (std::string& name : sorted.others.named) {
    if (is_remote(name)) {
      refuse_usage(fmt::format("`--named` cannot take `{}`, which only Spark reads", name),
                   "give `--data` a file of N-Quads");
    }
    name = without_file_scheme(name);
  }
  return sorted;
}

}  // namespace sparqal::api::on_spark
