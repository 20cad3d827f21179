// Solutions as CSV `node,value`, with the graph file's own labels.
#pragma once

#include <string>
#include <vector>

#include "ella/inputs/labels.hpp"
#include "ella/inputs/start.hpp"
#include "ella/inputs/text/byte_source.hpp"

namespace ella::detail {

/// Every node needs a row.
std::vector<Value> read_solution(ByteSource& source, const Labels& labels, ValueKind kind);
void write_solution(const std::string& path, const Labels& labels, const std::vector<Value>& values);

}  // namespace ella::detail
