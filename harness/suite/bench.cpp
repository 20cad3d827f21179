#include "ella/harness/suite/bench.hpp"

#include "ella/harness/measure/platform.hpp"
#include "ella/harness/measure/together.hpp"

namespace ella::detail {
namespace {

void require_one_suite(Communicator& communicator, const Suite& suite) {
  std::uint64_t hash = 0;
  for (const Case& each : suite.cases) hash = mix(hash, std::hash<std::string>()(each.name()));
  const Totals most = communicator.greatest({hash, ~hash});
  if (most[0] != ~most[1]) throw AgreedError("the ranks have read different suites");
}

}  // namespace

Bench::Bench(const Suite& suite, Communicator* ranks)
    : suite_(suite), ranks_(ranks), gpus_(ranks != nullptr ? gpus_of_ranks(*ranks) : "") {}

Row Bench::platform() const {
  Row row = platform_row();
  if (ranks_ != nullptr) row.gpus = gpus_;
  return row;
}

GraphFacts Bench::load(const Case& planned) {
  order(Task::load, planned);
  return workload_->facts();
}

Measurement Bench::measure(const Case& planned, const std::function<void()>& between) {
  order(Task::run, planned);
  between();
  order(Task::verify, planned);
  measured_.stream_seconds = workload_->stream_seconds(planned.setup);
  return measured_;
}

void Bench::order(Task task, const Case& planned) {
  const auto index = static_cast<std::uint64_t>(&planned - suite_.cases.data());
  if (ranks_ != nullptr) ranks_->sum({static_cast<std::uint64_t>(task), index});
  carry_out(task, index);
}

void Bench::dismiss() { ranks_->sum({static_cast<std::uint64_t>(Task::quit), 0}); }

// An agreed error reaches the root too, which then dismisses the others.
void Bench::serve() {
  for (Totals ordered; static_cast<Task>((ordered = ranks_->sum({0, 0}))[0]) != Task::quit;) {
    try {
      carry_out(static_cast<Task>(ordered[0]), ordered[1]);
    } catch (const AgreedError&) {
      continue;
    }
  }
}

void Bench::carry_out(Task task, std::size_t index) {
  together(ranks_, [&] {
    const Case& planned = suite_.cases[index];
    if (task == Task::load) {
      trials_.clear();
      workload_.emplace(planned.graph, planned.graph.name, ranks_);
      workload_->stream_seconds(planned.setup);  // Now, so that it changes no cache between two runs.
      return;
    }
    const ToolRegion region(planned.name());
    std::optional<ToolRegion> warming_up;
    if (task == Task::warm_up) warming_up.emplace("ella::warm_up");
    if (task == Task::warm_up) trials_.try_emplace(index, *workload_, planned.setup);
    if (task == Task::warm_up || task == Task::run) measured_ = trials_.at(index).run();
    if (task == Task::verify) trials_.at(index).verify(measured_), trials_.at(index).solve_afresh(measured_);
    // In the warm-up too, so that no replay comes between timed runs.
    if (task != Task::run) trials_.at(index).count_rounds(measured_);
  });
}

int run_with_ranks(Communicator& communicator, const Suite& suite, const std::function<int(Bench&)>& lead) {
  require_one_suite(communicator, suite);
  Bench bench(suite, &communicator);
  int status = 0;
  std::exception_ptr fault;
  if (communicator.is_root()) {
    try {
      status = lead(bench);
    } catch (const std::exception&) {
      fault = std::current_exception();
    }
    bench.dismiss();
  } else {
    bench.serve();
  }
  communicator.agree([&] {
    if (fault) std::rethrow_exception(fault);
  });
  return static_cast<int>(communicator.sum_of(static_cast<std::uint64_t>(status)));
}

}  // namespace ella::detail
