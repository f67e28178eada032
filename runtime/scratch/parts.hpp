// Sends an update in parts, to a store that takes only so many triples at a time.
#pragma once

#include "runtime/plan/plan.hpp"
#include "runtime/stores/store.hpp"

namespace sparqal::runtime {

class PartedUpdates {
 public:
  PartedUpdates(Store& store, const Watchdog& watchdog) : store_(store), watchdog_(watchdog) {}

  /// Sends it whole if the store takes that. Gives what the store tells of the whole.
  std::optional<std::size_t> send(const std::string& prologue, const Update& update);

 private:
  /// Sends the rows whose digests start with these bits. Tells how many bits it came to.
  std::size_t send_part(const std::string& prologue, const Update& update, const std::string& bits,
                        std::size_t least_bits);
  /// Throws the error, unless it says that there were too many triples and parts may help.
  void refuse_unless_too_large(RunError error, bool can_split) const;

  Store& store_;
  const Watchdog& watchdog_;
  /// The bits that each update needed the last time. A loop's sizes change little between rounds.
  std::map<const Update*, std::size_t> bits_;
};

}  // namespace sparqal::runtime
