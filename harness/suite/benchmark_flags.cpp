#include "ella/harness/suite/benchmark_flags.hpp"

#include <unistd.h>

#include <functional>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/fields.hpp"

namespace ella::detail {
namespace {

using FlagValue = std::optional<std::string>;

bool switch_from(const FlagValue& value) {
  if (!value || value == "t" || value == "y" || value == "on") return true;
  if (value == "f" || value == "n" || value == "off") return false;
  if (const std::optional<bool> flag = parse_flag(*value)) return *flag;
  throw InputError("it takes true or false, not " + quote(*value));
}

const std::string& required(const FlagValue& value) {
  if (!value) throw InputError("it needs a value after =");
  return *value;
}

std::string one_of(const char* what, const FlagValue& value, const Names& valid) {
  return valid[choose(what, required(value), valid)];
}

std::string report_format(const FlagValue& value) {
  if (value == "csv") throw InputError("csv is deprecated in Google Benchmark; -o FILE.csv writes ella's CSV");
  return one_of("format", value, {"console", "json"});
}

void add_context(const std::string& text, std::map<std::string, std::string>& context) {
  Names pairs;
  split_fields(text, ',', pairs);
  for (const std::string& pair : pairs) {
    const std::size_t equals = pair.find('=');
    if (equals == 0 || equals == std::string::npos)
      throw InputError("it takes key=value,key=value, not " + quote(text));
    context[pair.substr(0, equals)] = pair.substr(equals + 1);
  }
}

using FlagReader = std::function<void(BenchmarkFlags&, const FlagValue&)>;

FlagReader refused(const char* reason) {
  return [reason](BenchmarkFlags&, const FlagValue&) { throw InputError(reason); };
}

const std::map<std::string, FlagReader>& flag_readers() {
  using Flags = BenchmarkFlags;
  static const std::map<std::string, FlagReader> readers = {
      {"color",
       [](Flags& flags, const FlagValue& value) {
         flags.has_colour = value == "auto" ? isatty(STDOUT_FILENO) != 0 : switch_from(value);
       }},
      {"context", [](Flags& flags, const FlagValue& value) { add_context(required(value), flags.context); }},
      {"counters_tabular",
       [](Flags& flags, const FlagValue& value) { flags.has_tabular_counters = switch_from(value); }},
      {"display_aggregates_only",
       [](Flags& flags, const FlagValue& value) { flags.display.has_aggregates_only = switch_from(value); }},
      {"dry_run",
       [](Flags& flags, const FlagValue& value) {
         if (switch_from(value)) flags.repetitions = 1;
       }},
      {"enable_random_interleaving",
       [](Flags& flags, const FlagValue& value) { flags.interleaves = switch_from(value); }},
      {"filter", [](Flags& flags, const FlagValue& value) { flags.filter = required(value) == "all" ? "" : *value; }},
      {"format", [](Flags& flags, const FlagValue& value) { flags.display.format = report_format(value); }},
      {"list_tests", [](Flags& flags, const FlagValue& value) { flags.lists_only = switch_from(value); }},
      {"min_time",
       refused("each repetition is one run from the start state, however short; ask for more --repetitions")},
      {"min_warmup_time",
       [](Flags&, const FlagValue& value) {
         if (parse_real(required(value)) != 0)
           throw InputError("each case gets exactly one run to warm up, and every other run is a row");
       }},
      {"out", [](Flags& flags, const FlagValue& value) { flags.file = required(value); }},
      {"out_format", [](Flags& flags, const FlagValue& value) { flags.in_file.format = report_format(value); }},
      {"perf_counters",
       refused("they would count resetting and verifying too, and only one thread; run ella under perf")},
      {"repetitions",
       [](Flags& flags, const FlagValue& value) { flags.repetitions = parse_count("the number", required(value)); }},
      {"report_aggregates_only",
       [](Flags& flags, const FlagValue& value) { flags.in_file.has_aggregates_only = switch_from(value); }},
      {"time_unit", [](Flags& flags, const FlagValue& value) {
         flags.time_unit = one_of("unit", value, {"ns", "us", "ms", "s"});
       }}};
  return readers;
}

}  // namespace

BenchmarkFlags BenchmarkFlags::parse(const Names& flags) {
  Names known;
  for (const auto& reader : flag_readers()) known.push_back("--benchmark_" + reader.first);
  BenchmarkFlags parsed;
  for (const std::string& flag : flags) {
    const std::size_t equals = flag.find('=');
    const std::size_t which = choose("flag of Google Benchmark", flag.substr(0, equals), known);
    try {
      std::next(flag_readers().begin(), static_cast<std::ptrdiff_t>(which))
          ->second(parsed, equals == std::string::npos ? FlagValue() : flag.substr(equals + 1));
    } catch (const InputError& error) {
      throw InputError(known[which], error.what());
    }
  }
  // As in the library, what is left out of the file is left off the display too.
  parsed.display.has_aggregates_only |= parsed.in_file.has_aggregates_only;
  return parsed;
}

}  // namespace ella::detail
