// ella check.
#include <fmt/format.h>

#include "ella/algorithms/engine/backend/runtime.hpp"
#include "ella/harness/check/lattices.hpp"
#include "ella/harness/check/trace.hpp"
#include "ella/harness/commands/commands.hpp"
#include "ella/harness/measure/workload.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/output_file.hpp"

namespace ella::detail {

int check_command(const CheckArguments& arguments, const Registry& registry) {
  const Algorithm& algorithm = registry.find(arguments.algorithm);
  CheckOptions options;
  options.daemon = static_cast<Daemon>(choose("daemon", arguments.daemon, daemon_names()));
  options.nodes = static_cast<Node>(parse_in_range("--nodes", arguments.nodes, 1, max_nodes));
  options.samples = parse_count("--sample", arguments.sample);
  options.seed = arguments.parsed_seed();
  options.parameters = ParameterChoice::parse(arguments.parameters, algorithm.all_parameters(), algorithm.name);
  if (!arguments.worst.empty())
    options.shown = static_cast<RunCost>(choose("cost for --worst", arguments.worst, cost_names()));
  if (!arguments.lattices.empty() && algorithm.is_rule_set() && algorithm.model->throws_dice)
    throw InputError("--lattices needs rules that throw no dice");
  options.counts_all = arguments.all;
  options.time_limit = parse_seconds("--time-limit", arguments.time_limit);
  if (!arguments.services.empty() && !algorithm.takes_services) throw InputError(algorithm.name + " takes no services");

  const BackendScope backend(arguments.parsed_threads());
  if (!arguments.graph.empty()) {
    const LabelledGraph source = arguments.load();
    const ServicesSpec services =
        arguments.services.empty() ? ServicesSpec() : ServicesSpec::parse(arguments.services, options.seed);
    options.given = SmallInstance{source.graph, services.load(source.labels),
                                  options.parameters.values(algorithm.all_parameters(), source.graph.adjacency(),
                                                            source.labels, arguments.graph)};
    require_domain(algorithm.problem, options.given->network(), arguments.graph);
    Names renamed;
    for (Node i = 0; i < source.graph.nodes() && i < RuleModel::most_nodes && !source.labels.counts_from(1); ++i)
      renamed.push_back(fmt::format("{} is {}", i + 1, quote(source.labels[i])));
    if (!renamed.empty()) fmt::print(stderr, "nodes are shown by id: {}\n", join(renamed));
  }
  const CheckReport report = check_rules(algorithm, options);
  // Standard output holds the drawing if one is sent there.
  std::FILE* stream = arguments.dot == "-" || arguments.lattices == "-" ? stderr : stdout;
  fmt::print(stream, "{}", describe_check(algorithm, options, report));
  if (report.smallest && !arguments.dot.empty())
    write_file(arguments.dot, counterexample_dot(*algorithm.model, *report.smallest, report.failures.front()));
  if (!arguments.lattices.empty()) {
    const Lattices lattices = induce_lattices(algorithm, *options.given);
    write_file(arguments.lattices, lattices.dot(*algorithm.model));
    fmt::print(stream, "{} in {}\n", counted(lattices.states.size(), "feasible state"),
               counted(lattices.count, "lattice"));
  }
  return report.smallest ? exit_finding : exit_ok;
}

}  // namespace ella::detail
