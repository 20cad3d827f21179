// One repetition of one case, and the CSV that holds it.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "ella/inputs/base/text/byte_source.hpp"
#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {

inline constexpr std::uint64_t result_schema = 1;

bool is_gpu_backend(const std::string& backend);

struct Row {
  std::uint64_t schema = result_schema;
  std::string suite, problem, algorithm, schedule, kernel, backend;
  std::uint64_t threads = 0;
  std::string graph, family;
  std::uint64_t nodes = 0, edges = 0, max_degree = 0;
  std::string graph_hash, ids, start;
  std::uint64_t seed = 0, repetition = 0;
  double seconds = 0, prepare_seconds = 0;
  std::uint64_t moves = 0, rounds = 0, solution_size = 0;
  std::string status, host, device, compiler, kokkos, commit, timestamp;
  std::string services;
  std::uint64_t delay = 0, steps = 0;
  /// 0 where the algorithm has none.
  double move_bound = 0;
  double calibration_seconds = 0;
  /// The code that ran.
  std::string engine;
  std::string order = "priority";
  /// `exact`, or `lower-bound` where a kernel may count several of the rules' moves as one.
  std::string moves_are = "exact";
  /// Those that the user set.
  std::string parameters;
  /// What `solution_size` counts, and whether `larger`, `smaller` or `neither` is better.
  std::string size_unit, better;
  /// What `start` says for this algorithm's clean start.
  std::string clean_start = "empty";
  std::string shape = "native";
  std::uint64_t launches = 0, fences = 0;
  /// For a churn: the values that its batches changed; and the same method on the last graph, from the clean start.
  std::uint64_t changed_nodes = 0;
  double fresh_seconds = 0;
  std::uint64_t fresh_size = 0, fresh_changed_nodes = 0;
  /// A run in one process, with its own kernels, has the partition `none`.
  std::uint64_t ranks = 1;
  std::string partition = "none";
  std::uint64_t messages = 0, bytes = 0;
  /// `yes` or `no`; and for a simulated cluster its links, in seconds and in bytes a second.
  std::string simulated = "no";
  double latency = 0, bandwidth = 0;
  /// Each of these four is 0 or empty where it is not known.
  std::uint64_t workers = 0;
  double stream_seconds = 0;
  std::string binding, flags;
  /// When the commit was made, and how many commits its history has. The number orders commits of the same second.
  std::string commit_time;
  std::uint64_t commit_number = 0;
  /// For a reading taken in turns: the other binary's commit, and the time that it took just then.
  std::string baseline_commit, baseline_commit_time;
  double baseline_seconds = 0;
  /// Rounds as the literature counts them; 0 where they are not known.
  std::uint64_t daemon_rounds = 0;
  /// As in `BulkSettings`; other schedules have the defaults.
  std::uint64_t superstep = 0, check_every = 1;
  /// The edges between ranks, and the longest that one rank waited for others.
  std::uint64_t edge_cut = 0;
  double wait_seconds = 0;
  /// The GPU of each rank, in their order.
  std::string gpus;

  /// No columns: `with_platform_names` sets them.
  std::string platform_name, name_without_threads;

  bool is_on_ranks() const { return partition != "none"; }
  bool is_simulated() const { return simulated == "yes"; }
  /// As a suite would give them. Empty unless they are simulated.
  std::string links() const;

  /// Those of `superstep` and `check_every` that are not the defaults, in words.
  std::string bulk_settings() const;
  /// The algorithm, schedule and kernel.
  std::string method() const;
  /// The services and parameters, which with the graph make the input.
  std::string setting() const { return services + (services.empty() || parameters.empty() ? "" : " ") + parameters; }
  /// What was run, wherever it ran.
  std::string case_name() const;
  /// The back end, threads and machine.
  std::string machine() const;
  /// Those, and the compiler, Kokkos and flags. Rows of two platforms are never pooled.
  std::string platform() const;
  /// How much care the code had: `direct`, `tracked`, or `tuned` by hand. Only like compares with like.
  std::string engineering() const { return starts_with(engine, "tracked-") ? "tracked" : kernel; }
  /// Whether it ran in the GPU's shape, as all on a GPU does.
  bool is_wide() const { return shape == "wide" || is_gpu_backend(backend); }
  bool is_seeded_daemon() const { return schedule == "central" || schedule == "distributed"; }
  /// Whether every run of this case makes the same moves.
  bool is_deterministic() const {
    return schedule == "lockstep" || schedule == "stale" || schedule == "sequential" || is_seeded_daemon();
  }
};

using Rows = std::vector<Row>;

/// What every run of a deterministic case agrees in, on any platform.
inline constexpr std::array<std::pair<const char*, std::uint64_t Row::*>, 3> exact_counts = {
    {{"moves", &Row::moves}, {"rounds", &Row::rounds}, {"size", &Row::solution_size}}};
using ExactCounts = std::array<std::uint64_t, exact_counts.size()>;
ExactCounts exact_counts_of(const Row& row);

std::size_t column_count();
std::string header_line();
std::string format_row(const Row& row);

/// Goes by column name, and passes over columns that it does not know.
Rows read_rows(ByteSource& source);
/// A folder stands for the CSV files in it, gzipped or not.
Rows read_result_files(const Names& paths);

/// An InputError from it is passed on with the row's file and line.
using RowVisitor = std::function<void(const Row&)>;
/// For more rows than memory holds. Old rows come without `complete_old_platforms`.
void visit_result_files(const Names& paths, const RowVisitor& visit);

/// Gives every row this host, unless the name is empty. Rows from like nodes of a cluster then have one platform.
Rows on_host(Rows rows, const std::string& host);

/// Groups in order of first appearance.
std::vector<Rows> group_rows(const Rows& rows, const std::function<std::string(const Row&)>& key);
/// One group for each case on each platform.
std::vector<Rows> group_by_case(const Rows& rows);
/// By a text of each group's first row, with numbers in it sorted as numbers.
void sort_groups(std::vector<Rows>& groups, const std::function<std::string(const Row&)>& key);
Rows select_rows(const Rows& rows, const std::function<bool(const Row&)>& keep);
std::vector<double> values_of(const Rows& rows, const std::function<double(const Row&)>& value);
/// "ok", or the first status that is not.
std::string worst_status(const Rows& rows);

}  // namespace ella::detail
