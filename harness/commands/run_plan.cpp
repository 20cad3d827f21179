#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "ella/harness/commands/run.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/fields.hpp"
#include "ella/results/case_filter.hpp"

namespace ella::detail {
namespace {

template <class Keep>
void keep_cases(Suite& suite, const Keep& keep) {
  std::vector<Case> kept;
  for (std::size_t k = 0; k < suite.cases.size(); ++k) {
    if (keep(k)) kept.push_back(suite.cases[k]);
  }
  suite.cases = kept;
}

void apply_filter(Suite& suite, const std::string& pattern, bool wanted) {
  if (pattern.empty()) return;
  const CaseFilter filter(pattern);
  keep_cases(suite, [&](std::size_t k) { return filter.matches(suite.cases[k].name()) == wanted; });
  if (suite.cases.empty())
    throw InputError("no case matches the filter " + quote(pattern) + "; --dry-run lists their names");
}

void apply_shard(Suite& suite, const std::string& shard) {
  if (shard.empty()) return;
  const std::size_t slash = std::min(shard.find('/'), shard.size() - 1);
  const std::uint64_t part = parse_unsigned(shard.substr(0, slash)).value_or(0);
  const std::uint64_t parts = parse_unsigned(shard.substr(slash + 1)).value_or(0);
  if (part == 0 || part > parts) throw InputError("--shard takes I/N with I from 1 to N, not " + quote(shard));
  // What is set side by side must meet the same machine, so one problem on one graph stays together.
  std::map<std::string, std::size_t> races;
  keep_cases(suite, [&](std::size_t k) {
    const Row row = suite.cases[k].describe();
    return races.emplace(row.problem + "/" + row.graph, races.size()).first->second % parts == part - 1;
  });
}

void apply_shapes(Suite& suite, const std::string& shapes) {
  if (shapes.empty()) return;
  std::vector<Case> cases;
  std::set<std::string> names;
  for (Case each : suite.cases) {
    for (const std::string& shape : comma_list(shapes)) {
      each.setup.is_wide = parse_is_wide(shape) && each.setup.method.takes_shape();
      if (names.insert(each.name()).second) cases.push_back(each);
    }
  }
  suite.cases = cases;
}

// A launcher's ranks take the place of the suite's, unless ella has started them for some of its cases.
Overrides overrides_of(const RunArguments& arguments, const Communicator* communicator) {
  const PlacementArguments& placement = arguments.placement;
  Overrides overrides;
  for (const auto& [key, list] : placement.given()) overrides[key] = comma_list(list);
  if (communicator == nullptr || !arguments.launch.empty()) return overrides;
  require_launched_as(*communicator, placement.ranks, !placement.latency.empty() || !placement.bandwidth.empty());
  const Links links = communicator->links();
  overrides["ranks"] = {std::to_string(communicator->size())};
  overrides["latency"] =
      links.latency > 0 ? Names{fmt::format("{:.6g}us", larger(links.latency * 1e6, 1e-3))} : Names();
  overrides["bandwidth"] = links.latency > 0 ? Names{fmt::format("{:.6g}MB/s", links.bandwidth / 1e6)} : Names();
  return overrides;
}

}  // namespace

Names comma_list(const std::string& text) {
  Names items;
  split_fields(text, ',', items);
  return items;
}

Suite plan_run(const RunArguments& arguments, const BenchmarkFlags& flags, const Registry& registry,
               const Communicator* communicator) {
  if (communicator != nullptr && arguments.suite == "-") throw InputError("ranks need the suite in a file");
  Suite suite = load_suite(arguments.suite, registry, overrides_of(arguments, communicator));
  const std::string repetitions = flags.repetitions ? std::to_string(*flags.repetitions) : arguments.repetitions;
  if (!repetitions.empty()) suite.repetitions = parse_in_range("the repetitions", repetitions, 1, max_repetitions);
  if (!arguments.threads.empty()) {
    suite.threads.clear();
    for (const std::string& count : comma_list(arguments.threads))
      suite.threads.push_back(static_cast<int>(parse_in_range("--threads", count, 1, max_threads)));
  }
  apply_shapes(suite, arguments.shape);
  apply_filter(suite, arguments.filter, true);
  const bool is_negated = starts_with(flags.filter, "-");
  apply_filter(suite, flags.filter.substr(is_negated ? 1 : 0), !is_negated);
  apply_shard(suite, arguments.shard);
  if (!arguments.launch.empty())
    keep_cases(suite, [&](std::size_t k) { return suite.cases[k].setup.placement.launch_key() == arguments.launch; });
  return suite;
}

}  // namespace ella::detail
