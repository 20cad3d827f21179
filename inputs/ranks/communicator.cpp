#include "ella/inputs/ranks/communicator.hpp"

#include <chrono>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <optional>

namespace ella::detail {
namespace {

class SoloCommunicator : public Communicator {
 public:
  int rank() const override { return 0; }
  int size() const override { return 1; }
  int ranks_on_host() const override { return 1; }
  int rank_on_host() const override { return 0; }
  Links links() const override { return {}; }
  double seconds() const override {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
  }
  Totals sum(Totals own) override { return own; }
  Totals greatest(Totals own) override { return own; }
  std::vector<Words> all_to_all(std::vector<Words> parcels) override { return parcels; }
  void start_sum(Totals own) override { sums_.push_back(std::move(own)); }
  Totals finish_sum() override {
    Totals oldest = std::move(sums_.front());
    sums_.pop_front();
    return oldest;
  }
  void send(int /*to*/, Words /*message*/) override { throw std::logic_error("a lone rank has nobody to send to"); }
  int receive(Words& /*message*/, bool waits) override {
    if (waits) throw std::logic_error("a lone rank has nobody to wait for");
    return -1;
  }
  void abort(int status) override { std::_Exit(status); }

 private:
  std::deque<Totals> sums_;
};

}  // namespace

std::unique_ptr<Communicator> make_solo_communicator() { return std::make_unique<SoloCommunicator>(); }

int Communicator::steps_of_a_sum() const {
  int steps = 0;
  while (1 << steps < size()) ++steps;
  return steps;
}

Words Communicator::broadcast(const Words& words, int from) {
  return all_to_all(std::vector<Words>(static_cast<std::size_t>(size()), rank() == from ? words : Words()))[from];
}

std::string Communicator::broadcast_text(const std::string& text, int from) {
  const Words letters = broadcast(Words(text.begin(), text.end()), from);
  return {letters.begin(), letters.end()};
}

std::vector<Words> Communicator::gather(Words own) {
  std::vector<Words> parcels(static_cast<std::size_t>(size()));
  parcels[0] = std::move(own);
  return all_to_all(std::move(parcels));
}

Words Communicator::scatter(std::vector<Words> parcels) {
  if (!is_root()) parcels.clear();
  parcels.resize(static_cast<std::size_t>(size()));
  return std::move(all_to_all(std::move(parcels))[0]);
}

void Communicator::agree(const std::function<void()>& work) {
  std::optional<std::string> fault;
  try {
    work();
  } catch (const std::bad_alloc&) {
    fault = "out of memory";
  } catch (const std::exception& error) {
    fault = error.what();
  }
  const auto from_top = static_cast<int>(greatest_of(fault ? static_cast<std::uint64_t>(size() - rank()) : 0));
  if (from_top == 0) return;
  const int first = size() - from_top;
  const std::string message = broadcast_text(fault.value_or(""), first);
  throw AgreedError(first == 0 ? message : "rank " + std::to_string(first) + ": " + message);
}

void Communicator::on_root(const std::function<void()>& work) {
  agree([&] {
    if (is_root()) work();
  });
}

}  // namespace ella::detail
