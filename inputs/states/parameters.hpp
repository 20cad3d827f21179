// The named parameters of problems and rule sets: how they are declared, and how a user chooses them.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "ella/inputs/base/text/fields.hpp"
#include "ella/inputs/graph/labels.hpp"

namespace ella {

struct Parameter {
  using Default = std::function<Value(const Adjacency&)>;

  std::string name;
  bool is_node = false;
  Default usual{};
  Value least = 0;
  Value most = UINT32_MAX;

  /// Chosen by its label, and by default the graph's first. It stays the same node under any ids.
  static Parameter node(std::string name) { return {std::move(name), true}; }
  /// A whole number whose default depends on the graph.
  static Parameter number(std::string name, Default usual, Value least = 0, Value most = UINT32_MAX) {
    return {std::move(name), false, std::move(usual), least, most};
  }
  static Parameter number(std::string name, Value usual, Value least = 0, Value most = UINT32_MAX) {
    return number(
        std::move(name), [usual](const Adjacency&) { return usual; }, least, most);
  }
};

namespace detail {

using ParameterList = std::vector<Parameter>;

/// Null if there is none. Letter case does not count, and - is the same as _.
const Parameter* find_parameter(const ParameterList& declared, const std::string& name);
/// "root, K", or "none".
std::string parameter_names(const ParameterList& declared);

/// The parameters that a user has set. The others keep their defaults.
class ParameterChoice {
 public:
  /// From words such as `K=5` or `K=5,root=a`. `owner` names whose they are in errors.
  static ParameterChoice parse(const Names& words, const ParameterList& declared, const std::string& owner);

  /// Throws InputError for a bad number. `place`, such as a file and a line, comes before a later error about a label.
  void set(const Parameter& parameter, const std::string& text, const std::string& place = "");
  bool has(const Parameter& parameter) const { return texts_.count(parameter.name) != 0; }
  /// What results call it; empty if nothing is set.
  std::string name() const;

  /// Whether the graph has every node that was chosen.
  bool fits(const ParameterList& declared, const Labels& labels) const;
  /// A value for each one declared. Throws InputError, which names `graph_name`, unless it fits.
  std::vector<Value> values(const ParameterList& declared, const Adjacency& graph, const Labels& labels,
                            const std::string& graph_name = "the graph") const;

 private:
  Parameters texts_;
  Parameters places_;
};

/// Throws InputError, with the nearest name, if `owner` does not declare it.
const Parameter& require_parameter(const ParameterList& declared, const std::string& name, const std::string& owner);

}  // namespace detail
}  // namespace ella
