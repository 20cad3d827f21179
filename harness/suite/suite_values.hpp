// The values of a suite file: checked, with the line in every error, and with lists multiplied out.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ella/harness/suite/suite.hpp"
#include "ella/harness/suite/yaml_tree.hpp"
#include "ella/inputs/base/error.hpp"

namespace ella::detail {

using Yaml = YamlNode::Pointer;
/// One value for each key of a map.
using Choice = std::map<std::string, Yaml>;

class SuiteValues {
 protected:
  explicit SuiteValues(std::string file) : file_(std::move(file)) {}

  [[noreturn]] void fail(const Yaml& node, const std::string& cause) const {
    throw InputError(file_, node->line, cause);
  }

  /// Gives an error from `parse` the place of `node`.
  template <class Parse>
  auto at(const Yaml& node, const Parse& parse) const {
    try {
      return parse();
    } catch (const InputError& error) {
      if (starts_with(error.what(), file_ + ":")) throw;
      fail(node, error.what());
    }
  }

  template <class Parse>
  auto parsed(const Yaml& node, const Parse& parse) const {
    return at(node, [&] { return parse(text(node)); });
  }

  const std::string& text(const Yaml& node) const {
    if (node->kind != YamlNode::Kind::scalar) fail(node, "expected a single value here");
    return node->text;
  }

  Yaml single(const Yaml& node) const { return node->items.size() == 1 ? node->items[0] : node; }

  std::uint64_t count(const Yaml& node, const char* what, std::uint64_t low, std::uint64_t high) const {
    const std::uint64_t value = parsed(node, [&](const std::string& typed) { return parse_count(what, typed); });
    if (value < low || value > high)
      fail(node, fmt::format("{} must be from {} to {}, not {}", what, low, high, value));
    return value;
  }

  bool flag(const Yaml& node) const {
    const auto value = parse_flag(text(node));
    if (!value) fail(node, "expected true or false, not " + quote(node->text));
    return *value;
  }

  void require_keys(const Yaml& map, const char* what, const Names& valid) const {
    if (map->kind != YamlNode::Kind::map)
      fail(map, fmt::format("expected {}: a map with keys among {}", what, join(valid)));
    for (const auto& entry : map->entries) {
      if (std::count(valid.begin(), valid.end(), entry.key) == 0)
        throw InputError(file_, entry.line, unknown_name("key", entry.key, valid));
      if (entry.value->kind == YamlNode::Kind::nothing)
        throw InputError(file_, entry.line, quote(entry.key) + " has no value");
    }
  }

  std::vector<Yaml> alternatives(const Yaml& node) const {
    if (node->kind != YamlNode::Kind::list) return {node};
    if (node->items.empty()) fail(node, "the list is empty");
    std::vector<Yaml> all;
    for (const Yaml& item : node->items) {
      const std::vector<Yaml> inner = alternatives(item);
      all.insert(all.end(), inner.begin(), inner.end());
    }
    return all;
  }

  std::vector<Choice> multiply(const Choice& lists) const {
    std::vector<Choice> choices(1);
    for (const auto& [key, list] : lists) {
      const std::vector<Yaml> values = alternatives(list);
      if (choices.size() * values.size() > max_cases) fail(list, too_many());
      std::vector<Choice> extended;
      for (const Choice& choice : choices) {
        for (const Yaml& value : values) extended.emplace_back(choice)[key] = value;
      }
      choices = std::move(extended);
    }
    return choices;
  }

  static std::string too_many() {
    return fmt::format("the lists multiply to more than the limit of {} cases", max_cases);
  }

  static Choice overlay(Choice choice, const Yaml& map) {
    for (const auto& entry : map->entries) choice[entry.key] = entry.value;
    return choice;
  }

  Parameters texts(const Choice& choice) const {
    Parameters parameters;
    for (const auto& [key, value] : choice) parameters[key] = text(value);
    return parameters;
  }

  std::string file_;
};

}  // namespace ella::detail
