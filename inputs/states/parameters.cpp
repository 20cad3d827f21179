#include "ella/inputs/states/parameters.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ella/inputs/base/error.hpp"

namespace ella::detail {
namespace {

Names declared_names(const ParameterList& declared) {
  Names names;
  for (const Parameter& parameter : declared) names.push_back(parameter.name);
  return names;
}

// A comma parts two assignments only if both sides are one, since a label may have commas.
Names assignments_in(const std::string& word) {
  Names parts;
  split_fields(word, ',', parts);
  const auto assigns = [](const std::string& part) { return part.find('=') != std::string::npos; };
  return parts.size() > 1 && std::all_of(parts.begin(), parts.end(), assigns) ? parts : Names{word};
}

}  // namespace

const Parameter* find_parameter(const ParameterList& declared, const std::string& name) {
  const auto plain = [](const std::string& text) { return replace_all(keyword(text), "-", "_"); };
  for (const Parameter& parameter : declared) {
    if (plain(parameter.name) == plain(name)) return &parameter;
  }
  return nullptr;
}

const Parameter& require_parameter(const ParameterList& declared, const std::string& name, const std::string& owner) {
  if (const Parameter* parameter = find_parameter(declared, name)) return *parameter;
  if (declared.empty()) throw InputError(fmt::format("{} takes no parameters, and so no {}", owner, quote(name)));
  throw InputError(unknown_name("parameter of " + owner, name, declared_names(declared)));
}

std::string parameter_names(const ParameterList& declared) {
  return declared.empty() ? "none" : join(declared_names(declared));
}

ParameterChoice ParameterChoice::parse(const Names& words, const ParameterList& declared, const std::string& owner) {
  ParameterChoice choice;
  for (const std::string& word : words) {
    for (const std::string& assignment : assignments_in(word)) {
      const std::size_t equals = assignment.find('=');
      if (equals == std::string::npos) throw InputError("a parameter is given as NAME=VALUE, not " + quote(assignment));
      const std::string name = assignment.substr(0, equals);
      const Parameter& parameter = require_parameter(declared, name, owner);
      if (choice.has(parameter)) throw InputError("the parameter " + parameter.name + " is given twice");
      choice.set(parameter, assignment.substr(equals + 1));
    }
  }
  return choice;
}

void ParameterChoice::set(const Parameter& parameter, const std::string& text, const std::string& place) {
  places_[parameter.name] = place;
  if (parameter.is_node) {
    texts_[parameter.name] = text;
    return;
  }
  const std::uint64_t number = parse_count(parameter.name, text);
  if (number < parameter.least || number > parameter.most) {
    throw InputError(
        fmt::format("{} must be from {} to {}, not {}", parameter.name, parameter.least, parameter.most, number));
  }
  texts_[parameter.name] = std::to_string(number);
}

std::string ParameterChoice::name() const {
  Names assignments;
  for (const auto& [key, text] : texts_) assignments.push_back(fmt::format("{}={}", key, text));
  return join(assignments, ",");
}

bool ParameterChoice::fits(const ParameterList& declared, const Labels& labels) const {
  return std::all_of(declared.begin(), declared.end(), [&](const Parameter& parameter) {
    return !parameter.is_node || !has(parameter) || labels.find(texts_.at(parameter.name));
  });
}

std::vector<Value> ParameterChoice::values(const ParameterList& declared, const Adjacency& graph, const Labels& labels,
                                           const std::string& graph_name) const {
  std::vector<Value> values;
  for (const Parameter& parameter : declared) {
    if (!has(parameter)) {
      if (parameter.is_node && graph.nodes == 0)
        throw InputError(fmt::format("{} has no nodes, and so none to be the {}", graph_name, parameter.name));
      values.push_back(parameter.usual ? parameter.usual(graph) : parameter.least);
      continue;
    }
    const std::string& text = texts_.at(parameter.name);
    const std::optional<Value> value =
        parameter.is_node ? labels.find(text) : std::optional(static_cast<Value>(parse_count(parameter.name, text)));
    if (!value) {
      const std::string& place = places_.at(parameter.name);
      throw InputError(fmt::format("{}{}{} has no node {} to be the {}", place, place.empty() ? "" : ": ", graph_name,
                                   quote(text), parameter.name));
    }
    values.push_back(*value);
  }
  return values;
}

}  // namespace ella::detail
