#include "tests/memory_order/weak_memory.hpp"

#include <array>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ostream>
#include <utility>

// Last, since it makes macros of common words.
#include <relacy/relacy.hpp>

namespace weak_memory {
namespace {

std::uint64_t read_plainly(const void* at, std::size_t size) {
  std::uint64_t value = 0;
  std::memcpy(&value, at, size);
  return value;
}

// Stands for one address. Relacy must know its first value before any thread runs, when the address is not yet known.
// So it holds the value XOR what the real memory has, which stays as it is until all threads have ended.
struct Cell {
  void* address = nullptr;
  std::size_t size = 0;
  rl::atomic<std::uint64_t> difference;
};

struct Launch;
Launch* running = nullptr;
const std::function<std::unique_ptr<Scenario>()>* make_scenario = nullptr;

struct Launch : rl::test_suite<Launch, threads> {
  std::array<Cell, 64> cells;
  std::unique_ptr<Scenario> scenario;

  void before() {
    scenario = (*make_scenario)();
    for (Cell& cell : cells) cell.difference.store(0, rl::mo_relaxed, RL_INFO);
    running = this;
  }

  void thread(unsigned index) { scenario->run(static_cast<int>(index)); }

  void after() {
    running = nullptr;
    for (const Cell& cell : cells) {
      if (cell.address == nullptr) break;
      const std::uint64_t value = cell.difference.load(rl::mo_relaxed, RL_INFO) ^ read_plainly(cell.address, cell.size);
      std::memcpy(cell.address, &value, cell.size);
    }
    const bool is_right = scenario->is_right();
    scenario.reset();
    RL_ASSERT(is_right);
  }

  // Relacy picks another thread at every step, so that none would ever fall far behind.
  static void stall_by_chance() {
    if (rl::rand(24) != 0) return;
    for (unsigned steps = 1U << rl::rand(10); steps > 0; --steps) rl::ctx().sched();
  }

  rl::atomic<std::uint64_t>& difference_at(const void* address, std::size_t size) {
    stall_by_chance();
    for (Cell& cell : cells) {
      if (cell.address == nullptr) cell.address = const_cast<void*>(address), cell.size = size;
      if (cell.address == address) return cell.difference;
    }
    std::fputs("the scenario shares more addresses than the model has cells\n", stderr);
    std::abort();
  }
};

rl::memory_order order_for(int order) {
  if (order == __ATOMIC_RELAXED) return rl::mo_relaxed;
  return order == __ATOMIC_ACQUIRE ? rl::mo_acquire : order == __ATOMIC_RELEASE ? rl::mo_release : rl::mo_acq_rel;
}

}  // namespace

bool always_holds(const std::function<std::unique_ptr<Scenario>()>& make, int schedules) {
  make_scenario = &make;
  std::ostream silence(nullptr);
  rl::test_params parameters;
  parameters.iteration_count = static_cast<rl::iteration_t>(schedules);
  parameters.execution_depth_limit = 100'000;
  parameters.output_stream = parameters.progress_stream = &silence;
  const bool holds = rl::simulate<Launch>(parameters);
  running = nullptr;
  return holds;
}

std::uint64_t load_bytes(const void* at, std::size_t size, int order) {
  return read_plainly(at, size) ^
         (running != nullptr ? running->difference_at(at, size).load(order_for(order), RL_INFO) : 0);
}

void store_bytes(void* at, std::size_t size, std::uint64_t value, int order) {
  if (running == nullptr) return void(std::memcpy(at, &value, size));
  running->difference_at(at, size).store(value ^ read_plainly(at, size), order_for(order), RL_INFO);
}

bool replace_bytes(void* at, std::size_t size, std::uint64_t& expected, std::uint64_t value) {
  const std::uint64_t first = read_plainly(at, size);
  if (running == nullptr) {
    if (first == expected) std::memcpy(at, &value, size);
    return std::exchange(expected, first) == first;
  }
  std::uint64_t found = expected ^ first;
  const bool is_replaced =
      running->difference_at(at, size).compare_exchange_strong(found, value ^ first, rl::mo_relaxed, RL_INFO);
  expected = found ^ first;
  return is_replaced;
}

void fence(int order) {
  if (running != nullptr) rl::atomic_thread_fence(order_for(order), RL_INFO);
}

}  // namespace weak_memory
