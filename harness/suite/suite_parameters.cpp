#include "ella/harness/suite/suite_parameters.hpp"

namespace ella::detail {

Choice SuiteParameters::spread(Choice settings) {
  const Yaml map = settings["parameters"];
  settings.erase("parameters");
  if (!map) return settings;
  if (map->kind != YamlNode::Kind::map) fail(map, "expected parameters as a map, such as {root: 1, K: [4, 5]}");
  for (const auto& entry : map->entries) {
    if (entry.value->kind == YamlNode::Kind::nothing)
      throw InputError(file_, entry.line, quote(entry.key) + " has no value");
    settings[std::string(prefix) + entry.key] = entry.value;
    given_.emplace(entry.key, entry.value);
  }
  return settings;
}

ParameterChoice SuiteParameters::choose(const Choice& settings, const Algorithm& algorithm, const GraphSource& graph) {
  const ParameterList declared = algorithm.all_parameters();
  for (const Parameter& parameter : declared) {
    if (find_parameter(offered_, parameter.name) == nullptr) offered_.push_back(parameter);
  }
  ParameterChoice choice;
  for (const auto& setting : settings) {
    const std::string name = starts_with(setting.first, prefix) ? setting.first.substr(prefix.size()) : "";
    const Parameter* parameter = find_parameter(declared, name);
    if (parameter == nullptr) continue;
    taken_.insert(name);
    const Yaml& value = setting.second;
    parsed(value,
           [&](const std::string& typed) { choice.set(*parameter, typed, fmt::format("{}:{}", file_, value->line)); });
    if (graph.family && !choice.fits(declared, Labels::consecutive(graph.family->nodes(), 1)))
      fail(value, fmt::format("{} has no node {} to be the {}", graph.name, quote(value->text), parameter->name));
  }
  return choice;
}

void SuiteParameters::require_taken(const Yaml& run, const Registry& registry) const {
  const Yaml map = run->find("parameters");
  if (!map) return;
  ParameterList declared;
  Names names;
  for (const Yaml& name : alternatives(run->find("algorithm"))) {
    for (const Parameter& parameter : registry.find(names.emplace_back(text(name))).all_parameters())
      declared.push_back(parameter);
  }
  for (const auto& entry : map->entries)
    at(entry.value, [&] { require_parameter(declared, entry.key, join(names, " or ")); });
}

void SuiteParameters::require_all_taken() const {
  for (const auto& entry : given_) {
    if (taken_.count(entry.first) == 0)
      at(entry.second, [&] { require_parameter(offered_, entry.first, "this suite"); });
  }
}

}  // namespace ella::detail
