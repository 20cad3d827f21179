// Each command's arguments, as typed, and the function that carries it out and returns the exit status.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "ella/harness/registry/registry.hpp"
#include "ella/inputs/base/exit_status.hpp"
#include "ella/inputs/formats/graph_source.hpp"
#include "ella/inputs/ranks/communicator.hpp"

namespace ella::detail {

/// For bad input that a child has reported already.
struct ReportedError : std::exception {};

/// An empty string stands for an option that was not given.
struct GraphArguments {
  std::string graph, format, header, columns, comments, member, seed = "1", threads;
  bool two_mode = false;

  std::uint64_t parsed_seed() const { return parse_count("--seed", seed); }
  std::optional<int> parsed_threads() const;
  ReadOptions read_options() const;
  GraphSource source(std::uint64_t ranks = 1) const;
  LabelledGraph load() const { return source().load(); }
};

/// For `run`, each may be a list.
struct PlacementArguments {
  std::string ranks, partition, latency, bandwidth, superstep, check_every;

  /// Those that were given, by their keys in a suite.
  std::map<std::string, std::string> given() const;
};

/// How the command was started.
struct Invocation {
  /// Its arguments, for starting it again on ranks.
  Names words;
  /// Null unless it is one of several ranks.
  Communicator* communicator = nullptr;
};

struct SolveArguments : GraphArguments {
  std::string algorithm, schedule, kernel, start, services, delay, time_limit, move_budget;
  std::string order = "priority", shape = "native", ids = "natural", output = "-";
  Names parameters;
  bool force = false;
  PlacementArguments placement;
};
struct FollowArguments : SolveArguments {
  std::string changes, window, graph_output, batch = "1";
  std::string operation_column, time_column, time_unit, decimal_mark;
  std::string change_columns, change_header, change_comments, change_member;
  bool verifies_each = false;
};
struct VerifyArguments : GraphArguments {
  std::string solution, problem, services, ids;
  Names parameters;
};
struct GenerateArguments : GraphArguments {
  std::string output, output_format, ids = "natural";
};
struct RunArguments {
  std::string suite, output = "-", filter, shard, threads, backends, repetitions, shape;
  Names benchmark_flags, kokkos_flags;
  PlacementArguments placement;
  /// For a child: only the cases with this `Placement::launch_key`.
  std::string launch;
  bool dry_run = false, resume = false, overwrite = false, quiet = false;
};
struct CompareArguments {
  Names files, old_files, new_files;
  std::string format = "table", threshold = "10%", output = "-", suite, filter, rounds = "80";
  std::string budget, rows, confirm, host;
  bool counts_only = false, strict = false, fail_on_missing = false, brief = false;
};
struct BisectArguments {
  std::string good, bad, suite, filter, budget, threshold = "10%", rounds = "80";
  std::string repository = ".", build = "./run build", binary = "build/openmp/ella";
};
struct HistoryArguments {
  Names files;
  std::string format = "table", output = "-", threshold, filter, host;
};
struct ReportArguments {
  Names files;
  std::string output, figures, host, reference, filter, figure_format = "svg";
  bool answer = false, all_figures = false, ctest_measurements = false;
};
struct CheckArguments : GraphArguments {
  std::string algorithm, daemon = "distributed", nodes = "4", sample = "0", services, dot, lattices, worst,
                         time_limit = "600";
  Names parameters;
  bool all = false;
};

int solve_command(const SolveArguments& arguments, const Registry& registry, const Invocation& invocation);
int follow_command(const FollowArguments& arguments, const Registry& registry);
int verify_command(const VerifyArguments& arguments, const Registry& registry);
int info_command(const GraphArguments& arguments);
int generate_command(const GenerateArguments& arguments);
int run_command(const RunArguments& arguments, const Registry& registry, Communicator* communicator);
int compare_command(const CompareArguments& arguments);
int bisect_command(const BisectArguments& arguments, const Registry& registry);
int history_command(const HistoryArguments& arguments);
int report_command(const ReportArguments& arguments);
int check_command(const CheckArguments& arguments, const Registry& registry);
int list_command(const Registry& registry);
int backend_command();

enum class TextFormat { table, markdown, csv };

TextFormat parse_text_format(const std::string& text);
double parse_threshold(const std::string& text);
double parse_seconds(const std::string& flag, const std::string& text);
std::uint64_t parse_in_range(const std::string& flag, const std::string& text, std::uint64_t low, std::uint64_t high);

}  // namespace ella::detail
