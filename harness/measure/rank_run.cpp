#include "ella/harness/measure/rank_run.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <unordered_set>

#include "ella/inputs/base/parallel.hpp"

namespace ella::detail {
namespace {

// Guards that read farther than this probably read anywhere.
constexpr int most_depth = 5;

std::uint64_t nanoseconds(double seconds) {
  return static_cast<std::uint64_t>(std::llround(larger(seconds, 0.0) * 1e9));
}

template <class Renumber>
Finding renumbered(Finding finding, Node nodes, const Renumber& renumber) {
  if (!finding) return finding;
  for (Node* node : {&finding->node, &finding->second, &finding->third})
    *node = *node < nodes ? renumber(*node) : no_node;
  return finding;
}

// That of the lowest rank that has one; and one that is infeasible before any other.
Finding first_of_all(Communicator& communicator, const Finding& own) {
  const auto ranks = static_cast<std::uint64_t>(communicator.size());
  const std::uint64_t first =
      communicator.greatest_of(own ? (own->is_infeasible ? 2 : 1) * ranks - communicator.rank() : 0);
  if (first == 0) return std::nullopt;
  const auto from = static_cast<int>((2 * ranks - first) % ranks);
  const Words nodes = communicator.broadcast(own ? Words{own->node, own->second, own->third} : Words(), from);
  return Violation{first > ranks, communicator.broadcast_text(own ? own->pattern : "", from), nodes[0], nodes[1],
                   nodes[2]};
}

Words distinct(const Words& values) {
  const std::unordered_set<std::uint32_t> set(values.begin(), values.end());
  return {set.begin(), set.end()};
}

}  // namespace

RankTrial::RankTrial(RankWorkload& workload, Setup setup)
    : workload_(workload), communicator_(workload.communicator()), setup_(std::move(setup)) {
  make_solver();
}

void RankTrial::make_solver() {
  solver_.reset();
  if (!posed_ || posed_->part->depth != depth_) {
    posed_.reset(), start_.reset();
    posed_ = workload_.pose(setup_, depth_);
  }
  const Method& method = setup_.method;
  const SolverOptions options{method.schedule, method.kernel, shape_of(setup_), setup_.seed};
  communicator_.agree([&] {
    solver_ = method.rank_factory()({communicator_, *posed_->part, posed_->instance, options, published_});
  });
}

Measurement RankTrial::run() {
  const GraphFacts& graph = workload_.slab().facts();
  const auto start = [&]() -> const Words& {
    return start_ ? *start_ : start_.emplace(workload_.start_states(setup_, *posed_));
  };
  Measurement measured = run_from(
      start, {setup_.move_budget.value_or(setup_.method.move_budget(graph.nodes, graph.edges, 0)), setup_.time_limit});
  if (setup_.finishes_in_lockstep && may_finish_in_lockstep(setup_.method, measured.outcome))
    finish_in_lockstep(measured);
  return measured;
}

Measurement RankTrial::run_from(const std::function<const Words&()>& start, const Limits& limits) {
  for (;;) {
    solver_->load(start());
    run_workers("ella::wake", host_threads(), [](int) {});
    communicator_.barrier();
    const double began = communicator_.seconds();
    const RankOutcome own = solver_->run(limits);
    const double seconds = own.own_seconds.value_or(communicator_.seconds() - began);
    const Totals most =
        communicator_.greatest({nanoseconds(seconds), nanoseconds(posed_->seconds + own.set_up_seconds)});
    const Totals sums = communicator_.sum({own.outcome.moves, own.messages, own.bytes});
    if (own.missed == 0) {
      Measurement measured{{own.outcome.status, sums[0], own.outcome.rounds}, 1e-9 * static_cast<double>(most[0])};
      if (measured.outcome.status == Status::ok && sums[0] > limits.moves) measured.outcome.status = Status::diverged;
      measured.prepare_seconds = 1e-9 * static_cast<double>(most[1]);
      measured.messages = sums[1];
      measured.bytes = sums[2];
      return measured;
    }
    const bool wants_nodes = (own.missed & (Reading::farther | Reading::anywhere)) != 0;
    if (wants_nodes && (depth_ == Part::everything || communicator_.size() == 1))
      throw AgreedError("a guard of " + setup_.method.algorithm->name + " reads a node that the graph does not have");
    if (wants_nodes)
      depth_ = depth_ == most_depth || (own.missed & Reading::anywhere) != 0 ? Part::everything : depth_ + 1;
    published_ |= own.missed & (Reading::statuses | Reading::counts);
    make_solver();
  }
}

// It leaves this trial in lockstep, which suits its one caller: a command that runs once.
void RankTrial::finish_in_lockstep(Measurement& measurement) {
  const Words reached = owned_to_slab(solver_->states());
  setup_.method = Method::choose_for_ranks(*setup_.method.algorithm, Schedule::lockstep, std::nullopt, false);
  make_solver();
  const GraphFacts& graph = workload_.slab().facts();
  const Measurement rest = run_from(
      [&]() -> const Words& { return start_.emplace(look_up_local(workload_.slab(), *posed_->part, reached)); },
      {setup_.method.move_budget(graph.nodes, graph.edges, 0), setup_.time_limit - measurement.seconds});
  Outcome& outcome = measurement.outcome;
  outcome = {rest.outcome.status, outcome.moves + rest.outcome.moves, outcome.rounds + rest.outcome.rounds};
  measurement.seconds += rest.seconds;
  measurement.messages += rest.messages;
  measurement.bytes += rest.bytes;
  if (communicator_.is_root()) std::fputs(finished_in_lockstep_note, stderr);
}

Words RankTrial::owned_to_slab(const Words& local) {
  return workload_.slab().to_blocks(posed_->part->naturals, local, posed_->part->depths);
}

// The verifier gets its values from their owners afresh, and trusts no ghost that the run has kept.
void RankTrial::verify(Measurement& measurement, bool is_last) {
  solution_ = owned_to_slab(solver_->states());
  if (is_last) solver_.reset(), start_.reset();
  if (const auto& value = setup_.method.algorithm->ranks.value)
    std::transform(solution_.begin(), solution_.end(), solution_.begin(), value);
  RankWorkload::needs_whole_graph(setup_) ? verify_on_root(measurement) : verify_in_parts(measurement);
  if (measurement.outcome.status == Status::invalid && !measurement.violation)
    measurement.violation = infeasible("the run ended in a state that it does not accept itself");
  if (measurement.outcome.status != Status::ok && measurement.outcome.status != Status::invalid)
    measurement.violation.reset();
  if (measurement.violation) measurement.outcome.status = Status::invalid;
}

void RankTrial::verify_in_parts(Measurement& measurement) {
  const ProblemDefinition& problem = setup_.problem();
  if (depth_ < problem.verify_radius && !deeper_) deeper_ = workload_.pose(setup_, problem.verify_radius);
  const PosedPart& posed = deeper_ ? *deeper_ : *posed_;
  const Words values = look_up_local(workload_.slab(), *posed.part, solution_);
  Finding own;
  communicator_.agree([&] {
    Network network = posed.instance.network();
    network.is_copy = posed.part->depths.data();
    own = renumbered(find_violation(problem, network, values.data()), network.nodes,
                     [&](Node i) { return posed.part->naturals[i]; });
  });
  measurement.violation = first_of_all(communicator_, own);
  measurement.solution_size = solution_size_in_parts();
}

std::uint64_t RankTrial::solution_size_in_parts() {
  if (setup_.problem().kind == ValueKind::membership)
    return communicator_.sum_of(std::count(solution_.begin(), solution_.end(), 1));
  Words all;
  for (const Words& some : communicator_.gather(distinct(solution_))) all.insert(all.end(), some.begin(), some.end());
  return communicator_.sum_of(distinct(all).size());
}

void RankTrial::verify_on_root(Measurement& measurement) {
  const Words natural = workload_.slab().collect(solution_);
  Finding found;
  std::uint64_t size = 0;
  communicator_.on_root([&] {
    const Prepared& prepared = workload_.whole().prepare(setup_);
    const Network network = prepared.instance.network();
    const Words values = relabel(natural, ValueKind::number, prepared.new_ids);
    const std::vector<Node> naturals = old_ids(prepared.new_ids);
    found = renumbered(find_violation(setup_.problem(), network, values.data()), network.nodes,
                       [&](Node i) { return naturals.empty() ? i : naturals[i]; });
    size = solution_size(setup_.problem(), network, values.data());
  });
  measurement.violation = first_of_all(communicator_, found);
  measurement.solution_size = communicator_.sum_of(size);
}

void RankTrial::release() {
  solver_.reset();
  posed_.reset(), deeper_.reset(), start_.reset();
}

std::vector<Value> RankTrial::collect_solution() {
  Words values = workload_.slab().collect(std::move(solution_));
  communicator_.on_root([&] {
    if (setup_.problem().kind != ValueKind::node || setup_.ids == Ids::natural) return;
    const std::vector<Node> naturals = old_ids(workload_.whole().prepare(setup_).new_ids);
    for (Value& target : values) target = target == no_node ? no_node : naturals[target];
  });
  return values;
}

}  // namespace ella::detail
