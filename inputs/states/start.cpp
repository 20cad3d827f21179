#include "ella/inputs/states/start.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/parallel.hpp"
#include "ella/inputs/base/random.hpp"
#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {
namespace {

// From K or KxB.
StartSpec parse_churn(const std::string& sizes) {
  constexpr std::uint64_t most_changes = std::uint64_t{1} << 40;
  const std::size_t times = sizes.find('x');
  StartSpec start{StartSpec::Kind::churn, 0, ""};
  start.changes = parse_count("the K of churn:K", sizes.substr(0, times));
  if (times != std::string::npos) start.batches = parse_count("the B of churn:KxB", sizes.substr(times + 1));
  if (start.batches == 0 || start.batches > most_changes / std::max<std::uint64_t>(start.changes, 1))
    throw InputError("churn:KxB needs at least one batch, and at most 2^40 changes in all");
  start.name = fmt::format("churn:{}{}", start.changes, start.batches > 1 ? fmt::format("x{}", start.batches) : "");
  return start;
}

}  // namespace

StartSpec StartSpec::parse(const std::string& text, const std::string& folder) {
  const std::string word = keyword(text);
  if (word == "empty") return {Kind::empty, 0, "", word};
  if (word == "full") return {Kind::full, 0, "", word};
  if (word == "random") return {Kind::random, 0, "", word};
  for (const Kind kind : {Kind::corrupt, Kind::repair}) {
    const std::string prefix = kind == Kind::corrupt ? "corrupt:" : "repair:";
    if (!starts_with(word, prefix)) continue;
    const std::uint64_t faults = parse_count("the K of " + prefix + "K", word.substr(prefix.size()));
    return {kind, faults, "", prefix + std::to_string(faults)};
  }
  const std::filesystem::path path = std::filesystem::path(folder) / text;
  if (std::error_code ignored; text.empty() || !std::filesystem::exists(path, ignored)) {
    if (word == "clean") return {Kind::clean, 0, "", word};
    if (const std::string prefix = "churn:"; starts_with(word, prefix)) return parse_churn(word.substr(prefix.size()));
    throw InputError(
        unknown_name("start", text, {"clean", "empty", "full", "random", "corrupt:K", "repair:K", "churn:K"}) +
        "; nor is it a solution file");
  }
  return {Kind::file, 0, path.string(), text};
}

std::vector<Value> full_values(Node nodes) {
  std::vector<Value> values(nodes, 1);
  return values;
}

Fault draw_fault(Node node, std::uint64_t seed, const std::function<Value(Node, Dice&)>& draw) {
  Random random(seed, Purpose::start, node);
  Dice dice(random.next());
  return {node, draw(node, dice), static_cast<std::uint32_t>(random.next())};
}

std::vector<Fault> draw_faults(Node nodes, std::uint64_t count, std::uint64_t seed,
                               const std::function<Value(Node, Dice&)>& draw) {
  if (count > nodes)
    throw InputError(fmt::format("cannot corrupt {} of a graph that has {}", counted(count, "node"), nodes));
  const Permutation order(nodes, seed, Purpose::faults);
  std::vector<Fault> faults(count);
  for_blocks("ella::start::scramble", count, 65536, [&](std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < end; ++k)
      faults[k] = draw_fault(static_cast<Node>(count == nodes ? k : order(k)), seed, draw);
  });
  if (count < nodes)
    std::sort(faults.begin(), faults.end(), [](const Fault& a, const Fault& b) { return a.node < b.node; });
  return faults;
}

}  // namespace ella::detail
