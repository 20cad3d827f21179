#include "ella/harness/commands/command_line.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <functional>
#include <map>

#include "ella/algorithms/engine/backend/kokkos_flags.hpp"
#include "ella/algorithms/engine/backend/runtime.hpp"
#include "ella/harness/commands/command_line_flags.hpp"
#include "ella/harness/commands/commands.hpp"
#include "ella/harness/commands/launch.hpp"
#include "ella/harness/gate/turns.hpp"
#include "ella/harness/measure/platform.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/memory.hpp"
#include "ella/inputs/base/signals.hpp"

namespace ella {
namespace detail {
namespace {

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
    declare_run_flags(add("run", "Run a suite, and write one CSV row for each repetition",
                          [this] { return run_command(run_, registry_, invocation_.communicator); }),
                      run_);
    declare_solve_flags(add("solve", "Solve one graph, and write a verified CSV node,value",
                            [this] { return solve_command(solve_, registry_, invocation_); }),
                        solve_);
    declare_follow_flags(add("follow", "Keep a solution while edges come and go, and write CSV batch,node,value",
                             [this] { return follow_command(follow_, registry_); }),
                         follow_);
    declare_verify_flags(add("verify", "Check a solution, and name a node that breaks it",
                             [this] { return verify_command(verify_, registry_); }),
                         verify_, registry_);
    declare_info_flags(add("info", "Describe a graph in YAML", [this] { return info_command(info_); }), info_);
    declare_generate_flags(
        add("generate", "Write a family, or convert a file", [this] { return generate_command(generate_); }),
        generate_);
    declare_compare_flags(
        add("compare", "Find regressions, or set back ends side by side", [this] { return compare_command(compare_); }),
        compare_);
    declare_history_flags(
        add("history", "Find where cases changed over commits", [this] { return history_command(history_); }),
        history_);
    declare_bisect_flags(add("bisect", "Name the commit that made cases slower, building in a scratch clone",
                             [this] { return bisect_command(bisect_, registry_); }),
                         bisect_);
    declare_report_flags(
        add("report", "Turn results into a page of plots and tables", [this] { return report_command(report_); }),
        report_);
    declare_check_flags(
        add("check", "Check an algorithm's rules on small graphs, from all the states that they declare",
            [this] { return check_command(check_, registry_); }),
        check_);
    add("list", "List algorithms, problems, families, suites and back ends",
        [this] { return list_command(registry_); });
    add("backend", "Print the back end, device and threads that this binary would use", backend_command);
    CLI::App& turns = add("turns", "Take readings on request; compare --interleave calls this", [this] {
      serve_turns(turns_suite_, registry_);
      return exit_ok;
    });
    declare_turns_flags(turns, turns_suite_);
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
