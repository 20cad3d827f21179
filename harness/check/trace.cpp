#include "ella/harness/check/trace.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ella/results/table.hpp"

namespace ella::detail {
namespace {

std::string describe_instance(const SmallInstance& instance, const ParameterList& parameters) {
  const HostGraph& graph = instance.graph;
  Names edges;
  for (Node i = 0; i < graph.nodes(); ++i) {
    for (const Node j : graph.neighbours(i).above(i)) edges.push_back(fmt::format("{}-{}", i + 1, j + 1));
  }
  std::string text =
      fmt::format("{}, edges: {}\n", counted(graph.nodes(), "node"), edges.empty() ? "none" : join(edges, " "));
  for (std::size_t k = 0; k < parameters.size(); ++k)
    text += fmt::format("{} is {}\n", parameters[k].name, instance.parameters[k] + (parameters[k].is_node ? 1 : 0));
  const ServiceSets sets = instance.services.sets();
  for (Node i = 0; i < graph.nodes() && !instance.services.is_plain(); ++i) {
    Names offered;
    Names demanded;
    for (std::size_t service = 0; service < instance.services.count(); ++service) {
      const std::string name =
          service < 26 ? std::string(1, static_cast<char>('a' + service)) : std::to_string(service + 1);
      if ((sets.offered(i, service / 64) & bit_of(service)) != 0) offered.push_back(name);
      if ((sets.demanded(i, service / 64) & bit_of(service)) != 0) demanded.push_back(name);
    }
    text += fmt::format("node {} offers {{{}}} and demands {{{}}}\n", i + 1, join(offered, ","), join(demanded, ","));
  }
  return text;
}

std::string describe_trace(const RuleModel& model, const std::vector<TraceStep>& trace) {
  Table table{{" "}};
  for (std::size_t i = 0; i < trace[0].state.size(); ++i) table.header.push_back(std::to_string(i + 1));
  table.header.emplace_back("");
  for (const TraceStep& step : trace) {
    Names& row = table.rows.emplace_back(shown(model, step.state));
    row.insert(row.begin(), " ");
    row.push_back(step.action);
  }
  return table.text();
}

// The leading cost stands before the bound, and the other two after it.
Table size_table(Daemon daemon, const CheckReport& report) {
  const RunCost leading = report.lines.empty() ? RunCost::moves : report.lines[0].leading;
  std::vector<RunCost> costs(run_costs.begin(), run_costs.end());
  std::stable_partition(costs.begin(), costs.end(), [&](RunCost cost) { return cost == leading; });
  Table table{{"nodes", "instances", "searched", "states", "failing", "worst " + name_of(costs[0]), "bound",
               "worst " + name_of(costs[1]), "worst " + name_of(costs[2])}};
  for (const CheckReport::Line& line : report.lines) {
    const bool has_worst = daemon != Daemon::stale && !line.has_cycle;
    const auto worst = [&](RunCost cost) { return has_worst ? std::to_string(line.worst_costs[cost]) : "-"; };
    table.rows.push_back({std::to_string(line.nodes), line.instances, std::to_string(line.count),
                          std::to_string(line.states), std::to_string(line.failing), worst(costs[0]),
                          has_worst && line.bound ? fmt::format("{}", *line.bound) : "-", worst(costs[1]),
                          worst(costs[2])});
  }
  return table;
}

std::string describe_worst_run(const Algorithm& algorithm, const CheckOptions& options, const CheckReport& report) {
  if (!options.shown) return "";
  if (!report.worst_instance) return "\nNo run is the worst, since some can go on for any length.\n";
  std::uint32_t most = 0;
  for (const CheckReport::Line& line : report.lines) most = std::max(most, line.worst_costs[*options.shown]);
  return fmt::format("\nA run with the most {}, {}: {}{}\n", name_of(*options.shown), most,
                     describe_instance(*report.worst_instance, algorithm.all_parameters()),
                     describe_trace(*algorithm.model, report.worst_run));
}

Names properties_held(const Algorithm& algorithm, Daemon daemon) {
  const RuleModel& model = *algorithm.model;
  const std::string surely = model.throws_dice ? " with probability 1" : "";
  Names held = {daemon == Daemon::stale ? "every fair run ends" : name_of(Property::ends) + surely,
                name_of(Property::final_is_optimal)};
  if (model.is_legitimate != nullptr) {
    held = {daemon == Daemon::stale ? "every fair run comes to stay legitimate"
                                    : name_of(Property::becomes_legitimate) + surely,
            name_of(Property::legitimate_stays), name_of(Property::legitimate_is_optimal)};
    if (!model.may_rest) held.push_back(name_of(Property::legitimate_goes_on));
  }
  if (algorithm.is_silent) held.push_back(name_of(Property::optimal_is_silent));
  if (algorithm.keeps_feasible) held.push_back(name_of(Property::feasible_stays) + " on fresh reads");
  if (algorithm.has_status())
    held.insert(held.end(), {name_of(Property::enabled_has_status), name_of(Property::changes_are_noticed)});
  if (model.rest_radius >= 0) held.push_back(name_of(Property::rest_is_local));
  for (const ClaimedBound& bound : bounds_under(algorithm, daemon))
    held.push_back(name_of(Property::within_bound) + " " + bound.text);
  return held;
}

}  // namespace

Names shown(const RuleModel& model, const GlobalState& state) {
  Names names(state.size());
  std::transform(state.begin(), state.end(), names.begin(), model.show);
  return names;
}

std::string dot_string(const std::string& text) {
  return '"' + replace_all(replace_all(text, "\\", "\\\\"), "\"", "\\\"") + '"';
}

std::string describe_check(const Algorithm& algorithm, const CheckOptions& options, const CheckReport& report) {
  std::string text = fmt::format(
      "{} under the {} daemon\n{}{}", algorithm.name, daemon_names()[static_cast<std::size_t>(options.daemon)],
      size_table(options.daemon, report).text(), describe_worst_run(algorithm, options, report));
  if (!report.undeclared.empty()) {
    text += fmt::format(
        "The rules leave their declared states: {}. No run was started from such a state, so a failure may be "
        "missed, and the worst cases may be too low. Let `states` list them all.\n",
        report.undeclared);
  }
  if (!report.smallest)
    return text + (report.undeclared.empty() ? "ok: " : "ok: only from the declared states, which the rules leave: ") +
           join(properties_held(algorithm, options.daemon), "; ") + "\n";
  std::uint64_t searched = 0;
  std::uint64_t failing = 0;
  for (const CheckReport::Line& line : report.lines) searched += line.count, failing += line.failing;
  if (options.counts_all)
    text += fmt::format("{} of {} {}.\n", failing, counted(searched, "instance"), failing == 1 ? "fails" : "fail");
  text += fmt::format("\n{} counterexample: {}", options.given || options.samples > 0 ? "The" : "The smallest",
                      describe_instance(*report.smallest, algorithm.all_parameters()));
  for (const Counterexample& failure : report.failures) {
    text += fmt::format("\nFAILED: {}\n{}   {}\n", name_of(failure.property),
                        describe_trace(*algorithm.model, failure.trace), failure.explanation);
  }
  return text;
}

std::string counterexample_dot(const RuleModel& model, const SmallInstance& instance, const Counterexample& failure) {
  std::string text =
      fmt::format("graph counterexample {{\n  label={};\n", dot_string("FAILED: " + name_of(failure.property)));
  for (std::size_t k = 0; k < failure.trace.size(); ++k) {
    const GlobalState& state = failure.trace[k].state;
    text += fmt::format("  subgraph cluster_{} {{\n    label={};\n", k,
                        dot_string(fmt::format("{}: {}", k, failure.trace[k].action)));
    for (Node i = 0; i < state.size(); ++i) {
      const bool has_changed = k > 0 && failure.trace[k - 1].state[i] != state[i];
      text += fmt::format("    s{}n{} [label={}{}];\n", k, i + 1,
                          dot_string(fmt::format("{}: {}", i + 1, model.show(state[i]))),
                          has_changed ? ", style=filled, fillcolor=\"#56B4E9\"" : "");
      for (const Node j : instance.graph.neighbours(i).below(i))
        text += fmt::format("    s{0}n{1} -- s{0}n{2};\n", k, j + 1, i + 1);
    }
    text += "  }\n";
  }
  return text + "}\n";
}

}  // namespace ella::detail
