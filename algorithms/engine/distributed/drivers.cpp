#include "ella/algorithms/engine/distributed/drivers.hpp"

#include "ella/algorithms/engine/distributed/termination.hpp"

namespace ella::detail {
namespace {

template <class Kernel>
class Driver : public RankSolver {
 public:
  Driver(const RankContext& context, std::unique_ptr<Kernel> kernel)
      : kernel_(std::move(kernel)), halo_(context.communicator, context.part, kernel_->width()) {}

  void load(const Words& states) override { kernel_->load(states); }
  Words states() override { return kernel_->states(); }

 protected:
  void begin(const Limits& limits) {
    limits_ = limits;
    ends_ = halo_.communicator().seconds() + limits.seconds;
    moves_ = 0;
    halo_.begin();
    // In a simulation the wall clock runs for all ranks in turn.
    kernel_->begin(limits.seconds *
                   (halo_.communicator().links().latency > 0 ? 100.0 * halo_.communicator().size() : 1));
  }

  /// Why this rank should stop, as far as it can tell alone.
  std::uint64_t own_flags() const {
    return kernel_->flags() | (moves_ > limits_.moves ? RunCounters::is_over_budget : 0) |
           (halo_.communicator().seconds() > ends_ ? RunCounters::is_late : 0);
  }

  std::unique_ptr<Kernel> kernel_;
  HaloExchange halo_;
  Limits limits_;
  double ends_ = 0;
  /// This rank's.
  std::uint64_t moves_ = 0;
};

// The very moves and rounds of one process.
class RoundDriver : public Driver<RoundKernel> {
 public:
  using Driver::Driver;

  RankOutcome run(const Limits& limits) override {
    begin(limits);
    std::uint64_t all_moves = 0;
    std::uint64_t rounds = 0;
    // Each rank has all states of such rules, so they agree without a word.
    for (std::optional<bool> is_legitimate; !(is_legitimate = kernel_->is_legitimate()).value_or(false);) {
      const std::uint64_t moves = kernel_->play_round(halo_, rounds);
      moves_ += moves;
      RunCounters all = halo_.exchange_and_add({moves, 0, kernel_->open_nodes(), own_flags()});
      rounds += all.moves > 0 ? 1 : 0;
      if ((all_moves += all.moves) > limits.moves) all.flags |= RunCounters::is_over_budget;
      if (all.flags != 0 || !kernel_->goes_on(all.moves, all.received))
        return halo_.outcome(is_legitimate ? Status::invalid : Status::ok, moves_, rounds, all.flags);
      kernel_->end_round(halo_);
    }
    return halo_.outcome(Status::ok, moves_, rounds, 0);
  }
};

// Ranks that act in step on each other's old states can go round in a circle, and a small one would take hours to use
// up the move budget. It shows as the same updates again and again (Brent's method, on a fingerprint of each step).
class CycleWatch {
 public:
  static constexpr std::uint64_t first_step = 32;

  static std::uint64_t fingerprint(Updates updates, std::size_t width, int rank) {
    std::uint64_t sum = 0;
    for (std::size_t k = 0; k < updates.entries; ++k) {
      auto hash = static_cast<std::uint64_t>(rank);
      for (std::size_t word = 0; word < width; ++word) hash = mix(hash, updates.words[k * width + word]);
      sum += hash;
    }
    return sum;
  }

  bool has_come_round(std::uint64_t step, std::uint64_t fingerprint) {
    constexpr int laps_to_be_sure = 16;
    if (step < first_step) return false;
    if ((step & (step - 1)) == 0) noted_ = fingerprint, laps_ = 0;
    return fingerprint == noted_ && ++laps_ > laps_to_be_sure;
  }

 private:
  std::uint64_t noted_ = 0;
  int laps_ = 0;
};

// Each rank runs until it is silent. Then all exchange their updates, and agree whether there were any.
class BulkDriver : public Driver<RelaxingKernel> {
 public:
  using Driver::Driver;

  RankOutcome run(const Limits& limits) override {
    begin(limits);
    if (kernel_->opens_with_updates()) {
      halo_.enqueue(kernel_->updates());
      halo_.exchange();
      kernel_->receive(halo_.take_inbox());
    }
    CycleWatch cycles;
    for (std::uint64_t steps = 1;; ++steps) {
      std::uint64_t flags = own_flags();
      for (; flags == 0 && !kernel_->is_silent(); flags = own_flags()) moves_ += kernel_->work();
      const Updates updates = kernel_->updates();
      halo_.enqueue(updates);
      const std::uint64_t fingerprint =
          steps < CycleWatch::first_step
              ? 0
              : CycleWatch::fingerprint(updates, kernel_->width(), halo_.communicator().rank());
      RunCounters all = halo_.exchange_and_add({moves_, 0, fingerprint, flags | kernel_->flags()});
      if (all.moves > limits.moves || cycles.has_come_round(steps, all.received))
        all.flags |= RunCounters::is_over_budget;
      if (all.flags != 0 || all.sent == 0)
        return halo_.outcome(Status::ok, moves_ + kernel_->finish(), steps, all.flags);
      kernel_->receive(halo_.take_inbox());
    }
  }
};

// Each rank works, sends and listens as it likes. It waits only when it has nothing to do.
class AsyncDriver : public Driver<RelaxingKernel> {
 public:
  using Driver::Driver;

  RankOutcome run(const Limits& limits) override {
    begin(limits);
    halo_.enqueue(kernel_->updates());
    halo_.flush();
    Termination termination(halo_, limits.moves);
    std::uint64_t flags = 0;
    for (std::uint64_t slices = 1; !termination.has_ended(); ++slices) {
      flags |= own_flags() | termination.flags();
      // A rank that has stopped still takes its messages, so that none is left over for the next run.
      if (flags == 0) work_and_send(slices);
      flags |= kernel_->flags();
      const bool is_idle = flags != 0 || kernel_->is_silent();
      if (is_idle) termination.report_idle(moves_, flags);
      listen(termination, is_idle);
      if (const Updates updates = halo_.take_inbox(); flags == 0 && updates.entries > 0) kernel_->receive(updates);
    }
    return halo_.outcome(Status::ok, moves_ + kernel_->finish(), termination.waves(), termination.flags());
  }

 private:
  // A busy rank lets a small batch wait a little for more.
  void work_and_send(std::uint64_t slices) {
    constexpr std::size_t worthwhile_entries = 256;
    constexpr std::uint64_t most_slices_to_wait = 4;
    if (!kernel_->is_silent()) moves_ += kernel_->work();
    halo_.enqueue(kernel_->updates());
    halo_.flush(kernel_->is_silent() || slices % most_slices_to_wait == 0 ? 1 : worthwhile_entries);
  }

  // It stops at the end, since what comes after that belongs to another run.
  void listen(Termination& termination, bool waits) {
    for (; !termination.has_ended(); waits = false) {
      const HaloExchange::Message message = halo_.receive(waits);
      if (message.sender < 0) return;
      if (message.kind != HaloExchange::Kind::updates) termination.take(message);
    }
  }
};

}  // namespace

std::unique_ptr<RankSolver> drive_freely(const RankContext& context, std::unique_ptr<RelaxingKernel> kernel) {
  if (context.options.schedule == Schedule::bulk) return std::make_unique<BulkDriver>(context, std::move(kernel));
  return std::make_unique<AsyncDriver>(context, std::move(kernel));
}

std::unique_ptr<RankSolver> drive_in_rounds(const RankContext& context, std::unique_ptr<RoundKernel> kernel) {
  return std::make_unique<RoundDriver>(context, std::move(kernel));
}

}  // namespace ella::detail
