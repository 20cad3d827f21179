// Zoltan's speculative colouring (Bozdag, Gebremedhin, Manne, Boman and Catalyurek, 2008), as the registry knows it.
// The library needs MPI, so its calls are in mpi/zoltan.cpp, which only that build has.
#include "ella/algorithms/engine/distributed/rank_solver.hpp"
#include "ella/baselines/catalogue.hpp"

namespace ella::detail {

std::vector<Algorithm> zoltan_algorithms() {
  const auto baseline = [](const std::string& name, const std::string& summary) {
    Algorithm algorithm = algorithm_for(colouring_problem, {name, summary, {Schedule::native}});
    algorithm.parameters = {Parameter::number("superstep", 1000, 1, 100'000'000)};
    algorithm.needs_clean_start = algorithm.yields_its_name = true;
    const auto make = [name](const RankContext& context) {
      const auto found = rank_plugin().baselines.find(name);
      if (found != rank_plugin().baselines.end()) return found->second(context);
      throw InputError(
          name + " needs real ranks, and a Zoltan for their MPI: install libtrilinos-zoltan-dev, and ./run build mpi");
    };
    return algorithm.tune(Schedule::native, {{name, make, false}});
  };
  return {baseline("zoltan-colouring", "Zoltan, across ranks, in synchronous supersteps"),
          baseline("zoltan-async-colouring", "Zoltan, across ranks, in asynchronous supersteps")};
}

}  // namespace ella::detail
