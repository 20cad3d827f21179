// The schedules across ranks. A kernel works on one rank's part, and a driver decides when it talks to the others.
#pragma once

#include "ella/algorithms/engine/distributed/halo_exchange.hpp"

namespace ella::detail {

/// What every kernel of a rank has.
class RankKernel {
 public:
  RankKernel() = default;
  RankKernel(const RankKernel&) = delete;
  RankKernel& operator=(const RankKernel&) = delete;
  virtual ~RankKernel() = default;

  virtual UpdateFormat format() const = 0;
  virtual void load(const Words& states) = 0;
  virtual Words states() const = 0;
  /// Fills its caches. A guard that is still running after so many seconds is given up.
  virtual void begin(double seconds) = 0;
  /// Those of `RunCounters` that it has raised.
  virtual std::uint64_t flags() const { return 0; }
};

struct WorkDone {
  std::uint64_t moves = 0;
  std::uint64_t visits = 0;
};

/// For `bulk` and `async`, which run the very same kernel.
class RelaxingKernel : public virtual RankKernel {
 public:
  /// Whether it has updates before any work, which the others should have before theirs.
  virtual bool opens_with_updates() const { return false; }
  /// So many visits are few enough for updates to be worth a look after them.
  virtual std::uint64_t slice() const = 0;
  /// Makes about so many visits, and no more than a slice, unless it falls silent first.
  virtual WorkDone work(std::uint64_t visits) = 0;
  /// Whether no owned node is enabled, by the ghosts as they are.
  virtual bool is_silent() const = 0;
  /// Of the owned nodes that have changed since the last call.
  virtual const RecordsForPeers& updates() = 0;
  virtual void receive(Updates updates) = 0;
  /// After the run. Returns the moves that `work` did not count.
  virtual std::uint64_t finish() { return 0; }
};

/// For `lockstep` and `exclusive`.
class RoundKernel : public virtual RankKernel {
 public:
  /// This rank's part of a round, up to queueing the updates of its moves. Returns their number.
  virtual std::uint64_t play_round(HaloExchange& halo, std::uint64_t round) = 0;
  /// For a kernel whose run may go on after a round without moves: a count to add up, and the verdict on the sums.
  virtual std::uint64_t open_nodes() const { return 0; }
  virtual bool goes_on(std::uint64_t all_moves, std::uint64_t /*all_open_nodes*/) { return all_moves > 0; }
  /// Whether it may play on before those sums are known. A round after the last must then change nothing.
  virtual bool may_run_ahead() const { return false; }
  /// Takes in the updates of the other ranks' moves.
  virtual void end_round(HaloExchange& halo) = 0;
  /// Nothing for rules that end by falling silent.
  virtual std::optional<bool> is_legitimate() const { return std::nullopt; }
};

/// Under the context's schedule, which is `bulk` or `async`.
std::unique_ptr<RankSolver> drive_freely(const RankContext& context, std::unique_ptr<RelaxingKernel> kernel);
std::unique_ptr<RankSolver> drive_in_rounds(const RankContext& context, std::unique_ptr<RoundKernel> kernel);

}  // namespace ella::detail
