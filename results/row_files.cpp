// Rows to CSV, and back.
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <type_traits>
#include <variant>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/table_reader.hpp"
#include "ella/results/old_rows.hpp"
#include "ella/results/row.hpp"

namespace ella::detail {
namespace {

// The one list of columns, in the order that they are written. New ones go at the end.
template <class Visit>
void each_column(const Visit& visit) {
#define ELLA_COLUMN(name) visit(#name, &Row::name)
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
  ELLA_COLUMN(commit_time), ELLA_COLUMN(commit_number);
  ELLA_COLUMN(baseline_commit), ELLA_COLUMN(baseline_commit_time), ELLA_COLUMN(baseline_seconds);
  ELLA_COLUMN(daemon_rounds);
  ELLA_COLUMN(superstep), ELLA_COLUMN(check_every), ELLA_COLUMN(gpus), ELLA_COLUMN(edge_cut), ELLA_COLUMN(wait_seconds);
#undef ELLA_COLUMN
}

bool holds_keywords(std::string Row::*column) {
  static constexpr std::array columns = {&Row::problem, &Row::schedule,  &Row::kernel,   &Row::backend,
                                         &Row::family,  &Row::ids,       &Row::status,   &Row::graph_hash,
                                         &Row::order,   &Row::moves_are, &Row::better,   &Row::clean_start,
                                         &Row::shape,   &Row::partition, &Row::simulated};
  return std::find(columns.begin(), columns.end(), column) != columns.end();
}

// A history has millions of rows, and most cells are as in the row before. Only the others are parsed.
class RowReader {
 public:
  explicit RowReader(ByteSource& source)
      : lines_(source),
        table_(lines_, {"algorithm", "schedule", "graph", "seconds", "status"}, TableReader::Header::required),
        seconds_place_(*table_.place_of("seconds")) {
    each_column([&](const char* name, auto member) {
      if (const std::optional<std::size_t> place = table_.place_of(name)) columns_.push_back({name, member, *place});
    });
  }

  void read_all(const RowVisitor& visit) {
    while (table_.next()) {
      for (Column& column : columns_) {
        if (table_.raw_cell(column.place) == column.last_cell) continue;
        column.last_cell = table_.raw_cell(column.place);
        std::visit([&](auto member) { parse(column.name, unguard_formula(column.last_cell), member); }, column.member);
      }
      check_row();
      try {
        visit(completed_row());
      } catch (const InputError& error) {
        table_.fail(error.what());
      }
    }
  }

 private:
  struct Column {
    const char* name;
    std::variant<std::string Row::*, double Row::*, std::uint64_t Row::*> member;
    std::size_t place;
    std::string last_cell{};
  };

  void parse(const char*, const std::string& cell, std::string Row::*member) {
    row_.*member = cell.empty() ? blank_.*member : holds_keywords(member) ? keyword(cell) : cell;
  }

  void parse(const char* name, const std::string& cell, double Row::*member) {
    const auto value = cell.empty() ? blank_.*member : parse_real(cell);
    if (!value || *value < 0) table_.fail(fmt::format("{} must be a number from 0, not {}", name, quote(cell)));
    row_.*member = *value;
  }

  void parse(const char* name, const std::string& cell, std::uint64_t Row::*member) {
    const auto value = cell.empty() ? blank_.*member : parse_whole(cell);
    if (!value) table_.fail(fmt::format("{} must be a whole number without separators, not {}", name, quote(cell)));
    row_.*member = *value;
  }

  void check_row() const {
    static const Names statuses = {"ok", "invalid", "diverged", "timeout"};
    if (row_.schema > result_schema)
      table_.fail(fmt::format("schema {} is from a newer ella; this one reads up to {}", row_.schema, result_schema));
    if (std::find(statuses.begin(), statuses.end(), row_.status) == statuses.end())
      table_.fail(unknown_name("status", row_.status, statuses));
    if (table_.raw_cell(seconds_place_).empty() && row_.status == "ok") table_.fail("the row has no seconds");
  }

  const Row& completed_row() {
    if (!is_old_row(row_)) return row_;
    completed_ = row_;
    complete_old_row(completed_);
    return completed_;
  }

  LineReader lines_;
  TableReader table_;
  std::size_t seconds_place_;
  std::vector<Column> columns_;
  const Row blank_;
  Row row_, completed_;
};

Names result_files_in(const std::string& path) {
  namespace fs = std::filesystem;
  if (std::error_code ignored; !fs::is_directory(path, ignored)) return {path};
  Names files;
  for (const auto& entry : fs::directory_iterator(path)) {
    const std::string file = entry.path().string();
    const bool is_only_gzipped = ends_with(file, ".csv.gz") && !fs::exists(fs::path(file).replace_extension());
    if (entry.path().extension() == ".csv" || is_only_gzipped) files.push_back(file);
  }
  if (files.empty()) throw InputError(path, "the folder has no CSV files");
  std::sort(files.begin(), files.end());
  return files;
}

}  // namespace

std::size_t column_count() {
  std::size_t count = 0;
  each_column([&](const char*, auto) { ++count; });
  return count;
}

std::string header_line() {
  Names names;
  each_column([&](const char* name, auto) { names.emplace_back(name); });
  return csv_line(names);
}

std::string format_row(const Row& row) {
  Names cells;
  each_column([&](const char*, auto member) {
    const auto& value = row.*member;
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
  Rows rows;
  RowReader(source).read_all([&](const Row& row) { rows.push_back(row); });
  return rows;
}

void visit_result_files(const Names& paths, const RowVisitor& visit) {
  bool has_rows = false;
  for (const std::string& path : paths) {
    for (const std::string& file : result_files_in(path)) {
      ByteSource source(file);
      RowReader(source).read_all([&](const Row& row) {
        has_rows = true;
        visit(row);
      });
    }
  }
  if (!has_rows) throw InputError(join(paths), "no rows of results");
}

Rows read_result_files(const Names& paths) {
  Rows rows;
  visit_result_files(paths, [&](const Row& row) { rows.push_back(row); });
  complete_old_platforms(rows);
  return rows;
}

}  // namespace ella::detail
