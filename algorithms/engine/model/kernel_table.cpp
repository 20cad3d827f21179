#include "ella/algorithms/engine/model/kernel_table.hpp"

#include <algorithm>
#include <utility>

namespace ella::detail {

void KernelTable::add(Schedule schedule, Kernel kernel, Engine engine) {
  entries_.push_back({schedule, kernel, std::move(engine)});
}

const KernelEntry* KernelTable::find(Mode mode, Schedule schedule, Kernel kernel, bool has_services) const {
  for (const KernelEntry& entry : entries_) {
    const bool fits = entry.schedule == schedule && entry.kernel == kernel && entry.engine.mode() == mode;
    if (fits && (entry.engine.can_take_services || !has_services)) return &entry;
  }
  return kernel == Kernel::tuned ? find(mode, schedule, Kernel::tracked, has_services) : nullptr;
}

bool KernelTable::has_any(Mode mode) const {
  return std::any_of(entries_.begin(), entries_.end(),
                     [&](const KernelEntry& entry) { return entry.engine.mode() == mode; });
}

}  // namespace ella::detail
