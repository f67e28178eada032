#include "api/spark/convert.hpp"

#include <fmt/core.h>

#include <fstream>

#include "runtime/formats/blank_nodes.hpp"
#include "runtime/formats/terms.hpp"

namespace sparqal::api::on_spark {
namespace {

constexpr const char* kAllQuads =
    "SELECT ?s ?p ?o ?g { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }";

/// FNV-1a
class ContentHash {
 public:
  void add(std::string_view text) {
    for (const char c : text) value_ = (value_ ^ static_cast<unsigned char>(c)) * 0x100000001B3U;
  }
  [[nodiscard]] std::uint64_t value() const { return value_; }

 private:
  std::uint64_t value_ = 0xCBF29CE484222325U;
};

runtime::SharedRows quads_of(const StoreSettings& data, const runtime::Watchdog& watchdog,
                             const runtime::Listener& listener) {
  try {
    const OpenStores stores = open_stores(data, watchdog, listener);
    const runtime::Answer answer = stores.data->query(kAllQuads, runtime::Form::Rows, watchdog);
    return runtime::with_plain_labels(std::get<runtime::Solutions>(answer).rows);
  } catch (runtime::RunError& error) {
    if (error.cause == runtime::RunError::Cause::OutOfMemory)
      error.hint =
          "this data is converted in memory; Spark itself reads `.nt` and `.nq` of any size";
    throw;
  }
}

std::uint64_t write_quads(const runtime::Rows& quads, const fs::path& path,
                          const runtime::Watchdog& watchdog) {
  std::ofstream file(path, std::ios::binary);
  ContentHash hash;
  std::string line;
  quads.for_each(watchdog, [&](runtime::Row quad) {
    line.clear();
    for (const runtime::Cell& cell : quad) {
      if (cell.kind == runtime::Cell::Kind::Unbound) continue;
      runtime::append_term_in_full(line, cell);
      line += ' ';
    }
    hash.add(line += ".\n");
    if (!(file << line)) fail_to_write(path);
  });
  file.close();
  if (!file) fail_to_write(path);
  return hash.value();
}

}  // namespace

fs::path convert_to_n_quads(StoreSettings data, const fs::path& folder,
                            const runtime::Watchdog& watchdog, const runtime::Listener& listener) {
  data.memory = default_memory_limit();
  const fs::path draft = folder / "converted.part";
  const std::uint64_t hash = write_quads(*quads_of(data, watchdog, listener), draft, watchdog);
  fs::path file = folder / fmt::format("converted-{:016x}.nq", hash);
  std::error_code error;
  if (fs::exists(file, error)) fs::remove(draft, error);
  else fs::rename(draft, file, error);
  if (error) fail_to_write(file, error);
  return file;
}

}  // namespace sparqal::api::on_spark
