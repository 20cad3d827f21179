// A trial across ranks.
#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "ella/algorithms/engine/distributed/rank_solver.hpp"
#include "ella/harness/measure/execution.hpp"
#include "ella/harness/measure/rank_start.hpp"

namespace ella::detail {
namespace {

// Guards that read farther than this probably read anywhere.
constexpr int most_depth = 5;

std::uint64_t nanoseconds(double seconds) {
  return static_cast<std::uint64_t>(std::llround(larger(seconds, 0.0) * 1e9));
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

// What its members return is the same on all ranks, unless the interface says otherwise.
class AcrossRanks final : public Execution {
 public:
  AcrossRanks(Workload& workload, Setup setup)
      : workload_(workload),
        communicator_(workload.spread()->communicator()),
        slab_(workload.spread()->slab()),
        setup_(std::move(setup)) {
    make_solver();
  }

  Measurement run(const Limits& limits) override;
  void judge(Measurement& measurement, bool is_last) override;
  std::vector<Value> take_solution() override;

 private:
  PosedPart pose(int depth);
  void make_solver();
  /// Starts again, for as long as guards want what the ranks do not have.
  Measurement run_from(const std::function<const Words&()>& start, const Limits& limits);
  void finish_in_lockstep(Measurement& measurement);
  Words owned_to_slab(const Words& local);
  void verify_in_parts(Measurement& measurement);
  void verify_on_root(Measurement& measurement);
  std::uint64_t solution_size_in_parts();

  Workload& workload_;
  Communicator& communicator_;
  Slab& slab_;
  Setup setup_;
  int depth_ = 1;
  std::uint32_t published_ = 0;
  std::optional<PosedPart> posed_;
  /// For the verifier, if it reads farther than the guards.
  std::optional<PosedPart> deeper_;
  std::optional<Words> start_;
  std::unique_ptr<RankSolver> solver_;
  /// An array of the slab.
  Words solution_;
};

PosedPart AcrossRanks::pose(int depth) {
  PosedPart posed = workload_.spread()->cut(setup_, depth);
  posed.instance = posed.instance.with_parameters(parameters_on_ranks(workload_, setup_));
  return posed;
}

void AcrossRanks::make_solver() {
  solver_.reset();
  if (!posed_ || posed_->part->depth != depth_) {
    posed_.reset(), start_.reset();
    posed_ = pose(depth_);
  }
  const Method& method = setup_.method;
  const SolverOptions options{method.schedule, method.kernel, shape_of(setup_), setup_.seed};
  communicator_.agree([&] {
    solver_ = std::get<RankFactory>(method.engine().make)(
        {communicator_, *posed_->part, posed_->instance, options, published_, setup_.placement.bulk});
  });
}

Measurement AcrossRanks::run(const Limits& limits) {
  const auto start = [&]() -> const Words& {
    return start_ ? *start_ : start_.emplace(start_on_ranks(workload_, setup_, *posed_->part));
  };
  Measurement measured = run_from(start, limits);
  if (setup_.finishes_in_lockstep && may_finish_in_lockstep(setup_.method, measured.outcome))
    finish_in_lockstep(measured);
  return measured;
}

Measurement AcrossRanks::run_from(const std::function<const Words&()>& start, const Limits& limits) {
  for (;;) {
    {
      const ToolRegion region("ella::reset");
      solver_->load(start());
    }
    TimedPart timed;
    communicator_.barrier();
    const double began = communicator_.seconds();
    const RankOutcome own = solver_->run(limits);
    const double seconds = own.own_seconds.value_or(communicator_.seconds() - began);
    const std::uint64_t workers = timed.end();
    solver_->end_run();
    const Totals most = communicator_.greatest(
        {nanoseconds(seconds), nanoseconds(posed_->seconds + own.set_up_seconds), nanoseconds(own.wait_seconds)});
    const Totals sums = communicator_.sum({own.outcome.moves, own.messages, own.bytes});
    if (own.missed == 0) {
      Measurement measured{{own.outcome.status, sums[0], own.outcome.rounds}, 1e-9 * static_cast<double>(most[0])};
      if (measured.outcome.status == Status::ok && sums[0] > limits.moves) measured.outcome.status = Status::diverged;
      measured.prepare_seconds = 1e-9 * static_cast<double>(most[1]);
      measured.wait_seconds = 1e-9 * static_cast<double>(most[2]);
      measured.edge_cut = posed_->part->edge_cut;
      measured.messages = sums[1];
      measured.bytes = sums[2];
      measured.workers = communicator_.sum_of(workers);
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
void AcrossRanks::finish_in_lockstep(Measurement& measurement) {
  const Words reached = owned_to_slab(solver_->states());
  setup_.method = Method::choose(*setup_.method.algorithm, Schedule::lockstep, std::nullopt, false, Mode::ranks);
  make_solver();
  const GraphFacts& graph = slab_.facts();
  const Measurement rest =
      run_from([&]() -> const Words& { return start_.emplace(look_up_local(slab_, *posed_->part, reached)); },
               {setup_.method.move_budget(graph.nodes, graph.edges, 0), setup_.time_limit - measurement.seconds});
  measurement.outcome = followed_by(measurement.outcome, rest.outcome);
  measurement.seconds += rest.seconds;
  measurement.wait_seconds += rest.wait_seconds;
  measurement.messages += rest.messages;
  measurement.bytes += rest.bytes;
  measurement.workers = larger(measurement.workers, rest.workers);
  measurement.was_finished_in_lockstep = true;
}

Words AcrossRanks::owned_to_slab(const Words& local) {
  return slab_.to_blocks(posed_->part->naturals, local, posed_->part->depths);
}

// The verifier gets its values from their owners afresh, and trusts no ghost that the run has kept.
void AcrossRanks::judge(Measurement& measurement, bool is_last) {
  solution_ = owned_to_slab(solver_->states());
  if (is_last) solver_.reset(), start_.reset();
  if (const auto& value = setup_.method.algorithm->rank_states.value)
    std::transform(solution_.begin(), solution_.end(), solution_.begin(), value);
  needs_whole_graph(setup_) ? verify_on_root(measurement) : verify_in_parts(measurement);
  if (measurement.outcome.status == Status::invalid && !measurement.violation)
    measurement.violation =
        setup_.method.algorithm->is_rule_set() && setup_.method.algorithm->model->is_legitimate != nullptr
            ? deadlock_of(*setup_.method.algorithm)
            : infeasible("the run ended in a state that it does not accept itself");
}

void AcrossRanks::verify_in_parts(Measurement& measurement) {
  const ProblemDefinition& problem = setup_.problem();
  if (depth_ < problem.verify_radius && !deeper_) deeper_ = pose(problem.verify_radius);
  const PosedPart& posed = deeper_ ? *deeper_ : *posed_;
  const Words values = look_up_local(slab_, *posed.part, solution_);
  Finding own;
  communicator_.agree([&] {
    Network network = posed.instance.network();
    network.is_copy = posed.part->depths.data();
    own = renumbered(find_violation(problem, network, values.data()), posed.part->naturals);
  });
  measurement.violation = first_of_all(communicator_, own);
  measurement.solution_size = solution_size_in_parts();
}

std::uint64_t AcrossRanks::solution_size_in_parts() {
  if (setup_.problem().kind == ValueKind::membership)
    return communicator_.sum_of(std::count(solution_.begin(), solution_.end(), 1));
  Words all;
  for (const Words& some : communicator_.gather(distinct(solution_))) all.insert(all.end(), some.begin(), some.end());
  return communicator_.sum_of(distinct(all).size());
}

void AcrossRanks::verify_on_root(Measurement& measurement) {
  const Words natural = slab_.collect(solution_);
  Finding found;
  std::uint64_t size = 0;
  communicator_.on_root([&] {
    const Prepared& prepared = workload_.prepare(setup_);
    const Network network = prepared.instance.network();
    const Words values = relabel(natural, ValueKind::number, prepared.new_ids);
    found = renumbered(find_violation(setup_.problem(), network, values.data()), old_ids(prepared.new_ids));
    size = solution_size(setup_.problem(), network, values.data());
  });
  measurement.violation = first_of_all(communicator_, found);
  measurement.solution_size = communicator_.sum_of(size);
}

std::vector<Value> AcrossRanks::take_solution() {
  posed_.reset(), deeper_.reset();  // To make room.
  Words values = slab_.collect(std::move(solution_));
  communicator_.on_root([&] {
    if (setup_.problem().kind != ValueKind::node || setup_.ids == Ids::natural) return;
    const std::vector<Node> naturals = old_ids(workload_.prepare(setup_).new_ids);
    for (Value& target : values) target = target == no_node ? no_node : naturals[target];
  });
  return values;
}

}  // namespace

std::unique_ptr<Execution> execute_on_ranks(Workload& workload, const Setup& setup) {
  return std::make_unique<AcrossRanks>(workload, setup);
}

}  // namespace ella::detail
