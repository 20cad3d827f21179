#include "ella/results/row.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ella/results/phrases.hpp"

namespace ella::detail {

bool is_gpu_backend(const std::string& backend) {
  return backend == "cuda" || backend == "hip" || backend == "sycl" || backend == "openacc" ||
         backend == "openmptarget";
}

std::string Row::method() const { return algorithm + "/" + schedule + "/" + kernel; }

std::string Row::case_name() const {
  std::string name = fmt::format("{}/{}/ids:{}/start:{}/seed:{}", method(), graph, ids, start, seed);
  if (order != "priority") name += "/order:" + order;
  if (shape != "native") name += "/shape:" + shape;
  if (!services.empty()) name += "/services:" + services;
  if (!parameters.empty()) name += "/parameters:" + parameters;
  if (is_on_ranks()) name += fmt::format("/ranks:{}/partition:{}", ranks, partition);
  if (superstep != 0) name += fmt::format("/superstep:{}", superstep);
  if (check_every != 1) name += fmt::format("/check_every:{}", check_every);
  if (is_simulated()) name += "/simulated:" + links();
  return delay > 0 ? name + "/delay:" + std::to_string(delay) : name;
}

std::string Row::links() const {
  return is_simulated() ? fmt::format("{:.6g}us,{:.6g}Gbps", latency * 1e6, bandwidth * 8e-9) : "";
}

std::string Row::bulk_settings() const {
  Names words;
  if (superstep != 0) words.push_back(fmt::format("superstep {}", superstep));
  if (check_every != 1) words.push_back(fmt::format("check every {}", check_every));
  return join(words);
}

std::string Row::machine() const { return fmt::format("{} x{} on {} ({})", backend, threads, host, device); }

std::string Row::platform() const { return fmt::format("{}; {}; {}; {}", machine(), compiler, kokkos, flags); }

ExactCounts exact_counts_of(const Row& row) {
  ExactCounts counts{};
  for (std::size_t k = 0; k < counts.size(); ++k) counts[k] = row.*exact_counts[k].second;
  return counts;
}

Rows on_host(Rows rows, const std::string& host) {
  for (Row& row : rows) row.host = host.empty() ? row.host : host;
  return rows;
}

std::vector<Rows> group_rows(const Rows& rows, const std::function<std::string(const Row&)>& key) {
  std::map<std::string, std::size_t> places;
  std::vector<Rows> groups;
  for (const Row& row : rows) {
    const auto [place, is_new] = places.emplace(key(row), groups.size());
    if (is_new) groups.emplace_back();
    groups[place->second].push_back(row);
  }
  return groups;
}

std::vector<Rows> group_by_case(const Rows& rows) {
  return group_rows(rows, [](const Row& row) { return row.case_name() + row.graph_hash + row.platform(); });
}

void sort_groups(std::vector<Rows>& groups, const std::function<std::string(const Row&)>& key) {
  std::multimap<NaturalKey, Rows> sorted;
  for (Rows& group : groups) {
    NaturalKey place{key(group[0])};
    sorted.emplace(std::move(place), std::move(group));
  }
  groups.clear();
  for (auto& entry : sorted) groups.push_back(std::move(entry.second));
}

Rows select_rows(const Rows& rows, const std::function<bool(const Row&)>& keep) {
  Rows kept;
  std::copy_if(rows.begin(), rows.end(), std::back_inserter(kept), keep);
  return kept;
}

std::vector<double> values_of(const Rows& rows, const std::function<double(const Row&)>& value) {
  std::vector<double> values(rows.size());
  std::transform(rows.begin(), rows.end(), values.begin(), value);
  return values;
}

std::string worst_status(const Rows& rows) {
  const auto failed = std::find_if(rows.begin(), rows.end(), [](const Row& row) { return row.status != "ok"; });
  return failed == rows.end() ? "ok" : failed->status;
}

}  // namespace ella::detail
