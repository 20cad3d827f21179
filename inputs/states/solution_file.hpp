// Solutions, with the graph file's own labels: CSV `node,value`, a column of values, or PACE's lists of members.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ella/inputs/base/text/byte_source.hpp"
#include "ella/inputs/graph/ids.hpp"
#include "ella/inputs/graph/labels.hpp"
#include "ella/inputs/states/values.hpp"

namespace ella::detail {

/// The ids that a solution is for. A comment on the file's first line may note them.
struct IdChoice {
  Ids ids = Ids::natural;
  std::uint64_t seed = 1;
};

/// The form is told by the content. Colours that count from 0 come back from 1.
std::vector<Value> read_solution(ByteSource& source, const Labels& labels, ValueKind kind, IdChoice* noted = nullptr);
/// As a CSV file has it: a node by its label, and no node as nothing.
std::string value_cell(Value value, const Labels& labels, ValueKind kind);
/// In PACE's form for the extensions .vc and .sol, if it is a set of numbered nodes. Else as CSV.
void write_solution(const std::string& path, const Labels& labels, const std::vector<Value>& values, ValueKind kind,
                    const std::optional<IdChoice>& ids = std::nullopt);

}  // namespace ella::detail
