#include "python/native/control.hpp"

namespace sparqal::python {

api::Activity Control::activity() {
  const std::scoped_lock lock(mutex_);
  return activity_;
}

std::vector<std::string> Control::take_warnings() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(warnings_, {});
}

api::Watchdog Control::watchdog(std::optional<double> seconds) const {
  return {interrupts_, {seconds ? std::optional(api::Seconds(*seconds)) : std::nullopt}};
}

api::Listener Control::listener() {
  return [this](const api::Event& event) {
    const std::scoped_lock lock(mutex_);
    activity_.follow(event);
    if (const auto* warning = std::get_if<api::Warned>(&event))
      warnings_.push_back(warning->message);
  };
}

api::WarningListener Control::warner() {
  return [tell = listener()](const api::Warning& warning) { tell(api::Warned{warning.text}); };
}

}  // namespace sparqal::python
