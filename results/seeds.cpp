#include "ella/results/seeds.hpp"

#include <map>

#include "ella/results/statistics.hpp"

namespace ella::detail {
namespace {

// The name of a generated input ends with it.
std::string without_seed(const std::string& name) {
  constexpr std::string_view mark = ",seed=";
  const std::size_t at = name.rfind(mark);
  return at != std::string::npos && parse_unsigned(name.substr(at + mark.size())) ? name.substr(0, at) : name;
}

}  // namespace

Rows without_seeds_in_names(Rows rows) {
  for (Row& row : rows) {
    row.graph = without_seed(row.graph);
    row.services = without_seed(row.services);
  }
  return rows;
}

std::string pooled_case(Row row) {
  row.seed = 0;
  // A file's name may have stood for several graphs.
  return row.case_name() + (starts_with(row.graph, row.family + ":") ? "" : row.graph_hash) + row.platform();
}

PooledValue pool_seeds(const Rows& rows, const Measure& measure) {
  std::map<std::pair<std::uint64_t, std::string>, Sample> draws;
  for (const Row& row : rows) draws[{row.seed, row.graph_hash}].push_back(measure(row));
  if (const Sample& only = draws.begin()->second; draws.size() == 1)
    return {median(only), quantile(only, 0.25), quantile(only, 0.75), 1};
  Sample medians;
  for (const auto& draw : draws) medians.push_back(median(draw.second));
  return {median(medians), quantile(medians, 0), quantile(medians, 1), medians.size()};
}

}  // namespace ella::detail
