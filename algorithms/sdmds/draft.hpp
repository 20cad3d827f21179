// The first half of the tuned async kernel of SDMDS: from any state to a dominating set with few members to spare.
#pragma once

#include "ella/algorithms/sdmds/one_service.hpp"
#include "ella/algorithms/sdmds/sole_providers.hpp"

namespace ella::detail {

struct Draft {
  /// False if the set is known to be minimal, or the time ran out.
  bool has_unjudged = false;
  Count size = 0;
  /// If not null, nodes that are known to stay served whoever leaves.
  const Word* secured = nullptr;
  /// If not null, the demands that are not known to stay met, for `KernelServices::demanding`.
  const void* open_demands = nullptr;
};

/// With one service, the passes of an independent set serve, and read only members' rows. docs/kernels.md has an
/// example.
class OneServiceDrafter {
 public:
  OneServiceDrafter(const Launcher& launcher, const OrderedSchedule& schedule);

  /// Writes the set to `roles`, and those of its members that may yet leave to `unjudged`.
  Draft draft(std::uint8_t* roles, Word* unjudged, Budget& budget) const;

  // The passes, in order. They are public since nvcc takes no lambda in a private function.
  Count read_start(const std::uint8_t* roles) const;
  bool keep_independent_members(Budget& budget) const;
  Count find_sponsors() const;
  bool let_unserved_enter(Budget& budget) const;
  Count write_set(std::uint8_t* roles, Word* members, std::uint8_t role, Budget& budget) const;

 private:
  const Launcher& launcher_;
  const OrderedSchedule& schedule_;
  OneService service_;
  SoleProviders sole_providers_;
  /// The nodes beside a member that was kept, or that entered.
  CoveredStorage served_;
  Array<Word> start_;
  /// The members at the start that both offer and demand. Those that stay uncovered are the independent set.
  Array<Word> contenders_;
  Array<Word> unserved_;
  /// A sponsor is a member at the start that stays for a neighbour, which is then sponsored.
  Array<Word> sponsors_;
  Array<Word> sponsored_;
  Array<Word> addable_;
};

}  // namespace ella::detail
