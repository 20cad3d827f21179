#include "ella/harness/suite/rank_bench.hpp"

#include <fmt/format.h>

#include "ella/harness/measure/rank_run.hpp"

namespace ella::detail {
namespace {

enum class Task : std::uint64_t { load, warm_up, run, verify, quit };

// What each rank holds, and does when it is told to.
class Crew {
 public:
  Crew(Communicator& communicator, const Suite& suite) : communicator_(communicator), suite_(suite) {}

  /// On the root.
  void order(Task task, const Case& planned) {
    const auto index = static_cast<std::uint64_t>(&planned - suite_.cases.data());
    communicator_.sum({static_cast<std::uint64_t>(task), index});
    carry_out(task, index);
  }
  void dismiss() { communicator_.sum({static_cast<std::uint64_t>(Task::quit), 0}); }

  /// On the others. An agreed error reaches the root too, which then dismisses them.
  void serve() {
    for (Totals sent; static_cast<Task>((sent = communicator_.sum({0, 0}))[0]) != Task::quit;) {
      try {
        carry_out(static_cast<Task>(sent[0]), sent[1]);
      } catch (const AgreedError&) {
        continue;
      }
    }
  }

  const GraphFacts& facts() { return workload_->slab().facts(); }
  const Measurement& measured() const { return measured_; }

 private:
  void carry_out(Task task, std::size_t index) {
    together(communicator_, [&] {
      const Case& planned = suite_.cases[index];
      if (task == Task::load) trials_.clear(), workload_.reset(), workload_.emplace(communicator_, planned.graph);
      if (task == Task::warm_up) trials_.try_emplace(index, *workload_, planned.setup);
      if (task == Task::warm_up || task == Task::run) measured_ = trials_.at(index).run();
      if (task == Task::verify) trials_.at(index).verify(measured_);
    });
  }

  Communicator& communicator_;
  const Suite& suite_;
  std::optional<RankWorkload> workload_;
  std::map<std::size_t, RankTrial> trials_;
  Measurement measured_;
};

class RankBench : public Bench {
 public:
  RankBench(Crew& crew, const Case& planned) : crew_(crew) { crew.order(Task::load, planned); }

  GraphFacts facts() const override { return crew_.facts(); }
  void warm_up(const Case& planned) override { crew_.order(Task::warm_up, planned); }
  Measurement measure(const Case& planned, const std::function<void()>& between) override {
    crew_.order(Task::run, planned);
    between();
    crew_.order(Task::verify, planned);
    return crew_.measured();
  }

 private:
  Crew& crew_;
};

void require_one_suite(Communicator& communicator, const Suite& suite) {
  std::uint64_t hash = 0;
  for (const Case& each : suite.cases) hash = mix(hash, std::hash<std::string>()(each.name()));
  const Totals most = communicator.greatest({hash, ~hash});
  if (most[0] != ~most[1]) throw AgreedError("the ranks have read different suites");
}

}  // namespace

void together(Communicator& communicator, const std::function<void()>& work) {
  try {
    work();
  } catch (const AgreedError&) {
    throw;
  } catch (const std::exception& error) {
    const bool lacks_memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
    fmt::print(stderr, "ella: rank {}: {}\n", communicator.rank(), lacks_memory ? "out of memory" : error.what());
    communicator.abort(2);
  }
}

int run_with_ranks(Communicator& communicator, const Suite& suite, const std::function<int(const BenchMaker&)>& lead) {
  require_one_suite(communicator, suite);
  Crew crew(communicator, suite);
  int status = 0;
  std::exception_ptr fault;
  if (communicator.is_root()) {
    try {
      status = lead([&](const Case& planned) { return std::make_unique<RankBench>(crew, planned); });
    } catch (const std::exception&) {
      fault = std::current_exception();
    }
    crew.dismiss();
  } else {
    crew.serve();
  }
  communicator.agree([&] {
    if (fault) std::rethrow_exception(fault);
  });
  return static_cast<int>(communicator.sum_of(static_cast<std::uint64_t>(status)));
}

}  // namespace ella::detail
