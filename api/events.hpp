// What a front end hears during a run, and how it stops one.
#pragma once

#include "runtime/events.hpp"
#include "runtime/limits/watchdog.hpp"

namespace sparqal::api {

using runtime::Event;
using runtime::Listener;
using runtime::Watchdog;

}  // namespace sparqal::api
