#include "ella/harness/registry/method.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ella/inputs/base/error.hpp"

namespace ella::detail {
namespace {

const Names& schedule_names() {
  static const Names names = {"async", "lockstep", "exclusive", "stale", "sequential", "native", "bulk"};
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

bool has_barrier(Schedule schedule) {
  return schedule != Schedule::async && schedule != Schedule::stale && schedule != Schedule::bulk;
}

std::string why_not_correct(const Algorithm& algorithm, Schedule schedule) {
  if (algorithm.schedules == std::vector{Schedule::exclusive}) {
    return "its rules assume a central daemon, and two neighbours that move at once can undo each other for ever";
  }
  if (!has_barrier(schedule)) return "its rules assume that every read is fresh";
  return "it does not declare that schedule";
}

void require_correct(const Algorithm& algorithm, Schedule schedule, bool force) {
  if (!force && !algorithm.is_correct_under(schedule)) {
    throw InputError(
        fmt::format("{} is not correct under {}: {}. It needs {}; --force (in a suite, force: true) runs it anyway",
                    algorithm.name, name_of(schedule), why_not_correct(algorithm, schedule), schedule_list(algorithm)));
  }
}

// Null if it can.
const char* why_not_on_ranks(const Algorithm& algorithm, Schedule schedule) {
  if (algorithm.ranks.tuned.count(schedule) != 0) return nullptr;
  if (!algorithm.direct) return algorithm.ranks.tuned.empty() ? "it is not a set of rules" : "it has no such schedule";
  if (algorithm.model->writes_others) return "its moves write other nodes' states, which another rank may own";
  if (!algorithm.ranks.generic) return "its rules have more counters than a message holds";
  if (schedule == Schedule::stale) return "that schedule simulates what ranks do for real; take async";
  if (schedule == Schedule::sequential || schedule == Schedule::native) return "that is no schedule for rules";
  if (!has_barrier(schedule) && algorithm.model->is_legitimate)
    return "its rules never fall silent, and only between rounds can ranks tell that a state is legitimate; take "
           "lockstep";
  return nullptr;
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
  if (needs_ranks(algorithm, schedule))
    throw InputError(fmt::format("{} under {} runs across ranks, which only ella run and ella solve start",
                                 algorithm.name, name_of(schedule)));
  const bool has_tuned = algorithm.has_kernel(schedule, Kernel::tuned);
  if (!has_tuned && !algorithm.has_kernel(schedule, Kernel::direct)) {
    const char* reason = !algorithm.direct             ? "it is not a set of rules"
                         : schedule == Schedule::stale ? "its moves write other nodes' states"
                                                       : "that is no schedule for rules";
    throw InputError(fmt::format("{} cannot run under {}: {}; it runs under {}", algorithm.name, name_of(schedule),
                                 reason, schedule_list(algorithm)));
  }
  require_correct(algorithm, schedule, force);
  const Kernel usual = has_tuned ? Kernel::tuned : Kernel::direct;
  if (kernel && !algorithm.has_kernel(schedule, *kernel)) {
    throw InputError(fmt::format("{} has no {} kernel under {}, {}", algorithm.name, name_of(*kernel),
                                 name_of(schedule), why_no_kernel(algorithm, schedule)));
  }
  return {&algorithm, schedule, kernel.value_or(usual)};
}

bool Method::needs_ranks(const Algorithm& algorithm, std::optional<Schedule> schedule) {
  return schedule == Schedule::bulk || (!algorithm.direct && algorithm.hand_tuned.empty());
}

Method Method::choose_for_ranks(const Algorithm& algorithm, std::optional<Schedule> asked_schedule,
                                std::optional<Kernel> kernel, bool force) {
  Method method{&algorithm, asked_schedule.value_or(algorithm.schedules.front()), Kernel::tuned, Order::priority, true};
  if (const char* reason = why_not_on_ranks(algorithm, method.schedule))
    throw InputError(
        fmt::format("{} cannot run across ranks under {}: {}", algorithm.name, name_of(method.schedule), reason));
  require_correct(algorithm, method.schedule, force);
  method.kernel = kernel.value_or(method.has_kernel(Kernel::tuned) ? Kernel::tuned : Kernel::direct);
  if (!method.has_kernel(method.kernel))
    throw InputError(fmt::format("{} has no {} kernel across ranks", algorithm.name, name_of(method.kernel)));
  return method;
}

bool Method::has_kernel(Kernel other) const {
  if (!is_on_ranks) return algorithm->has_kernel(schedule, other);
  if (other == Kernel::tuned && algorithm->ranks.tuned.count(schedule) != 0) return true;
  return algorithm->ranks.generic && (other == Kernel::direct || algorithm->tracked);
}

const RankSupport::Tuned* Method::tuned_for_ranks() const {
  const auto found = algorithm->ranks.tuned.find(schedule);
  return is_on_ranks && kernel == Kernel::tuned && found != algorithm->ranks.tuned.end() ? &found->second : nullptr;
}

bool Method::counts_every_move() const {
  if (tuned_for_ranks() != nullptr) return tuned_for_ranks()->counts_every_move;
  return hand_tuned() == nullptr || hand_tuned()->counts_every_move;
}

Method Method::in_order(Order wanted) const {
  if (wanted != Order::priority && is_on_ranks) throw InputError("across ranks, the only order is priority");
  if (wanted != Order::priority && !takes_order()) {
    throw InputError(
        fmt::format("the order {} goes with the async schedule and the direct or tracked kernel, not {} {}",
                    name_of(wanted), name_of(schedule), name_of(kernel)));
  }
  return {algorithm, schedule, kernel, wanted, is_on_ranks};
}

std::string Method::engine() const {
  if (hand_tuned() != nullptr) return hand_tuned()->engine;
  if (tuned_for_ranks() != nullptr) return tuned_for_ranks()->engine;
  return fmt::format("{}-{}{}:{}", kernel == Kernel::direct ? "direct" : "tracked", is_on_ranks ? "ranks-" : "",
                     name_of(schedule), rules_name());
}

Upkeep Method::upkeep(const Services& services) const {
  // Only a look at the whole graph tells whether it is still in a problem's domain.
  if (kernel == Kernel::direct || algorithm->problem.is_in_domain) return {};
  if (hand_tuned() != nullptr && hand_tuned()->upkeep) return hand_tuned()->upkeep(services);
  if (!algorithm->dynamic || !algorithm->has_kernel(schedule, Kernel::tracked)) return {};
  constexpr Offset passes_of_a_tracked_run = 4;
  return {fmt::format("tracked-keeper-{}:{}", name_of(schedule), rules_name()), algorithm->dynamic,
          passes_of_a_tracked_run};
}

double Method::move_bound(Node nodes, Offset edges) const {
  const Bound& bound = algorithm->bound;
  return bound.limit == nullptr || bound.counts_rounds ? 0 : bound.limit(nodes, static_cast<double>(edges));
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

bool may_finish_in_lockstep(const Method& method, const Outcome& outcome) {
  return outcome.status == Status::diverged && !has_barrier(method.schedule) && method.is_sound() &&
         method.algorithm->is_correct_under(Schedule::lockstep);
}

bool finish_in_lockstep(const Method& method, const Instance& instance, Solver& solver, double seconds,
                        Outcome& outcome) {
  if (!may_finish_in_lockstep(method, outcome)) return false;
  const Method lockstep = Method::choose(*method.algorithm, Schedule::lockstep, std::nullopt, false);
  const std::unique_ptr<Solver> finisher = lockstep.make_solver(instance, 1, 0);
  finisher->load(solver.values());
  const Outcome rest = finisher->run({lockstep.move_budget(instance.graph(), 0), seconds});
  solver.load(finisher->values());
  outcome = {rest.status, outcome.moves + rest.moves, outcome.rounds + rest.rounds};
  return true;
}

}  // namespace ella::detail
