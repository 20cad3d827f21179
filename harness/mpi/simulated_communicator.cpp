// The communicator on SimGrid's SMPI. It leaves the collectives to the one on MPI, and does three things itself.
//
// It times the computing. SMPI would time all that lies between two calls to MPI. But each call lets every other rank
// run, so that is mostly cold caches and SMPI's own clock: many times a message's modelled cost, on whoever sends more
// of them.
//
// It sends single messages by SimGrid's mailboxes, over the same links. SimGrid 3.32 remembers every receive that
// MPI_Test has completed, and searches them all at each step, so a long simulation would come to a crawl.
//
// It models a sum that goes on in the background as recursive doubling, from when the last rank has begun it. SMPI's
// MPI_Iallreduce sends a message from every rank to every other, as no real library would.
#include <mpi.h>
#include <simgrid/host.h>
#include <xbt/config.h>

#include <chrono>
#include <deque>
#include <map>
#include <simgrid/s4u.hpp>
#include <utility>

#include "ella/inputs/ranks/communicator.hpp"

namespace ella::detail {
namespace {

using simgrid::s4u::Mailbox;

Links links_between_first_hosts() {
  const std::unique_ptr<sg_host_t, void (*)(void*)> hosts(sg_host_list(), std::free);
  sg_host_t other = hosts.get()[sg_host_count() > 1 ? 1 : 0];
  return {larger(sg_host_get_route_latency(*hosts, other), 1e-12), sg_host_get_route_bandwidth(*hosts, other)};
}

class SimulatedCommunicator : public Communicator {
 public:
  explicit SimulatedCommunicator(std::unique_ptr<Communicator> on_mpi) : on_mpi_(std::move(on_mpi)) {
    sg_cfg_set_boolean("smpi/simulate-computation", "no");
    for (int rank = 0; rank < size_; ++rank) mailboxes_.push_back(Mailbox::by_name("ella-" + std::to_string(rank)));
    // So that messages travel while the rank works.
    mailboxes_[rank_]->set_receiver(simgrid::s4u::Actor::self());
    addresses_[rank_] = reinterpret_cast<std::uintptr_t>(&on_their_way_);
    addresses_ = on_mpi_->sum(addresses_);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): all ranks are in one process.
    sums_ = reinterpret_cast<Sums*>(on_mpi_->sum_of(rank_ == 0 ? reinterpret_cast<std::uintptr_t>(&sums_on_root_) : 0));
    resume();
  }
  ~SimulatedCommunicator() override {
    catch_up();
    mailboxes_[rank_]->set_receiver(nullptr);
  }

  int rank() const override { return rank_; }
  int size() const override { return size_; }
  int ranks_on_host() const override { return on_mpi_->ranks_on_host(); }
  int rank_on_host() const override { return on_mpi_->rank_on_host(); }
  Links links() const override { return links_; }
  double seconds() const override { return simulated_at_resume_ + busy_seconds(); }

  Totals sum(Totals own) override {
    return in_simulator([&] { return on_mpi_->sum(std::move(own)); });
  }
  Totals greatest(Totals own) override {
    return in_simulator([&] { return on_mpi_->greatest(std::move(own)); });
  }
  std::vector<Words> all_to_all(std::vector<Words> parcels) override {
    return in_simulator([&] { return on_mpi_->all_to_all(std::move(parcels)); });
  }

  Words broadcast(const Words& words, int from) override {
    return in_simulator([&] { return on_mpi_->broadcast(words, from); });
  }
  std::vector<Words> gather(Words own) override {
    return in_simulator([&] { return on_mpi_->gather(std::move(own)); });
  }

  void start_sum(Totals own) override {
    handled_ += 2 * steps_of_a_sum();
    Sum& sum = (*sums_)[sums_started_++];
    sum.totals.resize(own.size());
    for (std::size_t k = 0; k < own.size(); ++k) sum.totals[k] += own[k];
    sum.last_start = larger(sum.last_start, seconds());
    ++sum.starters;
  }

  Totals finish_sum() override {
    return in_simulator([&] {
      const auto place = sums_->find(sums_finished_++);
      Sum& sum = place->second;
      // It takes at least one latency after the last start, so no look comes too late.
      while (sum.starters < size_) simgrid::s4u::this_actor::sleep_for(larger(links_.latency, seconds_to_handle));
      simgrid::s4u::this_actor::sleep_until(sum.last_start + steps_of_a_sum() * links_.latency);
      Totals totals = sum.totals;
      if (++sum.finishers == size_) sums_->erase(place);
      return totals;
    });
  }

  // A send tells its caller nothing. So it can be made later, at the simulated time that it has now.
  void send(int to, Words message) override {
    ++handled_;
    unsent_.push_back({to, busy_seconds(), std::move(message)});
  }

  int receive(Words& message, bool waits) override {
    if (arrived_.empty() && (waits || !is_handing_out_)) arrived_ = in_simulator([&] { return fetch_all(waits); });
    is_handing_out_ = !arrived_.empty();
    if (arrived_.empty()) return -1;
    ++handled_;
    const int sender = arrived_.front().sender;
    message.swap(arrived_.front().words);
    arrived_.pop_front();
    return sender;
  }

  void abort(int status) override {
    on_mpi_->abort(status);
    std::_Exit(status);
  }

 private:
  using Clock = std::chrono::steady_clock;

  /// What a message costs its sender, and again its receiver. Without it, async could send for nothing.
  static constexpr double seconds_to_handle = 0.5e-6;

  struct Unsent {
    int receiver;
    double busy_seconds_before;
    Words words;
  };
  struct Message {
    int sender;
    Words words;
  };

  struct Sum {
    Totals totals;
    double last_start = 0;
    int starters = 0, finishers = 0;
  };
  using Sums = std::map<std::uint64_t, Sum>;

  /// Since the rank came back from the simulator.
  double busy_seconds() const {
    return std::chrono::duration<double>(Clock::now() - resumed_).count() + seconds_to_handle * handled_;
  }

  void resume() {
    simulated_at_resume_ = simgrid::s4u::Engine::get_clock();
    handled_ = 0;
    resumed_ = Clock::now();
  }

  /// Plays the computing and the sends since then, in their order.
  void catch_up() {
    const double all = busy_seconds();
    double played = 0;
    for (Unsent& each : unsent_) {
      smpi_execute(each.busy_seconds_before - played);
      played = each.busy_seconds_before;
      const std::size_t bytes = each.words.size() * sizeof(std::uint32_t);
      // NOLINTNEXTLINE(performance-no-int-to-ptr): all ranks are in one process.
      reinterpret_cast<std::deque<Message>*>(addresses_[each.receiver])->push_back({rank_, std::move(each.words)});
      mailboxes_[each.receiver]->put_init()->set_src_data(this, 0)->set_payload_size(bytes)->detach();
    }
    unsent_.clear();
    smpi_execute(all - played);
  }

  template <class Call>
  std::invoke_result_t<Call> in_simulator(const Call& call) {
    catch_up();
    auto result = call();
    resume();
    return result;
  }

  std::deque<Message> fetch_all(bool waits) {
    std::deque<Message> all;
    while ((waits && all.empty()) || mailboxes_[rank_]->ready()) {
      mailboxes_[rank_]->get<void>();
      all.push_back(std::move(on_their_way_.front()));
      on_their_way_.pop_front();
    }
    return all;
  }

  std::unique_ptr<Communicator> on_mpi_;
  int rank_ = on_mpi_->rank();
  int size_ = on_mpi_->size();
  Links links_ = links_between_first_hosts();
  /// A mailbox only tells when the next message arrives. Its words wait in the receiver's queue, at this address.
  std::vector<Mailbox*> mailboxes_;
  Totals addresses_ = Totals(static_cast<std::size_t>(size_));
  std::deque<Message> on_their_way_;
  /// All ranks use the root's.
  Sums sums_on_root_;
  Sums* sums_ = nullptr;
  std::uint64_t sums_started_ = 0, sums_finished_ = 0;

  Clock::time_point resumed_;
  double simulated_at_resume_ = 0;
  /// Messages sent and received since then.
  int handled_ = 0;
  std::vector<Unsent> unsent_;
  std::deque<Message> arrived_;
  /// The messages of one look at the mailbox. It ends with -1, as it would have at the time.
  bool is_handing_out_ = false;
};

}  // namespace

std::unique_ptr<Communicator> simulated(std::unique_ptr<Communicator> on_mpi) {
  return std::make_unique<SimulatedCommunicator>(std::move(on_mpi));
}

}  // namespace ella::detail
