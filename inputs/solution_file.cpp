#include "ella/inputs/solution_file.hpp"

#include <fmt/format.h>

#include "ella/inputs/node_table.hpp"
#include "ella/inputs/text/output_file.hpp"

namespace ella::detail {
namespace {

std::optional<Value> parse_value(const std::string& cell, ValueKind kind) {
  const bool is_set = kind == ValueKind::membership;
  if (const auto flag = parse_flag(cell); flag && is_set) return *flag ? 1 : 0;
  const auto number = parse_whole(cell);
  if (!number || (is_set ? *number > 1 : *number == 0 || *number > UINT32_MAX)) return std::nullopt;
  return static_cast<Value>(*number);
}

}  // namespace

std::vector<Value> read_solution(ByteSource& source, const Labels& labels, ValueKind kind) {
  NodeTable table(source, labels, {"node", "value"});
  std::vector<Value> values(labels.size());
  while (table.next()) {
    const std::string cell = table.cell("value");
    const std::optional<Value> value = parse_value(cell, kind);
    if (!value) {
      table.fail(fmt::format("the value must be {}, not {}", kind == ValueKind::colour ? "a colour from 1" : "1 or 0",
                             quote(cell)));
    }
    values[table.node()] = *value;
  }
  if (const Node missing = table.count_missing(); missing > 0) {
    table.fail(fmt::format("the file ends with no row for node {} ({} nodes have none)",
                           quote(labels[table.first_missing()]), missing));
  }
  return values;
}

void write_solution(const std::string& path, const Labels& labels, const std::vector<Value>& values) {
  OutputFile file(path);
  file.write("node,value\n");
  for (Node i = 0; i < labels.size(); ++i) file.write(csv_cell(labels[i]) + ',' + std::to_string(values[i]) + '\n');
  file.commit();
}

}  // namespace ella::detail
