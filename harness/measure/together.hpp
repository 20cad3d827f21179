// Errors in work that may run on ranks. In one process `ranks` is null, and an error simply passes.
#pragma once

#include <fmt/format.h>

#include <functional>

#include "ella/inputs/base/exit_status.hpp"
#include "ella/inputs/base/memory.hpp"
#include "ella/inputs/ranks/communicator.hpp"

namespace ella::detail {

/// See `Communicator::agree`.
inline void agree(Communicator* ranks, const std::function<void()>& work) {
  ranks != nullptr ? ranks->agree(work) : work();
}

/// For work in which the ranks wait for each other. After any error but an agreed one they would wait for ever, so that
/// is reported here, and ends them all.
inline void together(Communicator* ranks, const std::function<void()>& work) {
  if (ranks == nullptr) return work();
  try {
    work();
  } catch (const AgreedError&) {
    throw;
  } catch (const std::exception& error) {
    const bool lacks_memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
    fmt::print(stderr, "ella: rank {}: {}\n", ranks->rank(), lacks_memory ? out_of_memory() : error.what());
    ranks->abort(exit_bad_input);
  }
}

}  // namespace ella::detail
