// ella follow.
#include <fmt/format.h>

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "ella/algorithms/engine/backend/runtime.hpp"
#include "ella/harness/commands/setup.hpp"
#include "ella/harness/measure/dynamic_solution.hpp"
#include "ella/harness/measure/stopwatch.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/memory.hpp"
#include "ella/inputs/base/signals.hpp"
#include "ella/inputs/base/text/output_file.hpp"
#include "ella/inputs/formats/changes/change_feed.hpp"
#include "ella/inputs/formats/writers.hpp"
#include "ella/inputs/states/solution_file.hpp"
#include "ella/results/table.hpp"

namespace ella::detail {
namespace {

bool starts_empty(const FollowArguments& arguments) {
  std::error_code ignored;
  return keyword(arguments.graph) == "empty" && !std::filesystem::exists(arguments.graph, ignored);
}

bool has_graph_file(const FollowArguments& arguments) { return !starts_empty(arguments) && !arguments.source().family; }

// If the graph is no file, the flags for reading one can only mean the changes.
ReadOptions parse_table_options(const FollowArguments& arguments) {
  GraphArguments table;
  if (!has_graph_file(arguments)) table = static_cast<const GraphArguments&>(arguments);
  table.format.clear();
  table.two_mode = arguments.two_mode;
  for (const auto& [given, setting] : {std::pair{&arguments.change_columns, &table.columns},
                                       {&arguments.change_header, &table.header},
                                       {&arguments.change_comments, &table.comments},
                                       {&arguments.change_member, &table.member}}) {
    if (!given->empty()) *setting = *given;
  }
  try {
    return table.read_options();
  } catch (const InputError& error) {
    throw InputError(with_flags_of_changes((starts_with(error.what(), "--") ? "" : "--") + std::string(error.what())));
  }
}

FeedOptions parse_feed_options(const FollowArguments& arguments) {
  FeedOptions options{{parse_table_options(arguments), arguments.operation_column, arguments.time_column}};
  ChangeOptions& reading = options.reading;
  if (!arguments.window.empty()) reading.window = parse_duration("--window", arguments.window);
  if (!arguments.time_unit.empty() && !(reading.time_unit = time_unit_named(keyword(arguments.time_unit))))
    throw InputError("--time-unit takes ns, us, ms, s, min, h, d or w, not " + quote(arguments.time_unit));
  if (!arguments.decimal_mark.empty())
    reading.decimal_mark = choose("decimal mark", arguments.decimal_mark, {"point", "comma"}) == 0 ? '.' : ',';
  options.batch = parse_in_range("--batch", arguments.batch, 1, UINT32_MAX);
  options.has_two_mode_graph = arguments.two_mode && has_graph_file(arguments);
  options.should_stop = [] { return ending_signal() != 0; };
  options.tell = [](const std::string& line) { fmt::print(stderr, "{}\n", line); };
  return options;
}

// Before a stream that may run for days, and not after it.
void require_writable(const std::string& flag, const std::string& path) {
  if (path == "-") throw InputError(flag + " needs a file, since standard output gets the values that change");
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) throw InputError(path, "is a folder, not a file");
  if (!path.empty() && !std::filesystem::exists(std::filesystem::symlink_status(path, ignored))) OutputFile{path};
}

class Following {
 public:
  // The workload goes at the end of this, and with it the last other copy of the graph.
  Following(const FollowArguments& arguments, const Setup& setup, Workload workload)
      : arguments_(arguments),
        setup_(setup),
        labels_(workload.labels()),
        solution_(setup.method, workload.prepare(setup).instance, workload.start(setup).values, false,
                  {setup.seed, setup.delay, shape_of(setup)}) {
    for (const Fault& fault : workload.start(setup).faults) solution_.set(fault.node, fault.value);
  }

  /// Batch 0. With a start file it prints what differs from that, and otherwise every node.
  bool begin() {
    text_ = "batch,node,value\n";
    if (!repair()) return false;
    if (setup_.start.kind == StartSpec::Kind::file) return print_changed(), true;
    for (Node i = 0; i < labels_.size(); ++i) print(i);
    flush();
    return true;
  }

  /// False at the end. Throws InputError, and leaves all as it was, if the batch is malformed or has too many nodes.
  bool read(ChangeFeed& feed, EdgeChanges& batch) {
    try {
      if (!feed.next(labels_, batch)) return false;
      add_new_nodes(feed);
      return true;
    } catch (const InputError&) {
      labels_.shorten(solution_.graph().nodes());
      throw;
    }
  }

  /// False if the batch ended in no verified solution.
  bool take(const EdgeChanges& batch) {
    ++batches_;
    const Stopwatch watch;
    counts_ += solution_.change_edges(batch.data(), batch.size(), true);
    const bool is_repaired = repair();
    seconds_ += watch.seconds();
    if (!is_repaired || (arguments_.verifies_each && !verify(solution_.snapshot()))) return false;
    changed_values_ += solution_.changed().size();
    print_changed();
    return true;
  }

  /// Verifies the solution, and saves it. False if it is wrong.
  bool end() {
    const Instance last = solution_.instance();
    if (!verify(last)) return false;
    const ProblemDefinition& problem = setup_.problem();
    if (!arguments_.output.empty()) write_solution(arguments_.output, labels_, solution_.values(), problem.kind);
    if (const std::string& path = arguments_.graph_output; !path.empty())
      write_graph({last.graph(), labels_, "", "file", {}}, *format_of_path(path), path);
    fmt::print(stderr, "{} in {}: {} inserted, {} erased, {} changed\n", counted(batches_, "batch", "batches"),
               format_seconds(seconds_), counted(counts_.inserted, "edge"), counts_.erased,
               counted(changed_values_, "value"));
    if (counts_.present + counts_.absent + counts_.loops > 0) {
      fmt::print(stderr, "without effect: {} of an edge that was there, {} of one that was not, {}\n",
                 counted(counts_.present, "insertion"), counted(counts_.absent, "erasure"),
                 counted(counts_.loops, "loop"));
    }
    fmt::print(stderr, "{} on {} and {}: ok and verified, {}\n", setup_.method.algorithm->name,
               counted(last.graph().nodes(), "node"), counted(last.graph().edges(), "edge"),
               describe_size(problem, solution_size(problem, last.network(), solution_.values().data())));
    return true;
  }

  std::string size() const {
    return fmt::format("{} and {}", counted(labels_.size(), "node"), counted(solution_.graph().edges(), "edge"));
  }
  /// Why standard output takes no more, if it does not.
  const std::string& output_fault() const { return output_fault_; }

 private:
  void add_new_nodes(const ChangeFeed& feed) {
    if (labels_.size() == solution_.graph().nodes()) return;
    const Stopwatch watch;
    try {
      solution_.add_nodes(labels_.size() - solution_.graph().nodes());
    } catch (const InputError& error) {
      feed.fail(error.what());
    }
    seconds_ += watch.seconds();
  }

  bool repair() {
    const Status status = solution_.repair(setup_.time_limit, setup_.move_budget).status;
    if (status == Status::ok) return true;
    fmt::print(stderr, "batch {} ended as {}\n", batches_, name_of(status));
    blame_lost_neighbours(solution_.snapshot().graph());
    return false;
  }

  bool verify(const Instance& instance) const {
    const Finding violation = find_violation(setup_.problem(), instance.network(), solution_.values().data());
    if (violation) {
      fmt::print(stderr, "invalid after batch {}: {}\n", batches_,
                 violation->describe(instance.graph().nodes(), [&](Node i) { return labels_[i]; }));
      blame_lost_neighbours(instance.graph());
    }
    return !violation;
  }

  void blame_lost_neighbours(const HostGraph& graph) const {
    if (counts_.erased == 0 || !setup_.method.algorithm->is_rule_set() || setup_.problem().kind != ValueKind::node)
      return;
    for (Node i = 0; i < graph.nodes(); ++i) {
      const Value target = solution_.values()[i];
      if (target >= graph.nodes() || target == i || graph.neighbours(i).contains(target)) continue;
      fmt::print(stderr,
                 "node {} points at {}, which is not its neighbour: rules whose states point at neighbours need "
                 "without_neighbour(state, lost)\n",
                 printable(labels_[i]), printable(labels_[target]));
      return;
    }
  }

  void print(Node i) {
    constexpr std::size_t most_held = 1 << 16;
    fmt::format_to(std::back_inserter(text_), "{},{},{}\n", batches_, csv_cell(labels_[i]),
                   value_cell(solution_.values()[i], labels_, setup_.problem().kind));
    if (text_.size() > most_held) flush();
  }

  void print_changed() {
    for (const Node i : solution_.changed()) print(i);
    flush();
  }

  void flush() {
    const bool is_wanted = !text_.empty() && output_fault_.empty();
    if (is_wanted && (std::fwrite(text_.data(), 1, text_.size(), stdout) != text_.size() || std::fflush(stdout) != 0))
      output_fault_ = std::string("cannot write: ") + std::strerror(errno);
    text_.clear();
  }

  const FollowArguments& arguments_;
  const Setup& setup_;
  Labels labels_;
  DynamicSolution solution_;
  std::string text_;
  std::string output_fault_;
  std::uint64_t batches_ = 0;
  std::uint64_t changed_values_ = 0;
  EdgeCounts counts_;
  double seconds_ = 0;
};

void require_usable(const FollowArguments& arguments, const Setup& setup) {
  if (setup.method.is_on_ranks()) throw InputError("follow runs in one process, and not across ranks");
  if (arguments.graph == "-" && arguments.changes == "-")
    throw InputError("the graph and the changes cannot both come from standard input");
  if (setup.start.kind == StartSpec::Kind::churn)
    throw InputError("follow takes its changes from --changes, not from a churn");
  require_writable("-o", arguments.output);
  require_writable("--graph-output", arguments.graph_output);
  if (arguments.graph_output.empty()) return;
  if (const auto format = format_of_path(arguments.graph_output);
      format != Format::edgelist && format != Format::binary)
    throw InputError(arguments.graph_output, "the labels need an edge list or the binary format: .txt, .csv or .ella");
}

// False if a batch ended in no verified solution.
bool take_all(Following& following, ChangeFeed& feed, std::exception_ptr& bad_line) {
  for (EdgeChanges batch; following.output_fault().empty();) {
    try {
      if (!following.read(feed, batch)) break;
    } catch (const InputError&) {
      bad_line = std::current_exception();
      break;
    }
    if (!following.take(batch)) return false;
  }
  return true;
}

}  // namespace

int follow_command(const FollowArguments& arguments, const Registry& registry) {
  const Setup setup = parse_setup(arguments, registry);
  require_usable(arguments, setup);
  ChangeFeed feed(arguments.changes, parse_feed_options(arguments));
  const BackendScope backend(arguments.parsed_threads());
  Following following(arguments, setup,
                      Workload(starts_empty(arguments) ? LabelledGraph() : arguments.load(), arguments.graph));
  // Ctrl-C ends the input and a closed pipe fails a write, so that the last solution is still saved.
  const GentleEnding ending(GentleEnding::Repeat::ends_at_once);
  if (!following.begin()) return exit_finding;

  std::exception_ptr bad_line;
  try {
    if (!take_all(following, feed, bad_line)) return exit_finding;
  } catch (const std::bad_alloc&) {
    feed.fail("at " + following.size() + ", " + out_of_memory());
  }
  if (!following.end()) return exit_finding;
  if (bad_line) std::rethrow_exception(bad_line);
  if (!following.output_fault().empty()) throw InputError("standard output", following.output_fault());
  return ending_signal() != 0 ? 128 + ending_signal() : exit_ok;
}

}  // namespace ella::detail
