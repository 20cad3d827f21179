// The draft with several services.
#pragma once

#include "ella/algorithms/sdmds/draft.hpp"
#include "ella/algorithms/sdmds/members.hpp"

namespace ella::detail {

class ServiceDrafter {
 public:
  /// It holds no memory unless `is_used`.
  ServiceDrafter(const Launcher& launcher, const OrderedSchedule& schedule, bool is_used);

  /// As `OneServiceDrafter::draft`.
  Draft draft(std::uint8_t* roles, Word* unjudged, Budget& budget) const;

  // Public, since nvcc takes no lambda in a private function.
  template <class Mask>
  Draft draft_with(std::uint8_t* roles, Word* unjudged, Budget& budget) const;

 private:
  const Launcher& launcher_;
  const OrderedSchedule& schedule_;
  Array<Word> masks_;
  Array<Word> start_;
};

}  // namespace ella::detail
