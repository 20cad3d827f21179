// The arguments that several commands take.
#include <fmt/format.h>

#include "ella/harness/commands/commands.hpp"
#include "ella/harness/suite/suite.hpp"
#include "ella/inputs/base/error.hpp"

namespace ella::detail {

double parse_seconds(const std::string& flag, const std::string& text) {
  const double seconds = parse_real(text).value_or(0);
  if (seconds <= 0) throw InputError(flag + " must be a number of seconds above 0, not " + quote(text));
  return seconds;
}

// 10, 10% and 0.1 all mean a tenth.
double parse_threshold(const std::string& text) {
  const bool is_percent = ends_with(text, "%");
  const auto number = parse_real(text.substr(0, text.size() - (is_percent ? 1 : 0)));
  if (!number || *number < 0) throw InputError("--threshold takes a percentage such as 10%, not " + quote(text));
  return is_percent || *number >= 1 ? *number / 100 : *number;
}

TextFormat parse_text_format(const std::string& text) {
  return static_cast<TextFormat>(
      choose("format", keyword(text) == "md" ? "markdown" : text, {"table", "markdown", "csv"}));
}

std::uint64_t parse_in_range(const std::string& flag, const std::string& text, std::uint64_t low, std::uint64_t high) {
  const std::uint64_t value = parse_count(flag, text);
  if (value < low || value > high)
    throw InputError(fmt::format("{} must be from {} to {}, not {}", flag, low, high, value));
  return value;
}

std::map<std::string, std::string> PlacementArguments::given() const {
  std::map<std::string, std::string> values;
  for (const auto& [key, value] : {std::pair{"ranks", ranks},
                                   {"partition", partition},
                                   {"latency", latency},
                                   {"bandwidth", bandwidth},
                                   {"superstep", superstep},
                                   {"check_every", check_every}}) {
    if (!value.empty()) values[key] = value;
  }
  return values;
}

std::optional<int> GraphArguments::parsed_threads() const {
  if (threads.empty()) return std::nullopt;
  return static_cast<int>(parse_in_range("--threads", threads, 1, max_threads));
}

ReadOptions GraphArguments::read_options() const {
  ReadOptions options;
  if (!format.empty()) options.format = parse_format(format);
  if (!header.empty() && !(options.header = parse_flag(header)))
    throw InputError("--header takes yes or no, not " + quote(header));
  if (!columns.empty()) options.set_columns(columns);
  if (!comments.empty()) options.set_comment_marks(comments);
  options.is_two_mode = two_mode;
  options.member = member;
  return options;
}

GraphSource GraphArguments::source(std::uint64_t ranks) const {
  return GraphSource::parse(graph, parsed_seed(), read_options(), ranks);
}

}  // namespace ella::detail
