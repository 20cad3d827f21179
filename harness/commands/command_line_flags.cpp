#include "ella/harness/commands/command_line_flags.hpp"

#include <fmt/format.h>

#include "ella/results/history/findings.hpp"

namespace ella::detail {
namespace {

constexpr const char* graph_help = "A file, - for standard input, or a family such as gnm:nodes=10000,edges=20000";
constexpr const char* services_help = "CSV node,services,demands; or generated, as count=8,density=0.5";
constexpr const char* host_help = "Take all rows to be from this host, as for like nodes of a cluster";

CLI::Option* option(CLI::App& command, const std::string& name, std::string& value, const std::string& type,
                    const std::string& help) {
  return command.add_option(name, value, value.empty() || value == "-" ? help : help + " (" + value + ")")
      ->type_name(type);
}

void add_parameter_option(CLI::App& command, Names& parameters) {
  command.add_option("--param,--parameters", parameters, "Sets a parameter that ella list shows; may be repeated")
      ->type_name("NAME=VALUE")
      ->allow_extra_args(false);
}

std::string problem_names(const Registry& registry) {
  Names names;
  for (const ProblemDefinition& problem : registry.problems()) {
    names.push_back(problem.name);
    if (!problem.plain_name.empty()) names.push_back(problem.plain_name);
  }
  return join(names);
}

void add_graph_options(CLI::App& command, GraphArguments& arguments) {
  option(command, "--format", arguments.format, "F", "The graph file's format: " + join(format_names()));
  option(command, "--header", arguments.header, "yes|no", "Whether an edge list's first row names its columns");
  option(command, "--columns", arguments.columns, "A,B", "An edge list's two ends, by name or by number from 1");
  command.add_flag("--two-mode", arguments.two_mode, "The two ends are different nodes, even with the same label");
  option(command, "--comments", arguments.comments, "MARKS|none", "The characters that start a comment (#%)");
  option(command, "--member", arguments.member, "NAME", "The file to read from a tar or zip archive");
  option(command, "--seed", arguments.seed, "N", "Seeds all that is random");
  option(command, "--threads", arguments.threads, "N", "Host threads (all)");
}

void add_placement_options(CLI::App& command, PlacementArguments& arguments, const std::string& more) {
  option(command, "--ranks", arguments.ranks, "N" + more, "Run across so many MPI ranks");
  option(command, "--partition", arguments.partition, "P" + more,
         "How ranks share the nodes: block, random or metis (block)");
  option(command, "--latency", arguments.latency, "T" + more, "Simulate a cluster with this latency, as 25us");
  option(command, "--bandwidth", arguments.bandwidth, "B" + more, "And with this bandwidth, as 10Gbps");
  option(command, "--superstep", arguments.superstep, "N" + more,
         "Under bulk, a rank's visits to nodes between two exchanges; 0 is until it is silent (0)");
  option(command, "--check-every", arguments.check_every, "N" + more,
         "Under bulk, the exchanges from one test for the end to the next (1)");
}

void add_method_options(CLI::App& command, SolveArguments& arguments) {
  option(command, "--algorithm", arguments.algorithm, "A", "One that ella list shows")->required();
  option(command, "--schedule", arguments.schedule, "S",
         "async, lockstep, exclusive, central, distributed, stale or bulk (the algorithm's own)");
  option(command, "--kernel", arguments.kernel, "K", "direct, tracked or tuned (tuned)");
  option(command, "--order", arguments.order, "O",
         "How an async direct or tracked sweep goes: priority, reverse or shuffled");
  option(command, "--shape", arguments.shape, "S", "native, or wide for the GPU's launch shape on any back end");
  option(command, "--services", arguments.services, "FILE", services_help);
  option(command, "--delay", arguments.delay, "STEPS", "Under stale, the most that a read may lag (4)");
  option(command, "--time-limit", arguments.time_limit, "SECONDS", "End as timeout after this (60)");
  option(command, "--move-budget", arguments.move_budget, "MOVES",
         "End as diverged, or finish in lockstep, after this");
  command.add_flag("--force", arguments.force, "Allow a schedule that the algorithm is not correct under");
  add_parameter_option(command, arguments.parameters);
}

}  // namespace

void declare_run_flags(CLI::App& command, RunArguments& arguments) {
  option(command, "SUITE", arguments.suite, "", "A YAML file, or the name of a bundled suite")->required();
  option(command, "-o,--output", arguments.output, "FILE", "The CSV file (standard output)");
  option(command, "--filter", arguments.filter, "REGEX", "Only the cases whose names match");
  option(command, "--shard", arguments.shard, "I/N",
         "Only part I of N, from 1; one problem on one graph is never split");
  option(command, "--repetitions", arguments.repetitions, "N", "Instead of the suite's number");
  option(command, "--threads", arguments.threads, "N,...", "Instead of the suite's list of thread counts");
  option(command, "--shape", arguments.shape, "S,...", "Instead of the suite's launch shapes: native or wide");
  option(command, "--backends", arguments.backends, "all|B,...", "Run on these built back ends, into one CSV");
  add_placement_options(command, arguments.placement, ",...");
  command.add_option("--launch", arguments.launch)->group("");
  command.add_flag("--dry-run", arguments.dry_run, "Check the suite and list its cases");
  command.add_flag("--resume", arguments.resume, "Run only what the CSV file lacks")
      ->excludes(command.add_flag("--overwrite", arguments.overwrite, "Replace the CSV file"));
  command.add_flag("--quiet", arguments.quiet, "Print no summary table, and only a few lines of progress");
  command.footer("Google Benchmark's --benchmark_* flags work too, such as --benchmark_out=FILE.json, or say why not.");
}

void declare_solve_flags(CLI::App& command, SolveArguments& arguments) {
  option(command, "GRAPH", arguments.graph, "", graph_help)->required();
  add_method_options(command, arguments);
  option(command, "--start", arguments.start, "S",
         "clean, empty, full, random, corrupt:K, repair:K, churn:K or a solution file (clean)");
  option(command, "--ids", arguments.ids, "I", "natural, random or degree");
  option(command, "-o,--output", arguments.output, "FILE",
         "The solution file: CSV, or PACE's .vc or .sol (standard output)");
  add_placement_options(command, arguments.placement, "");
  add_graph_options(command, arguments);
}

void declare_follow_flags(CLI::App& command, FollowArguments& arguments) {
  arguments.output.clear();
  option(command, "GRAPH", arguments.graph, "", std::string(graph_help) + "; or empty")->required();
  option(command, "--changes", arguments.changes, "FILE",
         "An edge list, perhaps with operations such as + and -, and with times; - for standard input")
      ->required();
  option(command, "--batch", arguments.batch, "N", "Repair after this many rows");
  option(command, "--window", arguments.window, "TIME",
         "How long an edge lives after its last row, as 3600 or 90d (for ever)");
  option(command, "--op-column", arguments.operation_column, "C|none",
         "The changes' operations, by name or by number from 1");
  option(command, "--time-column", arguments.time_column, "C|none", "Their times, likewise");
  option(command, "--change-columns", arguments.change_columns, "A,B", "Their two ends, likewise");
  option(command, "--time-unit", arguments.time_unit, "U",
         "The unit of times that are numbers: ns, us, ms, s, min, h, d or w");
  option(command, "--decimal-mark", arguments.decimal_mark, "point|comma", "In the times; the other parts thousands");
  option(command, "--change-header", arguments.change_header, "yes|no", "As --header, for the changes");
  option(command, "--change-comments", arguments.change_comments, "MARKS|none", "As --comments, for the changes");
  option(command, "--change-member", arguments.change_member, "NAME", "As --member, for the changes");
  option(command, "--start", arguments.start, "S", "A solution file, clean, empty, full or random (clean)");
  option(command, "-o,--output", arguments.output, "FILE", "The last solution: CSV, or PACE's .vc or .sol");
  option(command, "--graph-output", arguments.graph_output, "FILE", "The last graph: .txt, .csv or .ella");
  command.add_flag("--verify", arguments.verifies_each, "Verify every batch, and not only the last");
  add_method_options(command, arguments);
  add_graph_options(command, arguments);
}

void declare_verify_flags(CLI::App& command, VerifyArguments& arguments, const Registry& registry) {
  option(command, "GRAPH", arguments.graph, "", graph_help)->required();
  option(command, "SOLUTION", arguments.solution, "", "CSV node,value; one column of values; or PACE's .vc or .sol")
      ->required();
  option(command, "--problem", arguments.problem, "P", problem_names(registry))->required();
  option(command, "--services", arguments.services, "FILE", services_help);
  option(command, "--ids", arguments.ids, "I",
         "As solve had them, with its --seed (those that the file notes, or natural)");
  add_parameter_option(command, arguments.parameters);
  add_graph_options(command, arguments);
}

void declare_info_flags(CLI::App& command, GraphArguments& arguments) {
  option(command, "GRAPH", arguments.graph, "", graph_help)->required();
  add_graph_options(command, arguments);
}

void declare_generate_flags(CLI::App& command, GenerateArguments& arguments) {
  option(command, "GRAPH", arguments.graph, "", graph_help)->required();
  option(command, "-o,--output", arguments.output, "FILE",
         "Its extension gives the format: .txt .csv .mtx .graph .col .gr .adj .ella, and .gz")
      ->required();
  option(command, "--output-format", arguments.output_format, "F", "Instead of the extension's format");
  option(command, "--ids", arguments.ids, "I",
         "Renumber the nodes: natural, random, or degree with the lowest degree last");
  add_graph_options(command, arguments);
}

void declare_compare_flags(CLI::App& command, CompareArguments& arguments) {
  command
      .add_option("FILES", arguments.files,
                  "OLD NEW: CSV files or folders of them; one file compares its own back ends and threads")
      ->type_name("");
  command.add_option("--old", arguments.old_files, "Several old CSV files")->type_name("FILE");
  command.add_option("--new", arguments.new_files, "Several new CSV files")->type_name("FILE");
  option(command, "--threshold", arguments.threshold, "PERCENT", "The smallest change of time that counts");
  option(command, "--format", arguments.format, "F", "table, markdown or csv");
  option(command, "-o,--output", arguments.output, "FILE", "Where to write (standard output)");
  command.add_flag("--counts-only", arguments.counts_only, "Gate on deterministic counts, and not on time");
  command.add_flag("--strict", arguments.strict,
                   "Also exit 1 if an old case is missing, or a case could not be judged");
  command.add_flag("--fail-on-missing", arguments.fail_on_missing, "Also exit 1 if an old case is missing");
  command.add_flag("--brief", arguments.brief, "Leave the cases that are the same or not gated out of the table");
  CLI::Option* turns = option(command, "--interleave", arguments.suite, "SUITE",
                              "OLD and NEW are ella binaries: run this suite on them in turns");
  option(command, "--rounds", arguments.rounds, "N", "With --interleave, the most pairs of readings for a case");
  option(command, "--filter", arguments.filter, "REGEX", "With --interleave, only the cases whose names match");
  option(command, "--budget", arguments.budget, "SECONDS", "With --interleave, when to give up on doubtful cases")
      ->needs(turns);
  option(command, "--rows", arguments.rows, "FILE", "With --interleave, write the new binary's readings as CSV")
      ->needs(turns);
  option(command, "--confirm", arguments.confirm, "SUITE",
         "Run slower cases again with this binary before failing on them")
      ->excludes(turns);
  option(command, "--host", arguments.host, "NAME", host_help)->excludes(turns);
}

void declare_history_flags(CLI::App& command, HistoryArguments& arguments) {
  arguments.threshold = fmt::format("{:g}%", 100 * default_history_threshold);
  command.add_option("FILES", arguments.files, "CSV files, or folders of them")->required()->type_name("");
  option(command, "--threshold", arguments.threshold, "PERCENT", "The smallest step or drift of time that counts");
  option(command, "--filter", arguments.filter, "REGEX", "Only the cases whose names match");
  option(command, "--format", arguments.format, "F", "table, markdown or csv");
  option(command, "-o,--output", arguments.output, "FILE", "Where to write (standard output)");
  option(command, "--host", arguments.host, "NAME", host_help);
}

void declare_bisect_flags(CLI::App& command, BisectArguments& arguments) {
  option(command, "GOOD", arguments.good, "", "A commit from before the slowdown")->required();
  option(command, "BAD", arguments.bad, "", "A later one that has it")->required();
  option(command, "SUITE", arguments.suite, "", "A YAML file, or the name of a bundled suite")->required();
  option(command, "--filter", arguments.filter, "REGEX", "Only the cases whose names match");
  option(command, "--threshold", arguments.threshold, "PERCENT", "The smallest slowdown that counts");
  option(command, "--rounds", arguments.rounds, "N", "The most pairs of readings for a case, in each comparison");
  option(command, "--budget", arguments.budget, "SECONDS", "When each comparison gives up on doubtful cases");
  option(command, "--repository", arguments.repository, "FOLDER", "The git repository");
  option(command, "--build", arguments.build, "COMMAND", "What builds a commit, at the top of the clone");
  option(command, "--binary", arguments.binary, "PATH", "What that makes");
}

void declare_report_flags(CLI::App& command, ReportArguments& arguments) {
  command.add_option("FILES", arguments.files, "CSV files, or folders of them")->required()->type_name("");
  option(command, "-o,--output", arguments.output, "FILE",
         "FILE.html; or FILE.svg or FILE.pdf, for figures named FILE-TITLE");
  option(command, "--figures", arguments.figures, "FOLDER", "Write each figure to a file here");
  option(command, "--figure-format", arguments.figure_format, "F", "svg or pdf");
  option(command, "--host", arguments.host, "NAME", host_help);
  option(command, "--reference", arguments.reference, "TEXT",
         "Give speed-ups over the first platform whose name has this text (the first in the files)");
  option(command, "--filter", arguments.filter, "REGEX", "Only the cases whose names match");
  command.add_flag("--all-figures", arguments.all_figures, "Draw every figure, and not a few for each section");
  command.add_flag("--ctest-measurements", arguments.ctest_measurements,
                   "Print each case's time as CTest's tags, for CDash");
  command.add_flag("--answer", arguments.answer, "Print the report's opening answer as text");
}

void declare_check_flags(CLI::App& command, CheckArguments& arguments) {
  option(command, "ALGORITHM", arguments.algorithm, "", "One that ella list shows")->required();
  option(command, "--daemon", arguments.daemon, "D", "central, distributed, synchronous or stale");
  CLI::Option* nodes = option(command, "--nodes", arguments.nodes, "N", "Every labelled graph of up to N nodes");
  CLI::Option* sample = option(command, "--sample", arguments.sample, "K", "Instead, K random graphs of N nodes");
  CLI::Option* graph =
      option(command, "--graph", arguments.graph, "GRAPH", "Instead, this graph")->excludes(nodes)->excludes(sample);
  option(command, "--services", arguments.services, "FILE", services_help)->needs(graph);
  option(command, "--dot", arguments.dot, "FILE", "Write the counterexample for Graphviz");
  option(command, "--lattices", arguments.lattices, "FILE", "Write the graph's induced lattices for Graphviz")
      ->needs(graph);
  option(command, "--time-limit", arguments.time_limit, "SECONDS", "Give up after this");
  command.add_flag("--worst{moves}", arguments.worst,
                   "Print a run with the most moves; or with =steps or =rounds, of those");
  command.add_flag("--all", arguments.all, "Go on after a failure, and count the failing graphs");
  add_parameter_option(command, arguments.parameters);
  add_graph_options(command, arguments);
}

void declare_turns_flags(CLI::App& command, std::string& suite) {
  option(command, "SUITE", suite, "", "A YAML file, or the name of a bundled suite")->required();
}

}  // namespace ella::detail
