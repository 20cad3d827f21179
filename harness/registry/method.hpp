// An algorithm with a schedule and a kernel that it has.
#pragma once

#include <optional>
#include <string>

#include "ella/algorithms/engine/model/algorithm.hpp"

namespace ella::detail {

inline constexpr double default_time_limit = 60;
inline constexpr std::uint32_t default_delay = 4;
inline constexpr std::uint32_t max_delay = 10'000;

/// Whether a shape of that name is `wide`, and not `native`.
bool parse_is_wide(const std::string& shape);
std::string schedule_list(const Algorithm& algorithm);

struct Method {
  const Algorithm* algorithm;
  Schedule schedule;
  Kernel kernel;
  Order order = Order::priority;
  /// `process` or `ranks`.
  Mode mode = Mode::process;

  /// Fills in the defaults. Throws InputError, with the reason, for a missing kernel, and unless `force` is set, for
  /// a schedule that the algorithm is not correct under.
  static Method choose(const Algorithm& algorithm, std::optional<Schedule> schedule, std::optional<Kernel> kernel,
                       bool force, Mode mode = Mode::process);
  /// Whether only ranks can run this, be it a single one.
  static bool needs_ranks(const Algorithm& algorithm, std::optional<Schedule> schedule);
  /// Whether it has this kernel too, under its schedule.
  bool has_kernel(Kernel other) const { return algorithm->kernels.find(mode, schedule, other) != nullptr; }
  bool is_on_ranks() const { return mode == Mode::ranks; }
  /// False where `direct` or `tracked` code runs, as it does for `tuned` if there is nothing faster.
  bool is_hand_tuned() const;

  /// Whether the order of visits is a choice, as it is for async `direct` and `tracked` code.
  bool takes_order() const { return !is_on_ranks() && schedule == Schedule::async && !is_hand_tuned(); }
  /// A sequential baseline and a seeded daemon launch nothing, and a library does so in its own way.
  bool takes_shape() const {
    return schedule != Schedule::sequential && schedule != Schedule::native && !is_seeded_daemon(schedule);
  }
  /// Throws InputError if that order is no choice.
  Method in_order(Order wanted) const;

  /// The code that runs.
  const Engine& engine() const;
  /// What keeps its solution while the graph changes. Null if every change takes a whole run.
  const Engine* dynamic_engine(const Services& services) const;
  /// Whether that is also the fastest way to repair faults on a fixed graph.
  bool repairs_faults_dynamically(const Services& services) const;

  /// Whether it is known to converge.
  bool is_sound() const { return !algorithm->is_faulty && algorithm->is_correct_under(schedule); }
  /// 0 if the algorithm claims no bound on moves.
  double move_bound(Node nodes, Offset edges) const;
  double move_bound(const HostGraph& graph) const { return move_bound(graph.nodes(), graph.edges()); }
  /// A run with more moves has diverged.
  std::uint64_t move_budget(Node node_count, Offset edge_count, std::uint32_t delay) const;
  std::uint64_t move_budget(const HostGraph& graph, std::uint32_t delay) const {
    return move_budget(graph.nodes(), graph.edges(), delay);
  }
  std::unique_ptr<Solver> make_solver(const Instance& instance, std::uint64_t seed, std::uint32_t delay,
                                      const Shape& shape = Shape::native()) const;
  /// Under `exclusive`, an outcome's rounds are steps. This solver makes the same steps, and counts the true rounds.
  /// Null for all other methods, and for hand-tuned kernels, which make other steps.
  std::unique_ptr<Solver> make_round_counter(const Instance& instance, std::uint64_t seed) const;
};

bool may_finish_in_lockstep(const Method& method, const Outcome& outcome);

/// If a sound run without a barrier is over its budget, takes its state to the end in lockstep, which is sure to
/// get there. `seconds` is the time that is left. True if it did; `outcome` then covers both parts.
bool finish_in_lockstep(const Method& method, const Instance& instance, Solver& solver, double seconds,
                        Outcome& outcome);

}  // namespace ella::detail
