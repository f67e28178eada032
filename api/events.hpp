// What a front end hears during a run, and how it stops one.
#pragma once

#include "runtime/events.hpp"
#include "runtime/limits/watchdog.hpp"

namespace sparqal::api {

using runtime::Clock;
using runtime::Event;
using runtime::LeftBehind;
using runtime::Listener;
using runtime::Loading;
using runtime::out_of_memory;
using runtime::Progressed;
using runtime::RequestDone;
using runtime::Round;
using runtime::Rounds;
using runtime::RunError;
using runtime::Seconds;
using runtime::Shown;
using runtime::timed_out;
using runtime::Warned;
using runtime::Watchdog;

}  // namespace sparqal::api
