#include "ella/harness/measure/rank_start.hpp"

#include "ella/inputs/base/growing_array.hpp"
#include "ella/inputs/states/solution_file.hpp"

namespace ella::detail {
namespace {

Words states_for(const Setup& setup, const Network& network, const Start& start) {
  const RankStates& states = setup.method.algorithm->rank_states;
  return states.of_start ? states.of_start(network, start) : start.values;
}

Words start_from_root(Workload& workload, const Setup& setup, const Part& part) {
  Slab& slab = workload.spread()->slab();
  Words natural;
  workload.on_root([&] {
    const Prepared& prepared = workload.prepare(setup);
    natural = states_for(setup, prepared.instance.network(), workload.start(setup));
    natural = relabel(natural, ValueKind::number, old_ids(prepared.new_ids));
  });
  return look_up_local(slab, part, slab.scatter(natural));
}

}  // namespace

bool needs_whole_graph(const Setup& setup) {
  const ProblemDefinition& problem = setup.problem();
  return problem.verify_radius < 0 || problem.kind == ValueKind::node || !problem.parameters.empty() ||
         problem.is_in_domain;
}

// The default of a rule set's parameter may depend on the graph. Those of the baselines do not.
std::vector<Value> parameters_on_ranks(Workload& workload, const Setup& setup) {
  Communicator& communicator = workload.spread()->communicator();
  const Algorithm& algorithm = *setup.method.algorithm;
  if (algorithm.all_parameters().empty() && !setup.problem().is_in_domain) return {};
  Words values;
  workload.on_root([&] {
    values = algorithm.is_rule_set() || needs_whole_graph(setup)
                 ? workload.prepare(setup).instance.parameters()
                 : setup.parameters.values(algorithm.parameters, HostGraph().adjacency(), Labels());
  });
  return communicator.broadcast(values, 0);
}

Words start_on_ranks(Workload& workload, const Setup& setup, const Part& part) {
  using Kind = StartSpec::Kind;
  const Kind kind = setup.start.kind;
  if (needs_whole_graph(setup) || kind == Kind::corrupt || setup.method.algorithm->rank_states.start_reads_graph)
    return start_from_root(workload, setup, part);

  const ProblemDefinition& problem = setup.problem();
  Slab& slab = workload.spread()->slab();
  Start start;
  if (kind == Kind::file) {
    workload.on_root([&] {
      ByteSource file(setup.start.path);
      start.values = read_solution(file, slab.labels(), problem.kind);
    });
    start.values = look_up_local(slab, part, slab.scatter(start.values));
  }
  Words states;
  workload.spread()->communicator().agree([&] {
    Zeros<Offset> no_edges;
    no_edges.grow_to(part.all_nodes + std::size_t{1});
    const Network network{{part.all_nodes, no_edges.data(), nullptr}, {}, slab.facts().max_degree};
    for (Node i = 0; i < part.ids.size() && kind != Kind::file; ++i) {
      start.values.push_back(kind == Kind::full ? 1 : empty_value(problem, network, part.ids[i]));
      if (kind == Kind::random)
        start.faults.emplace_back(draw_fault(problem, network, part.ids[i], setup.seed)).node = i;
    }
    states = states_for(setup, network, start);
  });
  return states;
}

}  // namespace ella::detail
