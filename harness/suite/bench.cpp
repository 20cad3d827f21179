#include "ella/harness/suite/bench.hpp"

namespace ella::detail {
namespace {

class LocalBench : public Bench {
 public:
  explicit LocalBench(const GraphSource& graph) : workload_(graph.load(), graph.name) {}

  GraphFacts facts() const override { return facts_of(workload_.source()); }
  void warm_up(const Case& planned) override {
    trials_.try_emplace(&planned, workload_, planned.setup).first->second.run();
  }

  Measurement measure(const Case& planned, const std::function<void()>& between) override {
    Trial& trial = trials_.at(&planned);
    Measurement measured = trial.run();
    between();
    trial.verify(measured);
    trial.solve_afresh(measured);
    return measured;
  }

 private:
  Workload workload_;
  std::map<const Case*, Trial> trials_;
};

}  // namespace

std::unique_ptr<Bench> make_local_bench(const Case& planned) { return std::make_unique<LocalBench>(planned.graph); }

}  // namespace ella::detail
