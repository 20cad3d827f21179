#include "ella/inputs/families/family.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/fields.hpp"
#include "ella/inputs/families/models.hpp"

namespace ella::detail {
namespace {

struct FamilyEntry {
  FamilyInfo info;
  bool is_seeded;
  ModelPlan (*plan)(const ModelParameters&);
};

const std::vector<FamilyEntry>& family_table() {
  static const std::vector<FamilyEntry> table = {
      {{"gnm", {"edges", "degree"}, "exactly this many distinct random edges"}, true, plan_gnm},
      {{"gnp", {"edges", "degree", "p"}, "each pair an edge with probability p"}, true, plan_gnp},
      {{"rmat", {"edges", "degree"}, "Graph500's recursive matrix; repeated draws merge"}, true, plan_rmat},
      {{"barabasi-albert", {"edges", "degree"}, "preferential attachment, degree/2 edges a node"},
       true,
       plan_barabasi_albert},
      {{"watts-strogatz", {"edges", "degree", "p"}, "a ring lattice, rewired with probability p (0.1)"},
       true,
       plan_watts_strogatz},
      {{"geometric", {"edges", "degree"}, "random points on the unit torus, joined within a radius"},
       true,
       plan_geometric},
      {{"regular", {"edges", "degree"}, "random, with every degree the same"}, true, plan_regular},
      {{"grid2d", {}, "a square grid, filled row by row"}, false, plan_grid2d},
      {{"grid3d", {}, "a cubic grid, filled layer by layer"}, false, plan_grid3d},
      {{"tree", {}, "each node joins a random earlier one"}, true, plan_tree},
      {{"path", {}, "1-2-...-n"}, false, plan_path},
      {{"cycle", {}, "the path, closed"}, false, plan_cycle},
      {{"star", {}, "node 1 joined to all others"}, false, plan_star},
      {{"complete", {}, "all pairs"}, false, plan_complete},
      {{"bipartite", {"edges", "degree", "left"}, "distinct random edges between two sides; all of them by default"},
       true,
       plan_bipartite},
      {{"hubs", {"hubs"}, "adjacent hubs (2) that share their leaves, and have one pendant node each"},
       false,
       plan_hubs},
      {{"nested-stars", {}, "stars of 1, 2, 4... nodes, each also among the leaves of the next"},
       false,
       plan_nested_stars},
      {{"cliques", {"clique"}, "cliques of that many nodes (16), joined by paths of as many"}, false, plan_cliques}};
  return table;
}

const FamilyEntry& find_family(const std::string& name) {
  Names names;
  for (const FamilyEntry& entry : family_table()) names.push_back(entry.info.name);
  return family_table()[choose("family", replace_all(name, "_", "-"), names)];
}

double parse_parameter(const std::string& name, const std::string& text, double most) {
  const auto value = parse_real(trim(text));
  if (!value || *value < 0 || *value > most) {
    throw InputError(fmt::format("{} must be a number from 0 to {}, not {}", name, most, quote(text)));
  }
  return *value;
}

// `parameters` has the canonical names and values.
ModelPlan plan_family(const FamilyEntry& family, const Parameters& parameters, Share share = {}) {
  const auto count = [&](const char* name) {
    return parameters.count(name) != 0 ? parse_unsigned(parameters.at(name)) : std::nullopt;
  };
  if (!count("nodes")) throw InputError("the family " + family.info.name + " needs 'nodes'");
  require_graph_fits(static_cast<double>(*count("nodes")), 0, share.parts);
  ModelParameters model;
  model.nodes = static_cast<Node>(*count("nodes"));
  model.edges = count("edges");
  model.left = count("left");
  model.hubs = count("hubs");
  model.clique = count("clique");
  model.share = share;
  model.seed = *count("seed");
  if (parameters.count("p") != 0) model.probability = parse_real(parameters.at("p"));
  if (parameters.count("degree") != 0) {
    if (model.edges) throw InputError("give 'edges' or 'degree', not both");
    const double ends = *parse_real(parameters.at("degree")) * model.nodes;
    if (family.info.name == "regular" && std::fmod(ends, 2) != 0) {
      throw InputError("a regular graph needs an even product of nodes and degree");
    }
    model.edges = static_cast<Offset>(std::llround(ends / 2));
  }
  ModelPlan plan = family.plan(model);
  require_graph_fits(model.nodes, static_cast<double>(plan.edges), share.parts);
  return plan;
}

}  // namespace

Offset ModelParameters::required_edges(Offset most) const {
  if (!edges) throw InputError("this family needs 'edges' or 'degree'");
  if (*edges > most) {
    throw InputError(fmt::format("{} impossible: on {} this family has at most {}",
                                 counted(*edges, "edge is", "edges are"), counted(nodes, "node"), most));
  }
  return *edges;
}

std::vector<FamilyInfo> families() {
  std::vector<FamilyInfo> infos;
  for (const FamilyEntry& entry : family_table()) infos.push_back(entry.info);
  return infos;
}

FamilyRequest::FamilyRequest(const std::string& family, const Parameters& parameters, std::uint64_t default_seed,
                             std::uint64_t ranks) {
  const FamilyEntry& entry = find_family(family);
  family_ = entry.info.name;
  Names valid = entry.info.parameters;
  valid.insert(valid.begin(), "nodes");
  valid.emplace_back("seed");
  parameters_["seed"] = std::to_string(default_seed);
  for (const auto& [typed, text] : parameters) {
    const std::string& key = valid[choose("parameter of " + family_, typed, valid)];
    const bool is_real = key == "p" || key == "degree";
    parameters_[key] = is_real ? fmt::format("{}", parse_parameter(key, text, key == "p" ? 1 : max_nodes))
                               : std::to_string(parse_count(key, text));
  }
  expected_edges_ = plan_family(entry, parameters_, {0, can_be_shared() ? ranks : 1}).edges;
  Names assignments;
  for (const std::string& key : valid) {
    if (parameters_.count(key) != 0 && (key != "seed" || entry.is_seeded))
      assignments.push_back(key + "=" + parameters_[key]);
  }
  name_ = family_ + ":" + join(assignments, ",");
}

FamilyRequest FamilyRequest::parse(const std::string& text, std::uint64_t default_seed, std::uint64_t ranks) {
  try {
    const std::size_t colon = std::min(text.find(':'), text.size());
    return {text.substr(0, colon), parse_parameters(text.substr(std::min(colon + 1, text.size()))), default_seed,
            ranks};
  } catch (const InputError& error) {
    throw InputError(text, error.what());
  }
}

Node FamilyRequest::nodes() const { return static_cast<Node>(*parse_unsigned(parameters_.at("nodes"))); }

bool FamilyRequest::can_be_shared() const {
  const Names shared = {"gnm", "gnp", "rmat", "grid2d", "grid3d", "path"};
  return std::count(shared.begin(), shared.end(), family_) != 0;
}

EdgeBlocks FamilyRequest::generate_share(Share share) const {
  return plan_family(find_family(family_), parameters_, share).generate();
}

void FamilyRequest::require_room_on(std::uint64_t ranks) const {
  require_graph_fits(nodes(), static_cast<double>(expected_edges_), ranks);
}

HostGraph FamilyRequest::generate() const {
  return build_graph(nodes(), plan_family(find_family(family_), parameters_).generate());
}

}  // namespace ella::detail
