#pragma once

#include "ella/algorithms/sdmds/repair.hpp"
#include "ella/algorithms/sdmds/service_draft.hpp"

namespace ella::detail {

/// The tuned async kernel of SDMDS. In priority order, nodes hold members that serve them or else enter; then the
/// members leave that can, each waiting only for a higher one that its verdict depends on.
class OrderedDomination : public RepairingSolver<SetRules> {
 public:
  OrderedDomination(const Instance& instance, const SolverOptions& options, bool swaps_too = false);

  Outcome run(const Limits& limits) override;
  Moves repair_around(Neighbours changed, const Budget& budget) override;

  /// Reaches a minimal dominating set. False if the budget ran out.
  bool minimise(Budget& budget);
  /// Judges the unjudged, and counts those that leave.
  bool prune(const Draft& draft, Budget& budget);

 protected:
  Members members() const { return {launcher_.graph(), launcher_.instance().services, states_.data()}; }

  WorklistStorage woken_;

 private:
  bool has_one_service_;
  OrderedSchedule schedule_;
  OneServiceDrafter one_service_;
  ServiceDrafter several_services_;
  Array<Word> unjudged_;
};

}  // namespace ella::detail
