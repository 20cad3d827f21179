#include "ella/results/table.hpp"
#include "ella/inputs/states/services.hpp"
#include "ella/inputs/states/solution_file.hpp"
#include "ella/results/history/history_text.hpp"
#include "ella/results/history/result_log.hpp"
#include "fuzz.hpp"

using namespace ella::detail;

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const Labels labels = Labels::consecutive(3, 1);
  for (const auto kind : {ella::ValueKind::colour, ella::ValueKind::membership, ella::ValueKind::node})
    feed(data, size, "t", [&](ByteSource& source) { read_solution(source, labels, kind); });
  feed(data, size, "t", [&](ByteSource& source) { read_services(source, labels); });
  feed(data, size, "t", [](ByteSource& source) {
    const Rows rows = read_rows(source);
    summary_table(rows).html();
    const History history = ResultLog(rows).history();
    history_text(history, find_in_history(history), false);
  });
  return 0;
}
