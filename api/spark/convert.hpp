#pragma once

#include "api/run/open_store.hpp"
#include "api/spark/locations.hpp"

namespace sparqal::api::on_spark {

/// Loads the data into the embedded store, and writes it to one file of N-Quads in the folder. The
/// file is named by its content, and one that is there already is left as it is: a job goes on only
/// with data of the same path and time.
fs::path convert_to_n_quads(StoreSettings data, const fs::path& folder,
                            const runtime::Watchdog& watchdog, const runtime::Listener& listener);

}  // namespace sparqal::api::on_spark
