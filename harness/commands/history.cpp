// ella history.
#include <fmt/format.h>

#include "ella/harness/commands/commands.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/output_file.hpp"
#include "ella/results/history/history_text.hpp"
#include "ella/results/history/result_log.hpp"

namespace ella::detail {

int history_command(const HistoryArguments& arguments) {
  const TextFormat format = parse_text_format(arguments.format);
  const double threshold = parse_threshold(arguments.threshold);
  if (threshold < 1e-3) throw InputError("--threshold must be at least 0.1%, not " + quote(arguments.threshold));
  const History history = ResultLog::read(arguments.files, {arguments.filter, arguments.host, false}).history();
  const HistoryFindings found = find_in_history(history, threshold);
  if (format != TextFormat::csv) {
    write_file(arguments.output, history_text(history, found, format == TextFormat::markdown));
    return exit_ok;
  }
  write_file(arguments.output, changes_table(history, found).csv());
  fmt::print(stderr, "{}\n", printable(summarise_history(history, found)));
  for (const std::string& note : found.notes) fmt::print(stderr, "{}\n", printable(note));
  return exit_ok;
}

}  // namespace ella::detail
