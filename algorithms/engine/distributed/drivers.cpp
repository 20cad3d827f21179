#include "ella/algorithms/engine/distributed/drivers.hpp"

#include "ella/algorithms/engine/distributed/termination.hpp"

namespace ella::detail {
namespace {

template <class Kernel>
class Driver : public RankSolver {
 public:
  Driver(const RankContext& context, std::unique_ptr<Kernel> kernel)
      : context_(context), kernel_(std::move(kernel)), halo_(context.communicator, context.part, kernel_->format()) {}

  void load(const Words& states) override { kernel_->load(states); }
  Words states() override { return kernel_->states(); }
  void end_run() override {
    while (halo_.sums_under_way() > 0) halo_.finish_sum();
  }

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

  RankContext context_;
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
    all_moves_ = rounds_ = 0;
    // Each rank has all states of such rules, so they agree without a word.
    std::optional<bool> is_legitimate;
    for (std::uint64_t played = 0; !(is_legitimate = kernel_->is_legitimate()).value_or(false); ++played) {
      const std::uint64_t moves = kernel_->play_round(halo_, played);
      moves_ += moves;
      halo_.exchange_and_start_sum({moves, 0, kernel_->open_nodes(), own_flags()});
      if (const std::optional<std::uint64_t> flags = judge_rounds())
        return halo_.outcome(is_legitimate ? Status::invalid : Status::ok, moves_, rounds_, *flags);
      kernel_->end_round(halo_);
    }
    return halo_.outcome(Status::ok, moves_, rounds_, 0);
  }

 private:
  // Near the move budget no round is played ahead, so that a run ends just where it would in one process.
  std::size_t most_rounds_unjudged() const {
    const std::size_t rounds = kernel_->may_run_ahead() ? halo_.steps_to_hide_a_sum() : 0;
    return all_moves_ + (rounds + 1) * context_.part.all_nodes <= limits_.moves ? rounds : 0;
  }

  // The flags with which the run ends, if it does.
  std::optional<std::uint64_t> judge_rounds() {
    while (halo_.sums_under_way() > most_rounds_unjudged()) {
      RunCounters all = halo_.finish_sum();
      rounds_ += all.moves > 0 ? 1 : 0;
      if ((all_moves_ += all.moves) > limits_.moves) all.flags |= RunCounters::is_over_budget;
      if (all.flags != 0 || !kernel_->goes_on(all.moves, all.received)) return all.flags;
    }
    return std::nullopt;
  }

  /// Of the rounds that have been judged.
  std::uint64_t all_moves_ = 0, rounds_ = 0;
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

  /// A fingerprint of 0 says nothing.
  bool has_come_round(std::uint64_t fingerprint) {
    constexpr int laps_to_be_sure = 16;
    if (fingerprint == 0) return false;
    ++looks_;
    if ((looks_ & (looks_ - 1)) == 0) noted_ = fingerprint, laps_ = 0;
    return fingerprint == noted_ && ++laps_ > laps_to_be_sure;
  }

 private:
  std::uint64_t looks_ = 0;
  std::uint64_t noted_ = 0;
  int laps_ = 0;
};

// Each rank works for a superstep, and then all exchange their updates. The run is over after a step that left no work
// and had no updates. The ranks add that up while they take the next steps, which at the end are empty.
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
    const std::uint64_t check_every = halo_.are_sums_free() ? 1 : context_.bulk.check_every;
    CycleWatch cycles;
    std::uint64_t fingerprint = 0;
    for (std::uint64_t step = 1, tested = check_every;; ++step) {
      const std::uint64_t flags = work_for_a_superstep();
      if (step > tested + halo_.steps_to_hide_a_sum()) {
        if (const std::optional<std::uint64_t> ending = judge(halo_.finish_sum(), cycles))
          return halo_.outcome(Status::ok, moves_ + kernel_->finish(), tested, *ending);
        tested += check_every;
      }
      halo_.enqueue(kernel_->updates());
      const std::uint64_t work_left = kernel_->is_silent() ? 0 : RunCounters::has_work_left;
      step % check_every != 0
          ? halo_.exchange()
          : halo_.exchange_and_start_sum({moves_, 0, fingerprint, flags | kernel_->flags() | work_left});
      const Updates updates = halo_.take_inbox();
      if (step >= CycleWatch::first_step && (step + 1) % check_every == 0)
        fingerprint = CycleWatch::fingerprint(updates, kernel_->format().width(), halo_.communicator().rank());
      if (flags == 0) kernel_->receive(updates);
    }
  }

 private:
  // Returns this rank's flags.
  std::uint64_t work_for_a_superstep() {
    std::uint64_t left = context_.bulk.superstep == 0 ? UINT64_MAX : context_.bulk.superstep;
    std::uint64_t flags = own_flags();
    for (; flags == 0 && left > 0 && !kernel_->is_silent(); flags = own_flags()) {
      const WorkDone done = kernel_->work(smaller(left, kernel_->slice()));
      moves_ += done.moves;
      left -= smaller(left, done.visits);
    }
    return flags;
  }

  // The flags with which the run ends, if it does. While a rank has work left, the same updates do not mean a cycle.
  std::optional<std::uint64_t> judge(const RunCounters& all, CycleWatch& cycles) const {
    const bool is_silent = (all.flags & RunCounters::has_work_left) == 0;
    std::uint64_t flags = all.flags & ~RunCounters::has_work_left;
    if (flags == 0 && is_silent && all.sent == 0) return 0;
    if (all.moves > limits_.moves || (is_silent && cycles.has_come_round(all.received)))
      flags |= RunCounters::is_over_budget;
    return flags != 0 ? std::optional(flags) : std::nullopt;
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
    if (!kernel_->is_silent()) moves_ += kernel_->work(kernel_->slice()).moves;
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
