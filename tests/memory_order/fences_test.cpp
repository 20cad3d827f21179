// Each fence of the kernels, in a small launch of their own code that goes wrong without it.
#include "tests/memory_order/model_atomics.hpp"
// The kernels come after the model.
#include <gtest/gtest.h>

#include <array>
#include <vector>

#include "ella/algorithms/colouring/passes.hpp"
#include "ella/algorithms/colouring/rank_rule.hpp"
#include "ella/algorithms/engine/containers/wait_lists.hpp"
#include "ella/algorithms/engine/distributed/rule_sweep.hpp"
#include "ella/algorithms/engine/passes/chunked_pass.hpp"

namespace ella::detail {
namespace {

using weak_memory::Scenario;

template <class Launch>
bool always_holds(int schedules = 10'000) {
  return weak_memory::always_holds([] { return std::make_unique<Launch>(); }, schedules);
}

// 0 - 1 - 2
constexpr std::array<Offset, 4> path_offsets{0, 1, 3, 4};
constexpr std::array<Node, 4> path_targets{1, 0, 2, 1};
constexpr KernelGraph short_path{3, nullptr, path_offsets.data(), path_targets.data()};

// Something that one thread writes before a signal, and that whoever has seen the signal must see too.
struct Message {
  Node value = 0;
  bool was_missed = false;

  void write() { store(&value, 1); }
  void expect() { was_missed |= load(&value) == 0; }
};

template <bool HasFences>
struct BareSignal : Scenario {
  Message message;
  Node signal = 0;

  void run(int thread) override {
    if (thread == 0) {
      message.write();
      if (HasFences) release_fence();
      store(&signal, 1);
    } else if (load(&signal) != 0) {
      acquire_fence();
      message.expect();
    }
  }
  bool is_right() override { return !message.was_missed; }
};

TEST(MemoryOrder, TheModelFindsAMissingFence) {
  EXPECT_TRUE(always_holds<BareSignal<true>>());
  EXPECT_FALSE(always_holds<BareSignal<false>>());
}

struct DeepColour : Scenario {
  Value colour = 1;
  std::uint8_t shade = 0;
  Value seen = 0;

  void run(int thread) override {
    const Palette palette{&colour, &shade};
    if (thread == 0) palette.set(0, 300);
    if (thread == 1) seen = palette.colour(0);
  }
  bool is_right() override { return seen == 0 || seen == 300; }
};

TEST(MemoryOrder, TheDeepestShadeLeadsToItsColour) { EXPECT_TRUE(always_holds<DeepColour>()); }

struct EarlyColours : Scenario {
  std::array<Value, 3> colours{};
  std::array<std::uint32_t, 3> progress{};

  void run(int thread) override {
    const EarlyColourPass pass{{}, short_path, colours.data(), progress.data()};
    while (pass.visit(static_cast<Node>(thread), VisitContext{3, false, Lanes(), 0, true}) != unblocked) {
    }
  }
  bool is_right() override { return colours == std::array<Value, 3>{1, 2, 1}; }
};

TEST(MemoryOrder, EarlyColoursNeedNoFence) { EXPECT_TRUE(always_holds<EarlyColours>()); }

// Node 2 takes colour 2. Only then may node 1 give up colour 1, which node 2 would rather have had.
template <Node SecondNode>
struct Recolouring : Scenario {
  std::array<Value, 3> colours{1, 1, 1};
  std::array<std::uint8_t, 3> shades{1, 1, 1};
  std::array<std::uint8_t, 3> is_waiting{0, 1, 1};
  std::array<std::uint8_t, 3> has_moved{};
  std::array<std::uint8_t, 3> is_woken{};
  Word due = 6;
  Value highest = 0;

  void run(int thread) override {
    const RecolourPass pass{{},
                            short_path,
                            {colours.data(), shades.data()},
                            &due,
                            is_waiting.data(),
                            has_moved.data(),
                            is_woken.data(),
                            &highest,
                            true};
    while (pass.visit(std::array<Node, 3>{2, 1, SecondNode}.at(thread), VisitContext{3, false, Lanes()}) != unblocked) {
    }
  }
  bool is_right() override { return colours == std::array<Value, 3>{1, 3, 2}; }
};

TEST(MemoryOrder, TwoWorkersThatRecolourOneNodeAgree) {
  EXPECT_TRUE(always_holds<Recolouring<1>>());
  EXPECT_TRUE(always_holds<Recolouring<2>>());
}

struct Waiting : Scenario {
  Message settled;
  std::array<Node, 3> heads{no_node, no_node, no_node};
  std::array<Node, 3> next{no_node, no_node, no_node};
  std::array<Node, 3> blockers{};
  std::array<int, 3> times_freed{};

  void run(int thread) override {
    const WaitLists waiting{short_path, heads.data(), next.data(), blockers.data()};
    const auto i = static_cast<Node>(thread);
    if (i == 1) {
      settled.write();
      waiting.close(1, Lanes(), [&](Node freed) { times_freed.at(freed) += load(&blockers.at(freed)) == 1 ? 1 : 2; });
    } else if (!waiting.try_add(i, 1)) {
      settled.expect();
      ++times_freed.at(i);
    }
  }
  bool is_right() override { return !settled.was_missed && times_freed == std::array{1, 0, 1}; }
};

TEST(MemoryOrder, EachWaitingNodeIsWokenOnceAndSeesWhatItWaitedFor) { EXPECT_TRUE(always_holds<Waiting>()); }

// The first node of the highest chunk writes a message, unless another visitor has. That of the lowest chunk trusts the
// horizon, and reads it. Late workers join just before that one. After so many chunks they have a hint to go by.
template <int LateWorkers>
struct Chunks : Scenario {
  static constexpr std::size_t words = 35;
  static constexpr Node top = 64 * (words - 1);

  struct Pass {
    static constexpr bool skips_isolated = false;
    Chunks* shared;

    static Word word(std::size_t index) { return index <= 1 || index == words - 1 ? 1 : 0; }
    static bool contains(Node /*i*/) { return true; }
    Node visit(Node i, const VisitContext& context) const {
      if (i == top && load(&shared->is_settled) == 0) shared->message.write(), store_release(&shared->is_settled, 1);
      if (i == 64) store(&shared->is_nearly_over, 1);
      if (i != 0) return unblocked;
      if (context.horizon > top) return top;
      shared->message.expect();
      return unblocked;
    }
  };

  Message message;
  Node is_settled = 0;
  Node is_nearly_over = 0;
  std::vector<Offset> offsets = std::vector<Offset>(64 * words + 1);
  ChunkedPass<Pass> chunked{
      {64 * words, nullptr, offsets.data(), path_targets.data()}, {this}, 1, weak_memory::threads};

  void run(int thread) override {
    while (thread < LateWorkers && load(&is_nearly_over) == 0) {
    }
    chunked.work(thread);
  }
  bool is_right() override { return !message.was_missed; }
};

TEST(MemoryOrder, AllThatWasWrittenAboveTheHorizonIsSeen) {
  EXPECT_TRUE(always_holds<Chunks<1>>(2000));
  EXPECT_TRUE(always_holds<Chunks<2>>(2000));
}

struct OnARank : Scenario {
  Word open = 7;
  std::array<Value, 3> states{1, 1, 1};
  std::array<std::uint8_t, 3> marks{};

  PartState part() { return {short_path, {}, {}, {&open}, states.data(), marks.data(), {}, {}, true}; }
};

struct ClosingOnARank : OnARank {
  Message message;

  void run(int thread) override {
    if (thread == 0) {
      message.write();
      part().close(1);
    } else if (part().first_open(short_path.neighbours(0)) == no_node) {
      message.expect();
    }
  }
  bool is_right() override { return !message.was_missed; }
};

TEST(MemoryOrder, OnARankAClosedNodeHasWrittenAll) { EXPECT_TRUE(always_holds<ClosingOnARank>()); }

struct DeepColourOnARank : OnARank {
  Value seen = 0;

  void run(int thread) override {
    const ColourRankRule rule{{}, part(), nullptr, {}, {}, nullptr, 3};
    if (thread == 0) rule.paint(0, 300);
    if (thread == 1) seen = rule.colour(0);
  }
  bool is_right() override { return seen == 0 || seen == 300; }
};

TEST(MemoryOrder, OnARankTheDeepestMarkLeadsToItsColour) { EXPECT_TRUE(always_holds<DeepColourOnARank>()); }

// Node 1 follows node 2.
struct FollowRules : BasicRules<std::uint8_t> {
  template <class G>
  static Step step(const G& g, Node i) {
    return i == 1 && g.state(1) != g.state(2) ? become(i, g.state(2)) : stay();
  }
};

// Node 2 moves while node 1 is swept. Whoever takes the mark that it is due must see that move, or it is lost.
struct WakingOnARank : Scenario {
  std::array<Node, 3> ids{0, 1, 2};
  std::array<std::uint8_t, 3> states{};
  std::array<std::uint8_t, 3> statuses{};
  IndexEntry index{7, 0};
  std::uint32_t flags = 0;
  Word owned = 7;
  Word shared = 0;
  Word due = 0;
  bool has_visited = false;

  void run(int thread) override {
    RuleSweep<FollowRules> pass{};
    pass.graph.local = short_path;
    pass.graph.id_targets = path_targets.data();
    pass.reads = {{states.data(), nullptr, statuses.data(), {{}, true}}, {3, &index, &flags}, {&owned}, nullptr, 0};
    pass.ids = ids.data();
    pass.shared = {&shared};
    pass.due = {&due};
    Appender unused(pass.dirty_list);
    if (thread == 0) pass.move(pass.make_view(), 2, 1, unused);
    if (thread == 1) has_visited = pass.sweep(1, 2).visits > 0;
  }
  bool is_right() override { return !has_visited || states[1] == 1; }
};

TEST(MemoryOrder, OnARankAWokenNodeSeesTheMoveThatWokeIt) { EXPECT_TRUE(always_holds<WakingOnARank>()); }

}  // namespace
}  // namespace ella::detail
