#include "ella/results/row.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <type_traits>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/table_reader.hpp"
#include "ella/results/old_rows.hpp"

namespace ella::detail {
namespace {

// The one list of columns, in the order that they are written. New ones go at the end.
template <class RowType, class Visit>
void each_column(RowType& row, const Visit& visit) {
#define ELLA_COLUMN(name) visit(#name, row.name)
  ELLA_COLUMN(schema), ELLA_COLUMN(suite), ELLA_COLUMN(problem), ELLA_COLUMN(algorithm), ELLA_COLUMN(schedule);
  ELLA_COLUMN(kernel), ELLA_COLUMN(backend), ELLA_COLUMN(threads), ELLA_COLUMN(graph), ELLA_COLUMN(family);
  ELLA_COLUMN(nodes), ELLA_COLUMN(edges), ELLA_COLUMN(max_degree), ELLA_COLUMN(graph_hash), ELLA_COLUMN(ids);
  ELLA_COLUMN(start), ELLA_COLUMN(seed), ELLA_COLUMN(repetition), ELLA_COLUMN(seconds), ELLA_COLUMN(prepare_seconds);
  ELLA_COLUMN(moves), ELLA_COLUMN(rounds), ELLA_COLUMN(solution_size), ELLA_COLUMN(status), ELLA_COLUMN(host);
  ELLA_COLUMN(device), ELLA_COLUMN(compiler), ELLA_COLUMN(kokkos), ELLA_COLUMN(commit), ELLA_COLUMN(timestamp);
  ELLA_COLUMN(services), ELLA_COLUMN(delay), ELLA_COLUMN(steps), ELLA_COLUMN(move_bound),
      ELLA_COLUMN(calibration_seconds);
  ELLA_COLUMN(engine), ELLA_COLUMN(order), ELLA_COLUMN(moves_are), ELLA_COLUMN(parameters);
  ELLA_COLUMN(size_unit), ELLA_COLUMN(better), ELLA_COLUMN(clean_start);
  ELLA_COLUMN(shape), ELLA_COLUMN(launches), ELLA_COLUMN(fences);
  ELLA_COLUMN(changed_nodes), ELLA_COLUMN(fresh_seconds), ELLA_COLUMN(fresh_size), ELLA_COLUMN(fresh_changed_nodes);
  ELLA_COLUMN(ranks), ELLA_COLUMN(partition), ELLA_COLUMN(messages), ELLA_COLUMN(bytes);
  ELLA_COLUMN(simulated), ELLA_COLUMN(latency), ELLA_COLUMN(bandwidth);
  ELLA_COLUMN(workers), ELLA_COLUMN(stream_seconds), ELLA_COLUMN(binding), ELLA_COLUMN(flags);
#undef ELLA_COLUMN
}

void parse_cell(const TableReader& table, const char* column, std::string& text) {
  if (const std::string cell = table.cell(column); !cell.empty()) text = cell;
}

void parse_cell(const TableReader& table, const char* column, double& number) {
  const std::string cell = table.cell(column);
  const auto value = cell.empty() ? 0.0 : parse_real(cell);
  if (!value || *value < 0) table.fail(fmt::format("{} must be a number from 0, not {}", column, quote(cell)));
  number = *value;
}

void parse_cell(const TableReader& table, const char* column, std::uint64_t& number) {
  const std::string cell = table.cell(column);
  const auto value = cell.empty() ? number : parse_whole(cell);
  if (!value) table.fail(fmt::format("{} must be a whole number without separators, not {}", column, quote(cell)));
  number = *value;
}

}  // namespace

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
  if (is_simulated()) name += "/simulated:" + links();
  return delay > 0 ? name + "/delay:" + std::to_string(delay) : name;
}

std::string Row::links() const {
  return is_simulated() ? fmt::format("{:.6g}us,{:.6g}Gbps", latency * 1e6, bandwidth * 8e-9) : "";
}

std::string Row::machine() const { return fmt::format("{} x{} on {} ({})", backend, threads, host, device); }

std::string Row::platform() const { return fmt::format("{}; {}; {}; {}", machine(), compiler, kokkos, flags); }

ExactCounts exact_counts_of(const Row& row) {
  ExactCounts counts{};
  for (std::size_t k = 0; k < counts.size(); ++k) counts[k] = row.*exact_counts[k].second;
  return counts;
}

std::string header_line() {
  Names names;
  const Row row;
  each_column(row, [&](const char* name, const auto&) { names.emplace_back(name); });
  return csv_line(names);
}

std::string format_row(const Row& row) {
  Names cells;
  each_column(row, [&](const char*, const auto& value) {
    if constexpr (std::is_same_v<decltype(value), const double&>) {
      cells.push_back(fmt::format("{:.9g}", value));
    } else {
      // A row is one line, so that a torn file is easy to mend.
      cells.push_back(replace_all(replace_all(fmt::format("{}", value), "\n", " "), "\r", " "));
    }
  });
  return csv_line(cells);
}

Rows read_rows(ByteSource& source) {
  LineReader lines(source);
  TableReader table(lines, {"algorithm", "schedule", "graph", "seconds", "status"}, TableReader::Header::required);
  Rows rows;
  while (table.next()) {
    Row& row = rows.emplace_back();
    each_column(row, [&](const char* name, auto& value) { parse_cell(table, name, value); });
    if (row.schema > result_schema) {
      table.fail(fmt::format("schema {} is from a newer ella; this one reads up to {}", row.schema, result_schema));
    }
    for (std::string* word :
         {&row.problem, &row.schedule, &row.kernel, &row.backend, &row.family, &row.ids, &row.status, &row.graph_hash,
          &row.order, &row.moves_are, &row.better, &row.clean_start, &row.shape, &row.partition, &row.simulated}) {
      *word = keyword(*word);
    }
    complete_old_row(row);
    const Names statuses = {"ok", "invalid", "diverged", "timeout"};
    if (std::count(statuses.begin(), statuses.end(), row.status) == 0)
      table.fail(unknown_name("status", row.status, statuses));
    if (table.cell("seconds").empty() && row.status == "ok") table.fail("the row has no seconds");
  }
  return rows;
}

Rows read_result_files(const Names& paths) {
  Rows all;
  for (const std::string& path : paths) {
    Names files;
    if (std::error_code ignored; std::filesystem::is_directory(path, ignored)) {
      for (const auto& entry : std::filesystem::directory_iterator(path)) {
        if (entry.path().extension() == ".csv") files.push_back(entry.path().string());
      }
      if (files.empty()) throw InputError(path, "the folder has no CSV files");
      std::sort(files.begin(), files.end());
    } else {
      files.push_back(path);
    }
    for (const std::string& file : files) {
      ByteSource source(file);
      const Rows rows = read_rows(source);
      all.insert(all.end(), rows.begin(), rows.end());
    }
  }
  if (all.empty()) throw InputError(join(paths), "no rows of results");
  complete_old_platforms(all);
  return all;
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
