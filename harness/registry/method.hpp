// An algorithm with a schedule and a kernel that it has.
#pragma once

#include <optional>
#include <string>

#include "ella/algorithms/engine/model/algorithm.hpp"

namespace ella::detail {

inline constexpr double default_time_limit = 60;
inline constexpr std::uint32_t default_delay = 4;
inline constexpr std::uint32_t max_delay = 10'000;

const std::string& name_of(Schedule schedule);
const std::string& name_of(Kernel kernel);
const std::string& name_of(Status status);
const std::string& name_of(Order order);
/// Whether a shape of that name is `wide`, and not `native`.
bool parse_is_wide(const std::string& shape);
Order parse_order(const std::string& name);
Schedule parse_schedule(const std::string& name);
Kernel parse_kernel(const std::string& name);
std::string schedule_list(const Algorithm& algorithm);

struct Method {
  const Algorithm* algorithm;
  Schedule schedule;
  Kernel kernel;
  Order order = Order::priority;
  bool is_on_ranks = false;

  /// Fills in the defaults. Throws InputError, with the reason, for a missing kernel, and unless `force` is set, for
  /// a schedule that the algorithm is not correct under.
  static Method choose(const Algorithm& algorithm, std::optional<Schedule> schedule, std::optional<Kernel> kernel,
                       bool force);

  /// The same across ranks.
  static Method choose_for_ranks(const Algorithm& algorithm, std::optional<Schedule> schedule,
                                 std::optional<Kernel> kernel, bool force);
  /// Whether only ranks can run this, be it a single one.
  static bool needs_ranks(const Algorithm& algorithm, std::optional<Schedule> schedule);
  /// Whether it has this kernel too, under its schedule.
  bool has_kernel(Kernel other) const;

  /// Whether the order of visits is a choice, as it is for async `direct` and `tracked` code.
  bool takes_order() const { return !is_on_ranks && schedule == Schedule::async && hand_tuned() == nullptr; }
  /// A sequential baseline launches nothing, and a library does so in its own way.
  bool takes_shape() const { return schedule != Schedule::sequential && schedule != Schedule::native; }
  /// Throws InputError if that order is no choice.
  Method in_order(Order wanted) const;

  const HandTuned* hand_tuned() const { return is_on_ranks ? nullptr : algorithm->find_hand_tuned(schedule, kernel); }
  const RankSupport::Tuned* tuned_for_ranks() const;
  const RankFactory& rank_factory() const {
    return tuned_for_ranks() != nullptr ? tuned_for_ranks()->make : algorithm->ranks.generic;
  }
  const std::string& rules_name() const {
    return algorithm->mirror_of.empty() ? algorithm->name : algorithm->mirror_of;
  }
  /// The name of the code that runs. Two methods have the same one exactly if they share it.
  std::string engine() const;
  /// False if the moves that it reports are only a lower bound on the rules' moves.
  bool counts_every_move() const;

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
  /// How it keeps a solution while the graph changes.
  Upkeep upkeep(const Services& services) const;
  std::unique_ptr<Solver> make_solver(const Instance& instance, std::uint64_t seed, std::uint32_t delay,
                                      const Shape& shape = Shape::native()) const {
    return algorithm->make_solver(instance, {schedule, kernel, shape, seed, delay, order});
  }
};

inline constexpr const char* finished_in_lockstep_note =
    "the run was over its move budget, and was finished in lockstep\n";
bool may_finish_in_lockstep(const Method& method, const Outcome& outcome);

/// If a sound run without a barrier is over its budget, takes its state to the end in lockstep, which is sure to
/// get there. `seconds` is the time that is left. True if it did; `outcome` then covers both parts.
bool finish_in_lockstep(const Method& method, const Instance& instance, Solver& solver, double seconds,
                        Outcome& outcome);

}  // namespace ella::detail
