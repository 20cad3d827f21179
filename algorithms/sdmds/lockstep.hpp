#pragma once

#include "ella/algorithms/engine/generic/state_solver.hpp"
#include "ella/algorithms/sdmds/members.hpp"

namespace ella::detail {

/// The tuned lockstep kernel of SDMDS. Every addable node enters in the first round. After that, each node holds
/// back just enough removable members to stay served, and all the others leave at once.
class LockstepDomination : public StateSolver<std::uint8_t> {
 public:
  LockstepDomination(const Instance& instance, const SolverOptions& options);

  Outcome run(const Limits& limits) override;

  /// For a rank's part of a graph: only the `owned` nodes move, and the hashes are those of the `ids`.
  void confine(const Word* owned, const Node* ids) { owned_ = owned, ids_ = ids; }
  Members members() const { return {launcher_.graph(), launcher_.instance().services, states_.data()}; }
  /// The nodes that an unjudged member might serve. `enter` leaves them to its caller.
  Word* clients() const { return clients_.data(); }

  Count enter();
  void keep_needed_members(Count clients);
  void hold_back_providers(Count clients);
  /// Returns the number that left; `held` becomes the number that were held back.
  Count leave(Count& held);

 private:
  Members with_open_demands() const;

  const Word* owned_ = nullptr;
  const Node* ids_ = nullptr;
  Array<Word> clients_;
  Array<Word> unjudged_;
  Array<std::uint8_t> is_held_;
  /// Those that no IN member is known to meet. Later rounds look at no others.
  Array<Word> open_demands_;
};

}  // namespace ella::detail
