#include "ella/harness/registry/method.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ella/algorithms/engine/backend/interruptible.hpp"
#include "ella/inputs/base/error.hpp"

namespace ella::detail {
namespace {

std::string why_no_kernel(const Method& method) {
  if (method.is_on_ranks()) return "across ranks";
  Names kernels;
  for (const Kernel kernel : {Kernel::direct, Kernel::tracked, Kernel::tuned}) {
    if (method.has_kernel(kernel)) kernels.push_back(name_of(kernel));
  }
  const bool lacks_status = method.algorithm->is_rule_set() && !method.algorithm->has_status();
  return fmt::format("under {}, only a {} one{}", name_of(method.schedule), join(kernels, " or "),
                     lacks_status ? ", since its rules have no status" : "");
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

const char* why_not_on_ranks(const Algorithm& algorithm, Schedule schedule) {
  const KernelTable& kernels = algorithm.kernels;
  if (!algorithm.is_rule_set())
    return kernels.has_any(Mode::ranks) ? "it has no such schedule" : "it is not a set of rules";
  if (algorithm.model->writes_others) return "its moves write other nodes' states, which another rank may own";
  if (is_seeded_daemon(schedule)) return "that daemon sees all nodes at once; take exclusive or lockstep";
  if (algorithm.model->state_bytes > 4) return "its states have over 32 bits, which is all that a message holds";
  if (!kernels.has_any(Mode::ranks)) return "its rules have more counters than a message holds";
  if (schedule == Schedule::stale) return "that schedule simulates what ranks do for real; take async";
  if (schedule == Schedule::sequential || schedule == Schedule::native) return "that is no schedule for rules";
  return "its rules never fall silent, and only between rounds can ranks tell that a state is legitimate; take "
         "lockstep";
}

// For a method that has no kernel at all.
std::string why_not_runnable(const Method& method) {
  const Algorithm& algorithm = *method.algorithm;
  const std::string& schedule = name_of(method.schedule);
  if (method.is_on_ranks()) {
    return fmt::format("{} cannot run across ranks under {}: {}", algorithm.name, schedule,
                       why_not_on_ranks(algorithm, method.schedule));
  }
  if (Method::needs_ranks(algorithm, method.schedule))
    return fmt::format("{} under {} runs across ranks, which only ella run and ella solve start", algorithm.name,
                       schedule);
  const char* reason = !algorithm.is_rule_set()             ? "it is not a set of rules"
                       : method.schedule == Schedule::stale ? "its moves write other nodes' states"
                                                            : "that is no schedule for rules";
  return fmt::format("{} cannot run under {}: {}; it runs under {}", algorithm.name, schedule, reason,
                     schedule_list(algorithm));
}

}  // namespace

bool parse_is_wide(const std::string& shape) { return choose("shape", shape, {"native", "wide"}) == 1; }

std::string schedule_list(const Algorithm& algorithm) {
  Names names;
  for (const Schedule schedule : algorithm.schedules) names.push_back(name_of(schedule));
  return join(names);
}

Method Method::choose(const Algorithm& algorithm, std::optional<Schedule> schedule, std::optional<Kernel> kernel,
                      bool force, Mode mode) {
  Method method{&algorithm, schedule.value_or(algorithm.schedules.front()), Kernel::tuned, Order::priority, mode};
  if (!method.has_kernel(Kernel::tuned)) method.kernel = Kernel::direct;
  if (!method.has_kernel(method.kernel)) throw InputError(why_not_runnable(method));
  require_correct(algorithm, method.schedule, force);
  method.kernel = kernel.value_or(method.kernel);
  if (!method.has_kernel(method.kernel))
    throw InputError(
        fmt::format("{} has no {} kernel {}", algorithm.name, name_of(method.kernel), why_no_kernel(method)));
  return method;
}

bool Method::needs_ranks(const Algorithm& algorithm, std::optional<Schedule> schedule) {
  return schedule == Schedule::bulk || !algorithm.kernels.has_any(Mode::process);
}

bool Method::is_hand_tuned() const {
  const KernelEntry* entry = algorithm->kernels.find(mode, schedule, kernel);
  return entry != nullptr && entry->kernel == Kernel::tuned;
}

Method Method::in_order(Order wanted) const {
  if (wanted != Order::priority && is_on_ranks()) throw InputError("across ranks, the only order is priority");
  if (wanted != Order::priority && !takes_order()) {
    throw InputError(
        fmt::format("the order {} goes with the async schedule and the direct or tracked kernel, not {} {}",
                    name_of(wanted), name_of(schedule), name_of(kernel)));
  }
  return {algorithm, schedule, kernel, wanted, mode};
}

const Engine& Method::engine() const { return algorithm->kernels.find(mode, schedule, kernel)->engine; }

const Engine* Method::dynamic_engine(const Services& services) const {
  // Only a look at the whole graph tells whether it is still in a problem's domain.
  if (algorithm->problem.is_in_domain) return nullptr;
  const KernelEntry* entry = algorithm->kernels.find(Mode::dynamic, schedule, kernel, !services.is_plain());
  return entry != nullptr ? &entry->engine : nullptr;
}

bool Method::repairs_faults_dynamically(const Services& services) const {
  const Engine* dynamic = dynamic_engine(services);
  return dynamic != nullptr && dynamic->is_best_for_faults;
}

std::unique_ptr<Solver> Method::make_solver(const Instance& instance, std::uint64_t seed, std::uint32_t delay,
                                            const Shape& shape) const {
  const SolverOptions options{schedule, kernel, shape, seed, delay, order};
  return interruptible(std::get<SolverFactory>(engine().make)(instance, options), shape.wide);
}

std::unique_ptr<Solver> Method::make_round_counter(const Instance& instance, std::uint64_t seed) const {
  if (schedule != Schedule::exclusive || is_on_ranks() || is_hand_tuned()) return nullptr;
  const KernelEntry* daemon = algorithm->kernels.find(mode, Schedule::central, kernel);
  return std::get<SolverFactory>(daemon->engine.make)(instance, {schedule, kernel, Shape(), seed});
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
  outcome = followed_by(outcome, rest);
  return true;
}

}  // namespace ella::detail
