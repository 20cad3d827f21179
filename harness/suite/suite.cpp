#include "ella/harness/suite/suite.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "ella/harness/measure/platform.hpp"
#include "ella/harness/suite/suite_parameters.hpp"
#include "ella/harness/suite/suite_placement.hpp"

namespace ella::detail {
namespace {

Names with_file_keys(Names keys) {
  keys.insert(keys.end(),
              {"file", "format", "header", "columns", "two_mode", "comments", "member", "services", "parameters"});
  return keys;
}

class SuiteReader : SuiteValues {
 public:
  SuiteReader(const std::string& file, std::string folder, const Registry& registry, const Overrides& overrides)
      : SuiteValues(file),
        folder_(std::move(folder)),
        registry_(registry),
        parameters_(file),
        placement_(file, overrides) {}

  Suite read(const Yaml& root) {
    require_keys(root, "a suite", {"name",       "description", "repetitions", "seed",      "time_limit", "move_budget",
                                   "start",      "ids",         "services",    "delay",     "order",      "shape",
                                   "parameters", "threads",     "ranks",       "partition", "latency",    "bandwidth",
                                   "superstep",  "check_every", "graphs",      "runs"});
    for (const char* key : {"graphs", "runs"}) {
      if (!root->find(key)) fail(root, fmt::format("the suite has no '{}'", key));
    }
    suite_.name = std::filesystem::path(file_).stem().string();
    Choice defaults;
    for (const auto& entry : root->entries) {
      const Yaml& value = entry.value;
      if (entry.key == "name")
        suite_.name = text(value);
      else if (entry.key == "description")
        suite_.description = text(value);
      else if (entry.key == "repetitions")
        suite_.repetitions = count(single(value), "repetitions", 1, max_repetitions);
      else if (entry.key == "threads")
        read_threads(value);
      else if (entry.key != "graphs" && entry.key != "runs" && entry.key != "seed")
        defaults[entry.key] = value;
    }
    defaults = parameters_.spread(defaults);
    check_settings(defaults);
    most_ranks_ = placement_.most_ranks(root);
    const Yaml seeds = root->find("seed");
    for (const Yaml& graph : alternatives(root->find("graphs"))) {
      for (const Yaml& seed : seeds ? alternatives(seeds) : std::vector<Yaml>(1)) {
        add_graph(graph, root->find("runs"), defaults, seed ? count(seed, "seed", 0, UINT64_MAX) : 1);
      }
    }
    if (suite_.cases.empty() && !suite_.refusals.empty()) throw InputError(suite_.refusals[0]);
    if (suite_.refusals.empty()) parameters_.require_all_taken();
    std::stable_sort(suite_.cases.begin(), suite_.cases.end(), [&](const Case& a, const Case& b) {
      return graph_order_.at(a.graph.name) < graph_order_.at(b.graph.name);
    });
    return suite_;
  }

 private:
  void read_threads(const Yaml& list) {
    for (const Yaml& item : alternatives(list))
      suite_.threads.push_back(static_cast<int>(count(item, "threads", 1, max_threads)));
  }

  std::vector<ServicesSpec> read_services(const Yaml& node, std::uint64_t seed) const {
    if (node->kind != YamlNode::Kind::map)
      return {parsed(node, [&](const std::string& typed) { return ServicesSpec::parse(typed, seed, folder_); })};
    require_keys(node, "generated services", {"count", "density", "seed"});
    std::vector<ServicesSpec> specs;
    for (const Choice& choice : multiply(overlay({}, node)))
      specs.push_back(at(node, [&] { return ServicesSpec::generated(texts(choice), seed); }));
    return specs;
  }

  void apply(const std::string& key, const Yaml& value, Setup& setup) const {
    if (key == "start")
      setup.start = parsed(value, [&](const std::string& typed) { return StartSpec::parse(typed, folder_); });
    if (key == "order") setup.method.order = parsed(value, parse_order);
    if (key == "shape") setup.is_wide = parsed(value, parse_is_wide);
    if (key == "ids") setup.ids = parsed(value, parse_ids);
    if (key == "delay") setup.delay = static_cast<std::uint32_t>(count(value, "delay", 0, max_delay));
    if (key == "move_budget") setup.move_budget = count(value, "move_budget", 0, UINT64_MAX);
    if (key == "time_limit") setup.time_limit = parse_real(text(value)).value_or(0);
    if (setup.time_limit <= 0) fail(value, "time_limit must be a number of seconds above 0, not " + quote(value->text));
  }

  // A default is checked even if every run overrides it.
  void check_settings(const Choice& settings) const {
    for (const auto& [key, list] : settings) {
      for (const Yaml& value : alternatives(list)) {
        Setup unused{};
        placement_.read({{key, value}});
        key == "services" ? void(read_services(value, 1)) : apply(key, value, unused);
      }
    }
  }

  GraphSource read_graph_source(const Yaml& entry, Choice choice, std::uint64_t seed) const {
    if (entry->kind == YamlNode::Kind::scalar && entry->text.find('=') != std::string::npos) {
      const FamilyRequest request =
          parsed(entry, [&](const std::string& typed) { return FamilyRequest::parse(typed, seed, most_ranks_); });
      return {request.name(), request, "", {}};
    }
    if (entry->kind == YamlNode::Kind::scalar) choice["file"] = entry;
    if (choice.count("family") == choice.count("file")) fail(entry, "a graph needs either 'family' or 'file'");
    if (const Yaml family = choice["family"]) {
      choice.erase("family");
      for (const auto& [key, value] : choice) {
        if (key == "nodes" || key == "edges" || key == "seed") count(value, key.c_str(), 0, UINT64_MAX);
      }
      const FamilyRequest request = parsed(
          family, [&](const std::string& name) { return FamilyRequest(name, texts(choice), seed, most_ranks_); });
      return {request.name(), request, "", {}};
    }
    if (entry->kind == YamlNode::Kind::map) require_keys(entry, "a graph file", with_file_keys({}));
    GraphSource source{
        text(choice["file"]), std::nullopt, (std::filesystem::path(folder_) / text(choice["file"])).string(), {}};
    if (std::error_code ignored; !std::filesystem::exists(source.path, ignored))
      fail(choice["file"], "there is no graph file " + quote(source.path));
    if (choice["format"]) source.options.format = parsed(choice["format"], parse_format);
    if (choice["header"]) source.options.header = flag(choice["header"]);
    if (choice["two_mode"]) source.options.is_two_mode = flag(choice["two_mode"]);
    if (choice["comments"]) source.options.set_comment_marks(text(choice["comments"]));
    if (choice["member"]) source.options.member = text(choice["member"]);
    if (choice["columns"])
      parsed(choice["columns"], [&](const std::string& typed) { source.options.set_columns(typed); });
    // Each of these makes another graph of the same file.
    for (const char* key : {"member", "columns", "two_mode", "comments"}) {
      if (choice[key]) source.name += fmt::format(":{}={}", key, text(choice[key]));
    }
    return source;
  }

  // [from, to] is one choice of columns, though any other list multiplies the cases.
  Yaml as_one_pair(const Yaml& columns) const {
    const std::vector<Yaml>& items = columns->items;
    if (items.size() != 2 || text(items[0]).find(',') != std::string::npos) return columns;
    return std::make_shared<YamlNode>(
        YamlNode{YamlNode::Kind::scalar, columns->line, text(items[0]) + ',' + text(items[1]), {}, {}});
  }

  // For weak scaling: with `nodes` in place of `nodes_per_rank`.
  Choice sized_for(Choice choice, int ranks) const {
    const Yaml share = choice.at("nodes_per_rank");
    if (choice.count("family") == 0 || choice.count("nodes") + choice.count("edges") != 0)
      fail(share, "nodes_per_rank goes with a family, and takes the place of 'nodes'; for 'edges', give a 'degree'");
    const std::uint64_t nodes = count(share, "nodes_per_rank", 1, UINT32_MAX) * larger<std::uint64_t>(ranks, 1);
    choice.erase("nodes_per_rank");
    choice["nodes"] =
        std::make_shared<YamlNode>(YamlNode{YamlNode::Kind::scalar, share->line, std::to_string(nodes), {}, {}});
    return choice;
  }

  void add_graph(const Yaml& entry, const Yaml& runs, Choice defaults, std::uint64_t seed) {
    if (entry->kind != YamlNode::Kind::scalar) {
      require_keys(entry, "a graph",
                   with_file_keys({"family", "nodes", "nodes_per_rank", "edges", "degree", "p", "left", "hubs",
                                   "clique", "seed"}));
    }
    Choice lists = overlay({}, entry);
    if (const Yaml columns = entry->find("columns")) lists["columns"] = as_one_pair(columns);
    if (const Yaml services = entry->find("services")) {
      check_settings({{"services", services}});
      defaults["services"] = services;
      lists.erase("services");
    }
    if (const Yaml parameters = entry->find("parameters")) {
      defaults["parameters"] = parameters;
      defaults = parameters_.spread(defaults);
      lists.erase("parameters");
    }
    for (const Choice& choice : multiply(lists)) {
      const bool grows = choice.count("nodes_per_rank") != 0;
      GraphSource graph = read_graph_source(entry, grows ? sized_for(choice, 1) : choice, seed);
      for (const Yaml& run : alternatives(runs)) {
        require_keys(run, "a run",
                     {"algorithm", "schedule", "kernel", "order", "shape", "start", "ids", "services", "delay",
                      "time_limit", "move_budget", "parameters", "force", "ranks", "partition", "latency", "bandwidth",
                      "superstep", "check_every"});
        if (!run->find("algorithm")) fail(run, "a run needs an 'algorithm'");
        for (const Choice& settings : multiply(parameters_.spread(placement_.overridden(overlay(defaults, run))))) {
          if (grows) graph = read_graph_source(entry, sized_for(choice, placement_.read(settings).ranks), seed);
          graph_order_.emplace(graph.name, graph_order_.size());
          add_or_refuse_cases(graph, run, settings, seed);
        }
        parameters_.require_taken(run, registry_);
      }
    }
  }

  // Nothing if the run lists several kernels and the algorithm has another of them.
  std::optional<Method> read_method(const Yaml& run, Choice settings, bool has_ranks) const {
    const Algorithm* algorithm =
        parsed(settings["algorithm"], [&](const std::string& name) { return &registry_.find(name); });
    const auto schedule =
        settings["schedule"] ? std::optional(parsed(settings["schedule"], parse_schedule)) : std::nullopt;
    const auto kernel = settings["kernel"] ? std::optional(parsed(settings["kernel"], parse_kernel)) : std::nullopt;
    const bool force = settings["force"] && flag(settings["force"]);
    const Mode mode = has_ranks || Method::needs_ranks(*algorithm, schedule) ? Mode::ranks : Mode::process;
    const Method usual = at(schedule ? settings["schedule"] : run,
                            [&] { return Method::choose(*algorithm, schedule, std::nullopt, force, mode); });
    if (!kernel) return usual;
    if (!usual.has_kernel(*kernel)) {
      for (const Yaml& other : alternatives(run->find("kernel"))) {
        if (usual.has_kernel(parsed(other, parse_kernel))) return std::nullopt;
      }
    }
    return at(settings["kernel"], [&] { return Method::choose(*algorithm, schedule, kernel, force, mode); });
  }

  // A suite that was written for one process runs on the command line's ranks with those of its cases that can.
  void add_or_refuse_cases(const GraphSource& graph, const Yaml& run, const Choice& settings, std::uint64_t seed) {
    try {
      add_cases(graph, run, settings, seed);
    } catch (const InputError& error) {
      const bool is_about_ranks = std::string_view(error.what()).find("across ranks") != std::string_view::npos;
      if (!placement_.is_imposed() || !is_about_ranks) throw;
      if (std::count(suite_.refusals.begin(), suite_.refusals.end(), error.what()) == 0)
        suite_.refusals.emplace_back(error.what());
    }
  }

  void add_cases(const GraphSource& graph, const Yaml& run, const Choice& settings, std::uint64_t seed) {
    Placement placement = placement_.read(settings);
    const std::optional<Method> method = read_method(run, settings, placement.ranks > 0);
    if (++considered_ > 4 * max_cases) fail(run, too_many());
    if (!method) return;
    Setup setup{*method, StartSpec::parse("random")};
    setup.seed = seed;
    if (method->schedule != Schedule::bulk) placement.bulk = {};
    if (method->is_on_ranks()) placement.ranks = larger(placement.ranks, 1), setup.placement = placement;
    setup.delay = method->schedule == Schedule::stale ? default_delay : 0;
    for (const auto& [key, value] : settings) apply(key, value, setup);
    if (method->algorithm->needs_clean_start) setup.start = StartSpec::parse("empty");
    if (settings.count("start") != 0)
      setup.start = at(settings.at("start"), [&] { return start_for(setup.problem(), setup.start); });
    setup.parameters = parameters_.choose(settings, *method->algorithm, graph);
    if (!method->takes_shape()) setup.is_wide = false;
    if (!method->takes_order()) setup.method.order = Order::priority;
    if (method->schedule != Schedule::stale && method->schedule != Schedule::lockstep) setup.delay = 0;
    if (method->is_on_ranks()) setup.delay = 0;
    at(run, [&] { require_start_for_placement(setup); });
    if (graph.family && setup.start.faults > graph.family->nodes()) {
      fail(settings.at("start"), fmt::format("{} is more than the {} of {}", setup.start.name,
                                             counted(graph.family->nodes(), "node"), graph.name));
    }
    if (run->find("services") && !method->algorithm->takes_services) {
      fail(run->find("services"), method->algorithm->name + " takes no services");
    }
    const bool has_services = settings.count("services") != 0 && method->algorithm->takes_services;
    for (const ServicesSpec& services :
         has_services ? read_services(settings.at("services"), seed) : std::vector<ServicesSpec>(1)) {
      setup.services = services;
      const Case next{graph, setup};
      if (names_.insert(next.name()).second) suite_.cases.push_back(next);
      if (suite_.cases.size() > max_cases || ++considered_ > 4 * max_cases) fail(run, too_many());
    }
  }

  std::string folder_;
  const Registry& registry_;
  SuiteParameters parameters_;
  SuitePlacement placement_;
  std::uint64_t most_ranks_ = 1;
  Suite suite_;
  std::set<std::string> names_;
  std::map<std::string, std::size_t> graph_order_;
  std::size_t considered_ = 0;
};

}  // namespace

Row Case::describe(Row row) const {
  row.problem = setup.problem().name;
  row.size_unit = setup.problem().quality.unit;
  row.better = name_of(setup.problem().quality.better);
  row.clean_start = setup.problem().starts_full && !setup.method.algorithm->needs_clean_start ? "full" : "empty";
  row.parameters = setup.parameters.name();
  row.algorithm = setup.method.algorithm->name;
  row.schedule = name_of(setup.method.schedule);
  row.kernel = name_of(setup.method.kernel);
  row.order = name_of(setup.method.order);
  row.shape = setup.is_wide ? "wide" : "native";
  row.engine = setup.method.engine().name;
  row.moves_are = setup.method.engine().counts_every_move ? "exact" : "lower-bound";
  row.graph = graph.name;
  row.ids = ids_names()[static_cast<std::size_t>(setup.ids)];
  row.start = setup.start.name;
  row.seed = setup.seed;
  row.services = setup.services.name;
  row.delay = setup.delay;
  if (!setup.method.is_on_ranks()) return row;
  row.ranks = static_cast<std::uint64_t>(setup.placement.ranks);
  row.partition = name_of(setup.placement.partition);
  row.superstep = setup.placement.bulk.superstep;
  row.check_every = setup.placement.bulk.check_every;
  row.simulated = setup.placement.is_simulated() ? "yes" : "no";
  row.latency = setup.placement.links.latency;
  row.bandwidth = setup.placement.links.bandwidth;
  return row;
}

Suite read_suite(ByteSource& source, const std::string& folder, const Registry& registry, const Overrides& overrides) {
  return SuiteReader(source.name(), folder, registry, overrides).read(read_yaml(source));
}

Suite load_suite(const std::string& name, const Registry& registry, const Overrides& overrides) {
  std::error_code ignored;
  const bool is_file =
      name == "-" || (std::filesystem::exists(name, ignored) && !std::filesystem::is_directory(name, ignored));
  if (is_file || name.find_first_of("/.") != std::string::npos) {
    ByteSource source(name);
    return read_suite(source, std::filesystem::path(name).parent_path().string(), registry, overrides);
  }
  Names names;
  for (const auto& bundled : bundled_suites()) names.push_back(bundled.first);
  const auto& [found, text] = bundled_suites()[choose("suite", name, names)];
  ByteSource source(found + ".yaml", text);
  return read_suite(source, "", registry, overrides);
}

}  // namespace ella::detail
