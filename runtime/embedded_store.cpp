#include "runtime/embedded_store.hpp"

#include "runtime/results/read.hpp"

namespace sparqal::runtime {

#ifdef SPARQAL_EMBEDDED

// The interface that embedded/src/lib.rs defines.
extern "C" {
struct Worker;
struct Bytes {
  const char* data;
  std::size_t length;
};
struct Caller {
  void* context;
  bool (*keep_waiting)(void* context);
  void (*receive)(void* context, Bytes bytes);
};
Worker* sparqal_embedded_open();
void sparqal_embedded_close(Worker* worker);
bool sparqal_embedded_load(Worker* worker, Bytes path, Bytes iri, bool named, const Caller* caller);
bool sparqal_embedded_update(Worker* worker, Bytes text, const Caller* caller);
bool sparqal_embedded_query(Worker* worker, Bytes text, const Caller* caller);
}

namespace {

Bytes lend(const std::string& text) { return {text.data(), text.size()}; }

/// One call into Rust, and what it said.
struct Call {
  const Patience& patience;
  std::string reply;
  Caller caller{this, [](void* call) { return static_cast<Call*>(call)->patience.lasts(); },
                [](void* call, Bytes bytes) {
                  static_cast<Call*>(call)->reply.assign(bytes.data, bytes.length);
                }};

  void check(bool succeeded) const {
    if (succeeded) return;
    patience.check();
    throw RunError(RunError::Cause::Refused, reply);
  }
};

class EmbeddedStore final : public Store {
 public:
  void load(const DataFile& file, const Patience& patience) {
    Call call{patience};
    if (sparqal_embedded_load(worker_.get(), lend(file.path), lend(file.iri), file.is_named,
                              &call.caller))
      return;
    patience.check();
    constexpr std::string_view kSeparator = ": error: ";
    const std::size_t end = call.reply.find(kSeparator);
    const bool is_located = end != std::string::npos;
    RunError error(RunError::Cause::Input,
                   call.reply.substr(is_located ? end + kSeparator.size() : 0));
    error.location = is_located ? call.reply.substr(0, end) : file.path;
    throw RunError(error);
  }

  std::optional<std::size_t> update(const std::string& text, bool /*is_repeatable*/,
                                    const Patience& patience) override {
    Call call{patience};
    call.check(sparqal_embedded_update(worker_.get(), lend(text), &call.caller));
    return std::stoull(call.reply);
  }

  Answer query(const std::string& text, Form form, const Patience& patience) override {
    Call call{patience};
    call.check(sparqal_embedded_query(worker_.get(), lend(text), &call.caller));
    return read_answer(call.reply, form);
  }

  [[nodiscard]] std::string target() const override { return "embedded"; }
  [[nodiscard]] bool is_shared() const override { return false; }

 private:
  std::unique_ptr<Worker, decltype(&sparqal_embedded_close)> worker_{sparqal_embedded_open(),
                                                                     sparqal_embedded_close};
};

}  // namespace

std::unique_ptr<Store> open_embedded_store(const std::vector<DataFile>& files,
                                           const Patience& patience) {
  auto store = std::make_unique<EmbeddedStore>();
  for (const DataFile& file : files) store->load(file, patience);
  return store;
}

#else

std::unique_ptr<Store> open_embedded_store(const std::vector<DataFile>& /*files*/,
                                           const Patience& /*patience*/) {
  return nullptr;
}

#endif

}  // namespace sparqal::runtime
