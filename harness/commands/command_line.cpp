#include "ella/harness/commands/command_line.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <functional>
#include <map>

#include "ella/algorithms/engine/backend/kokkos_flags.hpp"
#include "ella/algorithms/engine/backend/runtime.hpp"
#include "ella/harness/commands/commands.hpp"
#include "ella/harness/commands/launch.hpp"
#include "ella/harness/gate/turns.hpp"
#include "ella/harness/measure/platform.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/memory.hpp"
#include "ella/inputs/base/signals.hpp"
#include "ella/results/history/findings.hpp"

namespace ella {
namespace detail {
namespace {

constexpr const char* graph_help = "A file, - for standard input, or a family such as gnm:nodes=10000,edges=20000";
constexpr const char* services_help = "CSV node,services,demands; or generated, as count=8,density=0.5";
constexpr const char* host_help = "Take all rows to be from this host, as for like nodes of a cluster";

class CommandLine {
 public:
  CommandLine(const Registry& registry, Invocation invocation)
      : registry_(registry), invocation_(std::move(invocation)) {
    app_.set_version_flag("--version", fmt::format("ella {} ({}), {} back end, Kokkos {}", ella_version(),
                                                   ella_commit(), backend_name(), kokkos_version()));
    app_.footer(
        "Every command takes Kokkos's flags; see --kokkos-help.\nExit status: 0 for success, 1 for a finding, 2 for "
        "bad usage or input.");
    app_.require_subcommand(1);
    add_run();
    add_solve();
    add_follow();
    add_graph_tools();
    add_compare();
    add_history();
    add_bisect();
    add_report();
    add_check();
    add("list", "List algorithms, problems, families, suites and back ends",
        [this] { return list_command(registry_); });
    add("backend", "Print the back end, device and threads that this binary would use", backend_command);
    CLI::App& turns = add("turns", "Take readings on request; compare --interleave calls this", [this] {
      serve_turns(turns_suite_, registry_);
      return exit_ok;
    });
    option(turns, "SUITE", turns_suite_, "", "A YAML file, or the name of a bundled suite")->required();
  }

  int run() {
    std::optional<int> status;
    Communicator* communicator = invocation_.communicator;
    communicator != nullptr ? communicator->agree([&] { status = parse(invocation_.words); })
                            : void(status = parse(invocation_.words));
    if (status) return *status;
    const std::string name = app_.get_subcommands().front()->get_name();
    if (name == "solve" || (name == "run" && run_.shard.empty() && !run_.dry_run)) refuse_copies(communicator);
    if (communicator == nullptr || name == "run" || name == "solve") return actions_.at(name)();
    communicator->on_root([&] { status = actions_.at(name)(); });
    return static_cast<int>(communicator->sum_of(static_cast<std::uint64_t>(status.value_or(0))));
  }

 private:
  // Gives an exit status if that was all.
  std::optional<int> parse(Names words) {
    const bool speaks = invocation_.communicator == nullptr || invocation_.communicator->is_root();
    const KokkosFlags kokkos = apply_kokkos_flags(words);
    if (kokkos.wants_help || kokkos.wants_tool_help) return speaks ? print_help(kokkos) : exit_ok;
    if (words.empty()) {
      if (speaks) fmt::print(stderr, "{}", app_.help());
      return exit_bad_input;
    }
    if (!starts_with(words[0], "-")) words[0] = names_[choose("command", words[0], names_)];
    if (words[0] == "run") {
      const auto flags = std::stable_partition(
          words.begin(), words.end(), [](const std::string& word) { return !starts_with(word, "--benchmark_"); });
      run_.benchmark_flags.assign(flags, words.end());
      words.erase(flags, words.end());
    }
    try {
      app_.parse(Names(words.rbegin(), words.rend()));
    } catch (const CLI::ParseError& error) {
      if (error.get_exit_code() == 0) return speaks ? app_.exit(error) : exit_ok;
      throw InputError(std::string(error.what()) + "; see --help");
    }
    run_.kokkos_flags = kokkos.words;
    if (run_.threads.empty() && kokkos.threads) run_.threads = std::to_string(*kokkos.threads);
    require_device();
    return std::nullopt;
  }

  static int print_help(const KokkosFlags& kokkos) {
    if (kokkos.wants_help) {
      fmt::print("{}", kokkos_flags_help());
    } else if (const BackendScope backend; !print_tool_help()) {
      throw InputError("--kokkos-tools-help", "no tool is loaded that has help to print");
    }
    return exit_ok;
  }

  CLI::App& add(const std::string& name, const std::string& description, std::function<int()> action) {
    names_.push_back(name);
    actions_[name] = std::move(action);
    return *app_.add_subcommand(name, description);
  }

  static CLI::Option* option(CLI::App& command, const std::string& name, std::string& value, const std::string& type,
                             const std::string& help) {
    return command.add_option(name, value, value.empty() || value == "-" ? help : help + " (" + value + ")")
        ->type_name(type);
  }

  static void add_parameter_option(CLI::App& command, Names& parameters) {
    command.add_option("--param,--parameters", parameters, "Sets a parameter that ella list shows; may be repeated")
        ->type_name("NAME=VALUE")
        ->allow_extra_args(false);
  }

  std::string problem_names() const {
    Names names;
    for (const ProblemDefinition& problem : registry_.problems()) {
      names.push_back(problem.name);
      if (!problem.plain_name.empty()) names.push_back(problem.plain_name);
    }
    return join(names);
  }

  static void add_graph_options(CLI::App& command, GraphArguments& arguments) {
    option(command, "--format", arguments.format, "F", "The graph file's format: " + join(format_names()));
    option(command, "--header", arguments.header, "yes|no", "Whether an edge list's first row names its columns");
    option(command, "--columns", arguments.columns, "A,B", "An edge list's two ends, by name or by number from 1");
    command.add_flag("--two-mode", arguments.two_mode, "The two ends are different nodes, even with the same label");
    option(command, "--comments", arguments.comments, "MARKS|none", "The characters that start a comment (#%)");
    option(command, "--member", arguments.member, "NAME", "The file to read from a tar or zip archive");
    option(command, "--seed", arguments.seed, "N", "Seeds all that is random");
    option(command, "--threads", arguments.threads, "N", "Host threads (all)");
  }

  static void add_placement_options(CLI::App& command, PlacementArguments& arguments, const std::string& more) {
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

  void add_run() {
    CLI::App& command = add("run", "Run a suite, and write one CSV row for each repetition",
                            [this] { return run_command(run_, registry_, invocation_.communicator); });
    option(command, "SUITE", run_.suite, "", "A YAML file, or the name of a bundled suite")->required();
    option(command, "-o,--output", run_.output, "FILE", "The CSV file (standard output)");
    option(command, "--filter", run_.filter, "REGEX", "Only the cases whose names match");
    option(command, "--shard", run_.shard, "I/N", "Only part I of N, from 1; one problem on one graph is never split");
    option(command, "--repetitions", run_.repetitions, "N", "Instead of the suite's number");
    option(command, "--threads", run_.threads, "N,...", "Instead of the suite's list of thread counts");
    option(command, "--shape", run_.shape, "S,...", "Instead of the suite's launch shapes: native or wide");
    option(command, "--backends", run_.backends, "all|B,...", "Run on these built back ends, into one CSV");
    add_placement_options(command, run_.placement, ",...");
    command.add_option("--launch", run_.launch)->group("");
    command.add_flag("--dry-run", run_.dry_run, "Check the suite and list its cases");
    command.add_flag("--resume", run_.resume, "Run only what the CSV file lacks")
        ->excludes(command.add_flag("--overwrite", run_.overwrite, "Replace the CSV file"));
    command.add_flag("--quiet", run_.quiet, "Print no summary table, and only a few lines of progress");
    command.footer(
        "Google Benchmark's --benchmark_* flags work too, such as --benchmark_out=FILE.json, or say why not.");
  }

  static void add_method_options(CLI::App& command, SolveArguments& arguments) {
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

  void add_solve() {
    CLI::App& command = add("solve", "Solve one graph, and write a verified CSV node,value",
                            [this] { return solve_command(solve_, registry_, invocation_); });
    option(command, "GRAPH", solve_.graph, "", graph_help)->required();
    add_method_options(command, solve_);
    option(command, "--start", solve_.start, "S",
           "clean, empty, full, random, corrupt:K, repair:K, churn:K or a solution file (clean)");
    option(command, "--ids", solve_.ids, "I", "natural, random or degree");
    option(command, "-o,--output", solve_.output, "FILE",
           "The solution file: CSV, or PACE's .vc or .sol (standard output)");
    add_placement_options(command, solve_.placement, "");
    add_graph_options(command, solve_);
  }

  void add_follow() {
    CLI::App& command = add("follow", "Keep a solution while edges come and go, and write CSV batch,node,value",
                            [this] { return follow_command(follow_, registry_); });
    follow_.output.clear();
    option(command, "GRAPH", follow_.graph, "", std::string(graph_help) + "; or empty")->required();
    option(command, "--changes", follow_.changes, "FILE",
           "An edge list, perhaps with operations such as + and -, and with times; - for standard input")
        ->required();
    option(command, "--batch", follow_.batch, "N", "Repair after this many rows");
    option(command, "--window", follow_.window, "TIME",
           "How long an edge lives after its last row, as 3600 or 90d (for ever)");
    option(command, "--op-column", follow_.operation_column, "C|none",
           "The changes' operations, by name or by number from 1");
    option(command, "--time-column", follow_.time_column, "C|none", "Their times, likewise");
    option(command, "--change-columns", follow_.change_columns, "A,B", "Their two ends, likewise");
    option(command, "--time-unit", follow_.time_unit, "U",
           "The unit of times that are numbers: ns, us, ms, s, min, h, d or w");
    option(command, "--decimal-mark", follow_.decimal_mark, "point|comma", "In the times; the other parts thousands");
    option(command, "--change-header", follow_.change_header, "yes|no", "As --header, for the changes");
    option(command, "--change-comments", follow_.change_comments, "MARKS|none", "As --comments, for the changes");
    option(command, "--change-member", follow_.change_member, "NAME", "As --member, for the changes");
    option(command, "--start", follow_.start, "S", "A solution file, clean, empty, full or random (clean)");
    option(command, "-o,--output", follow_.output, "FILE", "The last solution: CSV, or PACE's .vc or .sol");
    option(command, "--graph-output", follow_.graph_output, "FILE", "The last graph: .txt, .csv or .ella");
    command.add_flag("--verify", follow_.verifies_each, "Verify every batch, and not only the last");
    add_method_options(command, follow_);
    add_graph_options(command, follow_);
  }

  void add_graph_tools() {
    CLI::App& verify = add("verify", "Check a solution, and name a node that breaks it",
                           [this] { return verify_command(verify_, registry_); });
    option(verify, "GRAPH", verify_.graph, "", graph_help)->required();
    option(verify, "SOLUTION", verify_.solution, "", "CSV node,value; one column of values; or PACE's .vc or .sol")
        ->required();
    option(verify, "--problem", verify_.problem, "P", problem_names())->required();
    option(verify, "--services", verify_.services, "FILE", services_help);
    option(verify, "--ids", verify_.ids, "I",
           "As solve had them, with its --seed (those that the file notes, or natural)");
    add_parameter_option(verify, verify_.parameters);
    add_graph_options(verify, verify_);

    CLI::App& info = add("info", "Describe a graph in YAML", [this] { return info_command(info_); });
    option(info, "GRAPH", info_.graph, "", graph_help)->required();
    add_graph_options(info, info_);

    CLI::App& generate =
        add("generate", "Write a family, or convert a file", [this] { return generate_command(generate_); });
    option(generate, "GRAPH", generate_.graph, "", graph_help)->required();
    option(generate, "-o,--output", generate_.output, "FILE",
           "Its extension gives the format: .txt .csv .mtx .graph .col .gr .adj .ella, and .gz")
        ->required();
    option(generate, "--output-format", generate_.output_format, "F", "Instead of the extension's format");
    option(generate, "--ids", generate_.ids, "I",
           "Renumber the nodes: natural, random, or degree with the lowest degree last");
    add_graph_options(generate, generate_);
  }

  void add_compare() {
    CLI::App& command =
        add("compare", "Find regressions, or set back ends side by side", [this] { return compare_command(compare_); });
    command
        .add_option("FILES", compare_.files,
                    "OLD NEW: CSV files or folders of them; one file compares its own back ends and threads")
        ->type_name("");
    command.add_option("--old", compare_.old_files, "Several old CSV files")->type_name("FILE");
    command.add_option("--new", compare_.new_files, "Several new CSV files")->type_name("FILE");
    option(command, "--threshold", compare_.threshold, "PERCENT", "The smallest change of time that counts");
    option(command, "--format", compare_.format, "F", "table, markdown or csv");
    option(command, "-o,--output", compare_.output, "FILE", "Where to write (standard output)");
    command.add_flag("--counts-only", compare_.counts_only, "Gate on deterministic counts, and not on time");
    command.add_flag("--strict", compare_.strict,
                     "Also exit 1 if an old case is missing, or a case could not be judged");
    command.add_flag("--fail-on-missing", compare_.fail_on_missing, "Also exit 1 if an old case is missing");
    command.add_flag("--brief", compare_.brief, "Leave the cases that are the same or not gated out of the table");
    CLI::Option* turns = option(command, "--interleave", compare_.suite, "SUITE",
                                "OLD and NEW are ella binaries: run this suite on them in turns");
    option(command, "--rounds", compare_.rounds, "N", "With --interleave, the most pairs of readings for a case");
    option(command, "--filter", compare_.filter, "REGEX", "With --interleave, only the cases whose names match");
    option(command, "--budget", compare_.budget, "SECONDS", "With --interleave, when to give up on doubtful cases")
        ->needs(turns);
    option(command, "--rows", compare_.rows, "FILE", "With --interleave, write the new binary's readings as CSV")
        ->needs(turns);
    option(command, "--confirm", compare_.confirm, "SUITE",
           "Run slower cases again with this binary before failing on them")
        ->excludes(turns);
    option(command, "--host", compare_.host, "NAME", host_help)->excludes(turns);
  }

  void add_history() {
    CLI::App& command =
        add("history", "Find where cases changed over commits", [this] { return history_command(history_); });
    history_.threshold = fmt::format("{:g}%", 100 * default_history_threshold);
    command.add_option("FILES", history_.files, "CSV files, or folders of them")->required()->type_name("");
    option(command, "--threshold", history_.threshold, "PERCENT", "The smallest step or drift of time that counts");
    option(command, "--filter", history_.filter, "REGEX", "Only the cases whose names match");
    option(command, "--format", history_.format, "F", "table, markdown or csv");
    option(command, "-o,--output", history_.output, "FILE", "Where to write (standard output)");
    option(command, "--host", history_.host, "NAME", host_help);
  }

  void add_bisect() {
    CLI::App& command = add("bisect", "Name the commit that made cases slower, building in a scratch clone",
                            [this] { return bisect_command(bisect_, registry_); });
    option(command, "GOOD", bisect_.good, "", "A commit from before the slowdown")->required();
    option(command, "BAD", bisect_.bad, "", "A later one that has it")->required();
    option(command, "SUITE", bisect_.suite, "", "A YAML file, or the name of a bundled suite")->required();
    option(command, "--filter", bisect_.filter, "REGEX", "Only the cases whose names match");
    option(command, "--threshold", bisect_.threshold, "PERCENT", "The smallest slowdown that counts");
    option(command, "--rounds", bisect_.rounds, "N", "The most pairs of readings for a case, in each comparison");
    option(command, "--budget", bisect_.budget, "SECONDS", "When each comparison gives up on doubtful cases");
    option(command, "--repository", bisect_.repository, "FOLDER", "The git repository");
    option(command, "--build", bisect_.build, "COMMAND", "What builds a commit, at the top of the clone");
    option(command, "--binary", bisect_.binary, "PATH", "What that makes");
  }

  void add_report() {
    CLI::App& command =
        add("report", "Turn results into a page of plots and tables", [this] { return report_command(report_); });
    command.add_option("FILES", report_.files, "CSV files, or folders of them")->required()->type_name("");
    option(command, "-o,--output", report_.output, "FILE",
           "FILE.html; or FILE.svg or FILE.pdf, for figures named FILE-TITLE");
    option(command, "--figures", report_.figures, "FOLDER", "Write each figure to a file here");
    option(command, "--figure-format", report_.figure_format, "F", "svg or pdf");
    option(command, "--host", report_.host, "NAME", host_help);
    option(command, "--reference", report_.reference, "TEXT",
           "Give speed-ups over the first platform whose name has this text (the first in the files)");
    option(command, "--filter", report_.filter, "REGEX", "Only the cases whose names match");
    command.add_flag("--all-figures", report_.all_figures, "Draw every figure, and not a few for each section");
    command.add_flag("--ctest-measurements", report_.ctest_measurements,
                     "Print each case's time as CTest's tags, for CDash");
    command.add_flag("--answer", report_.answer, "Print the report's opening answer as text");
  }

  void add_check() {
    CLI::App& command =
        add("check", "Check an algorithm's rules on small graphs, from all the states that they declare",
            [this] { return check_command(check_, registry_); });
    option(command, "ALGORITHM", check_.algorithm, "", "One that ella list shows")->required();
    option(command, "--daemon", check_.daemon, "D", "central, distributed, synchronous or stale");
    CLI::Option* nodes = option(command, "--nodes", check_.nodes, "N", "Every labelled graph of up to N nodes");
    CLI::Option* sample = option(command, "--sample", check_.sample, "K", "Instead, K random graphs of N nodes");
    CLI::Option* graph =
        option(command, "--graph", check_.graph, "GRAPH", "Instead, this graph")->excludes(nodes)->excludes(sample);
    option(command, "--services", check_.services, "FILE", services_help)->needs(graph);
    option(command, "--dot", check_.dot, "FILE", "Write the counterexample for Graphviz");
    option(command, "--lattices", check_.lattices, "FILE", "Write the graph's induced lattices for Graphviz")
        ->needs(graph);
    option(command, "--time-limit", check_.time_limit, "SECONDS", "Give up after this");
    command.add_flag("--worst{moves}", check_.worst,
                     "Print a run with the most moves; or with =steps or =rounds, of those");
    command.add_flag("--all", check_.all, "Go on after a failure, and count the failing graphs");
    add_parameter_option(command, check_.parameters);
    add_graph_options(command, check_);
  }

  const Registry& registry_;
  Invocation invocation_;
  CLI::App app_{"Benchmarks and checks self-stabilizing graph algorithms.", "ella"};
  Names names_;
  std::map<std::string, std::function<int()>> actions_;
  RunArguments run_;
  SolveArguments solve_;
  FollowArguments follow_;
  VerifyArguments verify_;
  GraphArguments info_;
  GenerateArguments generate_;
  CompareArguments compare_;
  HistoryArguments history_;
  BisectArguments bisect_;
  ReportArguments report_;
  CheckArguments check_;
  std::string turns_suite_;
};

int run_and_report(const Registry& registry, const Invocation& invocation) {
  try {
    const int status = CommandLine(registry, invocation).run();
    if (std::fflush(stdout) != 0) throw InputError("standard output", "cannot write");
    return status;
  } catch (const Interrupted& interrupted) {
    std::raise(interrupted.signal);
    return 128 + interrupted.signal;
  } catch (const ReportedError&) {
    return exit_bad_input;
  } catch (const AgreedError& error) {
    if (invocation.communicator == nullptr || invocation.communicator->is_root())
      std::fprintf(stderr, "ella: %s\n", error.what());
  } catch (const std::bad_alloc&) {
    std::fprintf(stderr, "ella: %s\n", out_of_memory().c_str());
  } catch (const std::exception& error) {
    std::fprintf(stderr, "ella: %s\n", error.what());
  }
  return exit_bad_input;
}

}  // namespace
}  // namespace detail

int run_command_line(int argc, const char* const* argv, const Registry& registry) {
  std::signal(SIGXFSZ, SIG_IGN);  // A file size limit then fails a write, as a full disk does.
  const detail::Names words(argv + 1, argv + argc);
  const std::unique_ptr<detail::Communicator> communicator = detail::join_ranks_if_launched();
  if (!communicator) return detail::run_and_report(registry, {words});
  const int status = detail::run_and_report(registry, {detail::unpack_arguments(words), communicator.get()});
  // A launcher kills the others as soon as one rank fails, so none leaves before the root has said why.
  communicator->barrier();
  return detail::hand_back_status(words, *communicator, status);
}

}  // namespace ella
