#include "ella/harness/method.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ella/inputs/base/error.hpp"

namespace ella::detail {
namespace {

const Names& schedule_names() {
  static const Names names = {"async", "lockstep", "exclusive", "stale", "sequential", "native"};
  return names;
}

const Names& kernel_names() {
  static const Names names = {"direct", "tuned", "tracked"};
  return names;
}

const Names& order_names() {
  static const Names names = {"priority", "reverse", "shuffled"};
  return names;
}

std::string why_no_kernel(const Algorithm& algorithm, Schedule schedule) {
  Names kernels;
  for (const Kernel kernel : {Kernel::direct, Kernel::tracked, Kernel::tuned}) {
    if (algorithm.has_kernel(schedule, kernel)) kernels.push_back(name_of(kernel));
  }
  const bool lacks_status = algorithm.direct && !algorithm.tracked;
  return "only a " + join(kernels, " or ") + " one" + (lacks_status ? ", since its rules have no status" : "");
}

std::string why_not_correct(const Algorithm& algorithm, Schedule schedule) {
  if (algorithm.schedules == std::vector{Schedule::exclusive}) {
    return "its rules assume a central daemon, and two neighbours that move at once can undo each other for ever";
  }
  if (schedule == Schedule::async || schedule == Schedule::stale) return "its rules assume that every read is fresh";
  return "it does not declare that schedule";
}

}  // namespace

const std::string& name_of(Schedule schedule) { return schedule_names()[static_cast<std::size_t>(schedule)]; }
const std::string& name_of(Kernel kernel) { return kernel_names()[static_cast<std::size_t>(kernel)]; }
const std::string& name_of(Status status) {
  static const Names names = {"ok", "invalid", "diverged", "timeout"};
  return names[static_cast<std::size_t>(status)];
}
const std::string& name_of(Order order) { return order_names()[static_cast<std::size_t>(order)]; }
bool parse_is_wide(const std::string& shape) { return choose("shape", shape, {"native", "wide"}) == 1; }
Order parse_order(const std::string& name) { return static_cast<Order>(choose("order", name, order_names())); }
Schedule parse_schedule(const std::string& name) {
  return static_cast<Schedule>(choose("schedule", name, schedule_names()));
}
Kernel parse_kernel(const std::string& name) { return static_cast<Kernel>(choose("kernel", name, kernel_names())); }

std::string schedule_list(const Algorithm& algorithm) {
  Names names;
  for (const Schedule schedule : algorithm.schedules) names.push_back(name_of(schedule));
  return join(names);
}

Method Method::choose(const Algorithm& algorithm, std::optional<Schedule> asked_schedule, std::optional<Kernel> kernel,
                      bool force) {
  const Schedule schedule = asked_schedule.value_or(algorithm.schedules.front());
  const bool has_tuned = algorithm.has_kernel(schedule, Kernel::tuned);
  if (!has_tuned && !algorithm.has_kernel(schedule, Kernel::direct)) {
    const char* reason = !algorithm.direct             ? "it is not a set of rules"
                         : schedule == Schedule::stale ? "its moves write other nodes' states"
                                                       : "that is no schedule for rules";
    throw InputError(fmt::format("{} cannot run under {}: {}; it runs under {}", algorithm.name, name_of(schedule),
                                 reason, schedule_list(algorithm)));
  }
  if (!force && !algorithm.is_correct_under(schedule)) {
    throw InputError(
        fmt::format("{} is not correct under {}: {}. It needs {}; --force (in a suite, force: true) runs it anyway",
                    algorithm.name, name_of(schedule), why_not_correct(algorithm, schedule), schedule_list(algorithm)));
  }
  const Kernel usual = has_tuned ? Kernel::tuned : Kernel::direct;
  if (kernel && !algorithm.has_kernel(schedule, *kernel)) {
    throw InputError(fmt::format("{} has no {} kernel under {}, {}", algorithm.name, name_of(*kernel),
                                 name_of(schedule), why_no_kernel(algorithm, schedule)));
  }
  return {&algorithm, schedule, kernel.value_or(usual)};
}

Method Method::in_order(Order wanted) const {
  if (wanted != Order::priority && !takes_order()) {
    throw InputError(
        fmt::format("the order {} goes with the async schedule and the direct or tracked kernel, not {} {}",
                    name_of(wanted), name_of(schedule), name_of(kernel)));
  }
  return {algorithm, schedule, kernel, wanted};
}

std::string Method::engine() const {
  if (hand_tuned() != nullptr) return hand_tuned()->engine;
  return fmt::format("{}-{}:{}", kernel == Kernel::direct ? "direct" : "tracked", name_of(schedule), rules_name());
}

Upkeep Method::upkeep(const Services& services) const {
  // Only a look at the whole graph tells whether it is still in a problem's domain.
  if (kernel == Kernel::direct || algorithm->problem.is_in_domain) return {};
  if (hand_tuned() != nullptr && hand_tuned()->upkeep) return hand_tuned()->upkeep(services);
  if (!algorithm->tracked_keeper || !algorithm->has_kernel(schedule, Kernel::tracked)) return {};
  constexpr Offset passes_of_a_tracked_run = 4;
  return {fmt::format("tracked-keeper-{}:{}", name_of(schedule), rules_name()), algorithm->tracked_keeper,
          passes_of_a_tracked_run};
}

double Method::move_bound(const HostGraph& graph) const {
  const Bound& bound = algorithm->bound;
  return bound.limit == nullptr || bound.counts_rounds ? 0
                                                       : bound.limit(graph.nodes(), static_cast<double>(graph.edges()));
}

std::uint64_t Method::move_budget(Node node_count, Offset edge_count, std::uint32_t delay) const {
  if (algorithm->needs_clean_start) return UINT64_MAX;
  const Bound& bound = algorithm->bound;
  const double nodes = node_count;
  const auto edges = static_cast<double>(edge_count);
  // The bounds assume fresh reads, so there is room above them. A run that is expected to fail gets less.
  const bool is_linear = algorithm->problem.is_local && !algorithm->has_long_runs;
  const double unbounded = 8 * (nodes + edges) + (is_linear ? 0 : nodes * nodes);
  const double expected =
      bound.limit == nullptr ? unbounded : bound.limit(nodes, edges) * (bound.counts_rounds ? nodes : 1);
  const double budget =
      (1000 + (is_sound() ? 8 * expected : 32 * nodes)) * (schedule == Schedule::stale ? delay + 1 : 1);
  return static_cast<std::uint64_t>(std::min(budget, 1e19));
}

bool finish_in_lockstep(const Method& method, const Instance& instance, Solver& solver, double seconds,
                        Outcome& outcome) {
  const bool has_barrier = method.schedule != Schedule::async && method.schedule != Schedule::stale;
  if (outcome.status != Status::diverged || has_barrier || !method.is_sound() ||
      !method.algorithm->is_correct_under(Schedule::lockstep))
    return false;
  const Method lockstep = Method::choose(*method.algorithm, Schedule::lockstep, std::nullopt, false);
  const std::unique_ptr<Solver> finisher = lockstep.make_solver(instance, 1, 0);
  finisher->load(solver.values());
  const Outcome rest = finisher->run({lockstep.move_budget(instance.graph(), 0), seconds});
  solver.load(finisher->values());
  outcome = {rest.status, outcome.moves + rest.moves, outcome.rounds + rest.rounds};
  return true;
}

}  // namespace ella::detail
