// Which data Spark reads itself, and which is converted for it.
#pragma once

#include "api/run/open_store.hpp"
#include "api/spark/locations.hpp"

namespace sparqal::api::on_spark {

struct SortedData {
  std::vector<std::string> direct;  ///< As the job takes them.
  StoreSettings others;             ///< For the embedded store to load.

  [[nodiscard]] bool has_others() const { return !others.data.empty() || !others.named.empty(); }
};

SortedData sort_data(const StoreSettings& given);

/// For a run that is not on Spark: refuses a folder that `--save-data` has written.
void refuse_saved_data(const StoreSettings& given);

}  // namespace sparqal::api::on_spark
