#include "api/run/workspace.hpp"

#include "runtime/scratch/leftovers.hpp"

namespace sparqal::api {

Workspace::Workspace(StoreSettings settings, const Watchdog& watchdog, const Listener& listener)
    : settings_(std::move(settings)) {
  OpenStores stores = open_stores(settings_, watchdog, listener);
  target_ = stores.data->traits().target;
  for (DataText& loaded : settings_.texts) loaded.text = std::string();
  if (!settings_.has_server()) adopt(std::move(stores));
}

void Workspace::build_indexes(const Watchdog& watchdog) {
  if (trunk_) trunk_->build_indexes(watchdog);
}

std::optional<Answer> Workspace::run(Program& program, RunSettings settings,
                                     const Watchdog& watchdog, const Listener& listener,
                                     Extras extras) {
  std::unique_lock keeping(keeping_, std::defer_lock);
  if (!settings_.has_server() && program.keeps_graphs()) {
    while (!keeping.try_lock_for(std::chrono::milliseconds(20))) watchdog.check();
  }
  settings.store_lasts = true;
  const Listener both = [&](const Event& event) {
    if (extras.report != nullptr) extras.report->add(event);
    listener(event);
  };
  OpenStores stores = open(watchdog, both);
  const auto end_report = [&](const std::string& failure) {
    if (extras.report != nullptr)
      program.end_report(*extras.report, failure, *stores.data, listener);
  };

  std::optional<Answer> answer;
  try {
    program.run(stores_of(stores), settings, watchdog, both,
                [&](const Answer& given) { answer = given; });
  } catch (const RunError& error) {
    end_report(error.what());
    throw;
  }
  if (answer && extras.report != nullptr) extras.report->add(*answer);
  end_report("");
  if (answer && extras.explains_emptiness)
    program.warn_of_absent_terms(emptiness_of(*answer), *stores.data, watchdog);
  if (keeping) {
    for (const runtime::Leftover& scratch : runtime::find_leftovers(*stores.data, watchdog))
      runtime::drop_leftover(scratch, *stores.data, watchdog);
    adopt(std::move(stores));
  }
  return answer;
}

OpenStores Workspace::open(const Watchdog& watchdog, const Listener& listener) {
  if (settings_.has_server()) return open_stores(settings_, watchdog, listener);
  const std::scoped_lock lock(trunk_mutex_);
  return {trunk_->branch(settings_.memory.value_or(UINT64_MAX))};
}

void Workspace::adopt(OpenStores stores) {
  const std::scoped_lock lock(trunk_mutex_);
  trunk_.reset(&dynamic_cast<runtime::EmbeddedStore&>(*stores.data.release()));
}

}  // namespace sparqal::api
