#include "ella/harness/suite/suite_placement.hpp"
#include "ella/algorithms/engine/distributed/rank_solver.hpp"

namespace ella::detail {
namespace {

void apply_to_placement(const std::string& key, const std::string& text, Placement& placement) {
  if (key == "ranks") placement.ranks = parse_ranks(text);
  if (key == "partition") placement.partition = parse_partition(text);
  if (key == "latency") placement.links.latency = parse_latency(text);
  if (key == "bandwidth") placement.links.bandwidth = parse_bandwidth(text);
  if (key == "superstep") placement.bulk.superstep = parse_superstep(text);
  if (key == "check_every") placement.bulk.check_every = parse_check_every(text);
}

}  // namespace

SuitePlacement::SuitePlacement(const std::string& file, const Overrides& overrides) : SuiteValues(file) {
  for (const auto& [key, texts] : overrides) {
    YamlNode list{YamlNode::Kind::list, 1, "", {}, {}};
    for (const std::string& text : texts) {
      Placement unused;
      apply_to_placement(key, text, unused);
      list.items.push_back(std::make_shared<YamlNode>(YamlNode{YamlNode::Kind::scalar, 1, text, {}, {}}));
    }
    overrides_[key] = std::make_shared<YamlNode>(list);
  }
}

Choice SuitePlacement::overridden(Choice settings) const {
  for (const auto& [key, list] : overrides_)
    list->items.empty() ? void(settings.erase(key)) : void(settings[key] = list);
  return settings;
}

std::uint64_t SuitePlacement::most_ranks(const Yaml& root) const {
  std::vector<Yaml> places = root->find("runs")->items;
  places.insert(places.end(), {root, root->find("runs")});
  int most = 1;
  for (const Yaml& place : places) {
    const Yaml list = is_imposed() ? overrides_.at("ranks") : place->find("ranks");
    for (const Yaml& ranks : list ? alternatives(list) : std::vector<Yaml>())
      most = larger(most, parsed(ranks, parse_ranks));
  }
  return static_cast<std::uint64_t>(most);
}

Placement SuitePlacement::read(const Choice& settings) const {
  Placement placement;
  for (const char* key : {"ranks", "partition", "latency", "bandwidth", "superstep", "check_every"}) {
    if (settings.count(key) == 0) continue;
    parsed(settings.at(key), [&](const std::string& typed) { apply_to_placement(key, typed, placement); });
  }
  placement.complete_links(placement.ranks > 0 && rank_plugin().is_simulator);
  return placement;
}

}  // namespace ella::detail
