#include "runtime/stores/embedded_store.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <exception>
#include <sstream>

#include "engine/include/sparqal_engine.h"

namespace sparqal::runtime {

#ifdef SPARQAL_EMBEDDED

namespace {

SparqalText lend(std::string_view text) { return {text.data(), text.size()}; }
std::string_view borrow(SparqalText text) { return {text.data, text.length}; }

Cell::Kind kind_of(SparqalCell::Kind kind) {
  switch (kind) {
    case SparqalCell::Kind::Iri: return Cell::Kind::Iri;
    case SparqalCell::Kind::Blank: return Cell::Kind::Blank;
    case SparqalCell::Kind::Literal: return Cell::Kind::Literal;
    case SparqalCell::Kind::Unbound: break;
  }
  return Cell::Kind::Unbound;
}

SparqalCell::Kind kind_of(Cell::Kind kind) {
  switch (kind) {
    case Cell::Kind::Iri: return SparqalCell::Kind::Iri;
    case Cell::Kind::Blank: return SparqalCell::Kind::Blank;
    case Cell::Kind::Literal: return SparqalCell::Kind::Literal;
    case Cell::Kind::Unbound: break;
  }
  return SparqalCell::Kind::Unbound;
}

/// An answer that stays in the engine, which spells out one row at a time.
class EngineRows final : public Rows {
 public:
  using Handle = std::unique_ptr<SparqalRows, decltype(&sparqal_rows_free)>;

  explicit EngineRows(Handle rows)
      : Rows(names_of(*rows)),
        rows_(std::move(rows)),
        lent_(columns().size()),
        cells_(columns().size()) {}

  [[nodiscard]] std::size_t size() const override { return sparqal_rows_count(rows_.get()); }

  [[nodiscard]] Row read(std::size_t number) const override {
    sparqal_rows_read(rows_.get(), number, lent_.data());
    std::ranges::transform(lent_, cells_.begin(), [](const SparqalCell& cell) {
      return Cell{kind_of(cell.kind), borrow(cell.text), borrow(cell.datatype),
                  borrow(cell.language)};
    });
    return cells_;
  }

 private:
  static Columns names_of(const SparqalRows& rows) {
    Columns names(sparqal_rows_width(&rows));
    for (std::size_t i = 0; i < names.size(); ++i) names[i] = borrow(sparqal_rows_name(&rows, i));
    return names;
  }

  Handle rows_;
  mutable std::vector<SparqalCell> lent_;
  mutable std::vector<Cell> cells_;
};

/// The caller's side of one call into the engine.
struct Wait {
  const Watchdog& watchdog;
  std::function<void()> on_tick;
  const Downloader* downloader = nullptr;
  SparqalCaller caller{this, [](void* wait) { return static_cast<Wait*>(wait)->goes_on(); }};

  mutable std::exception_ptr thrown;
  mutable std::optional<Download> context;

  /// No exception may pass through the engine, so one waits here until the call has returned.
  [[nodiscard]] bool goes_on() const {
    try {
      if (on_tick) on_tick();
      return watchdog.allows_more();
    } catch (...) {
      thrown = std::current_exception();
      return false;
    }
  }

  static bool fetch(void* wait, SparqalText url, SparqalContext* fetched) {
    const Wait& self = *static_cast<Wait*>(wait);
    try {
      const Download& context = self.context.emplace(
          download_context(std::string(borrow(url)), *self.downloader, self.watchdog));
      *fetched = {fileno(context.file.get()), lend(context.url)};
      return true;
    } catch (...) {
      self.thrown = std::current_exception();
      return false;
    }
  }
};

class Engine final : public EmbeddedStore {
 public:
  Engine(SparqalEngine* engine, std::uint64_t memory)
      : engine_(engine, sparqal_engine_close), memory_(memory) {
    if (engine_) return;
    throw RunError(RunError::Cause::Unreachable, "the embedded store cannot start its threads",
                   "ask for fewer with `--threads`, or raise `ulimit -v` or `ulimit -u`");
  }

  [[nodiscard]] std::unique_ptr<EmbeddedStore> branch(std::uint64_t memory) const override {
    return std::make_unique<Engine>(sparqal_engine_branch(engine_.get(), memory), memory);
  }

  void build_indexes(const Watchdog& watchdog) override {
    const Wait wait{watchdog};
    check(sparqal_engine_build_indexes(engine_.get(), &wait.caller), wait);
  }

  void load(const DataSource& source, const DataRules& rules, const Watchdog& watchdog,
            const Listener& listener) {
    std::optional<Download> body;
    try {
      watchdog.check();
      if (source.url) body = download_data(*source.url, rules.downloader, watchdog, listener);
      if (source.text) body = as_download(*source.text, source.iri);
    } catch (RunError& error) {
      error.location = source.shown();
      throw;
    }
    const std::string name = source.shown();
    const SparqalSource lent{.name = lend(name),
                             .descriptor = body                         ? fileno(body->file.get())
                                           : source.is_standard_input() ? STDIN_FILENO
                                                                        : -1,
                             .base = lend(body ? body->url : source.iri),
                             .graph = source.is_named ? lend(source.iri) : SparqalText{},
                             .media_type = body ? lend(body->media_type) : SparqalText{},
                             .is_strict = rules.is_strict,
                             .fetch = rules.fetches_contexts ? &Wait::fetch : nullptr};
    read(lent, {watchdog, [&] { listener(progress_in(name)); }, &rules.downloader});
  }

  void tell_warnings(const Listener& listener) {
    std::istringstream lines(std::string(borrow(sparqal_engine_warnings(engine_.get()))));
    for (std::string line; std::getline(lines, line);) listener(Warned{line});
  }

  std::optional<std::size_t> update(const std::string& text, bool /*is_repeatable*/,
                                    const Watchdog& watchdog) override {
    const Wait wait{watchdog};
    std::uint64_t written = 0;
    check(sparqal_engine_update(engine_.get(), lend(text), &wait.caller, &written), wait);
    return written;
  }

  std::size_t insert(const std::string& text, const Rows& rows, const Watchdog& watchdog) override {
    std::vector<SparqalCell> cells(rows.columns().size());
    std::unique_ptr<SparqalNewRows, decltype(&sparqal_new_rows_free)> copy(
        sparqal_new_rows_open(cells.size()), sparqal_new_rows_free);
    rows.for_each(watchdog, [&](Row row) {
      std::ranges::transform(row, cells.begin(), [](const Cell& cell) {
        return SparqalCell{kind_of(cell.kind), lend(cell.text), lend(cell.datatype),
                           lend(cell.language)};
      });
      sparqal_new_rows_add(copy.get(), cells.data());
    });
    const Wait wait{watchdog};
    std::uint64_t written = 0;
    check(sparqal_engine_insert(engine_.get(), lend(text), copy.release(), &wait.caller, &written),
          wait);
    return written;
  }

  Answer query(const std::string& text, Form form, const Watchdog& watchdog) override {
    const Wait wait{watchdog};
    SparqalRows* answer = nullptr;
    check(sparqal_engine_query(engine_.get(), lend(text), &wait.caller, &answer), wait);
    EngineRows::Handle handle(answer, sparqal_rows_free);
    if (form == Form::Boolean) return sparqal_rows_count(answer) > 0;
    SharedRows rows = std::make_shared<EngineRows>(std::move(handle));
    if (form == Form::Rows) return Solutions{std::move(rows)};
    if (rows->columns().size() == 3) return Triples{std::move(rows)};
    throw RunError(RunError::Cause::Input, "the plan takes for a graph an answer that is none");
  }

  [[nodiscard]] const StoreTraits& traits() const override {
    static constexpr StoreTraits kTraits{
        .target = "embedded", .is_shared = false, .sorts = true, .takes_quoted_terms = true};
    return kTraits;
  }

 private:
  void read(const SparqalSource& source, const Wait& wait) {
    try {
      check(sparqal_engine_load(engine_.get(), &source, &wait.caller), wait);
    } catch (RunError& error) {
      const Loading progress = progress_in(borrow(source.name));
      error.location = progress.path;
      if (error.cause == RunError::Cause::Refused) {
        error.cause = RunError::Cause::Input;
        if (const std::uint64_t line = sparqal_engine_fault(engine_.get()).line; line != 0)
          error.location += fmt::format(":{}", line);
      } else if (error.note.empty()) {
        error.note = "while loading it, at " + progress.extent();
      }
      throw;
    }
  }

  [[nodiscard]] Loading progress_in(std::string_view name) const {
    const SparqalProgress progress = sparqal_engine_progress(engine_.get());
    std::string_view member = borrow(progress.member);
    if (name.ends_with('/') && !member.empty()) member.remove_prefix(1);
    return {std::string(name).append(member), progress.bytes, progress.size, progress.triples};
  }

  void check(SparqalStatus status, const Wait& wait) const {
    if (wait.thrown) std::rethrow_exception(wait.thrown);
    const Watchdog& watchdog = wait.watchdog;
    switch (status) {
      case SparqalStatus::Done: return;
      case SparqalStatus::Refused: throw refusal();
      case SparqalStatus::Stopped: watchdog.check(); break;
      case SparqalStatus::OutOfMemory: break;
    }
    throw memory_ == UINT64_MAX ? watchdog.out_of_memory() : out_of_memory(memory_);
  }

  [[nodiscard]] RunError refusal() const {
    constexpr std::string_view kHint = "\nhint: ";
    const std::string message(borrow(sparqal_engine_fault(engine_.get()).message));
    const std::size_t end = message.find(kHint);
    return {RunError::Cause::Refused, message.substr(0, end),
            end == std::string::npos ? "" : message.substr(end + kHint.size())};
  }

  std::unique_ptr<SparqalEngine, decltype(&sparqal_engine_close)> engine_;
  std::uint64_t memory_;
};

}  // namespace

std::unique_ptr<EmbeddedStore> open_embedded_store(const std::vector<DataSource>& sources,
                                                   const EngineOptions& options,
                                                   const Watchdog& watchdog,
                                                   const Listener& listener) {
  auto store = std::make_unique<Engine>(sparqal_engine_open(options.threads, options.memory),
                                        options.memory);
  for (const DataSource& source : sources) store->load(source, options.data, watchdog, listener);
  listener(Progressed{});
  store->tell_warnings(listener);
  return store;
}

#else

std::unique_ptr<EmbeddedStore> open_embedded_store(const std::vector<DataSource>& /*sources*/,
                                                   const EngineOptions& /*options*/,
                                                   const Watchdog& /*watchdog*/,
                                                   const Listener& /*listener*/) {
  return nullptr;
}

#endif

}  // namespace sparqal::runtime
