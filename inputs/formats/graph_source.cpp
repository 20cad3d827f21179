#include "ella/inputs/formats/graph_source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

namespace ella::detail {

GraphSource GraphSource::parse(const std::string& text, std::uint64_t default_seed, const ReadOptions& options,
                               std::uint64_t ranks) {
  const std::vector<FamilyInfo> known = families();
  const std::string head = keyword(text.substr(0, text.find(':')));
  const bool names_family =
      std::any_of(known.begin(), known.end(), [&](const FamilyInfo& info) { return info.name == head; });
  const bool has_parameters = text.find(':') < text.find('=') && text.find('=') != std::string::npos;
  std::error_code ignored;
  if (std::filesystem::exists(text, ignored) || !(names_family || has_parameters))
    return {text, std::nullopt, text, options};
  const FamilyRequest request = FamilyRequest::parse(text, default_seed, ranks);
  return {request.name(), request, "", {}};
}

LabelledGraph GraphSource::load() const {
  if (family) {
    const HostGraph graph = family->generate();
    return {graph, Labels::consecutive(graph.nodes(), 1), "generated", family->family(), {}};
  }
  LabelledGraph result = read_graph_file(path, options);
  if (!result.notes.empty())
    fmt::print(stderr, "{}: {}\n", path == "-" ? "standard input" : path, join(result.notes, "; "));
  return result;
}

}  // namespace ella::detail
