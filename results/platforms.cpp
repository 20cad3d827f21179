#include "ella/results/platforms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ella/inputs/base/text/fields.hpp"

namespace ella::detail {
namespace {

Names words_of(const std::string& text) {
  Names words;
  split_fields(text, ' ', words);
  return words;
}

// The flags of `row` that one of the others lacks.
std::string own_flags(const Row& row, const Rows& others) {
  Names own;
  for (const std::string& flag : words_of(row.flags)) {
    const auto lacks_it = [&](const Row& other) {
      const Names theirs = words_of(other.flags);
      return !theirs.empty() && std::find(theirs.begin(), theirs.end(), flag) == theirs.end();
    };
    if (std::any_of(others.begin(), others.end(), lacks_it)) own.push_back(flag);
  }
  return join(own, " ");
}

// "Intel(R) Xeon(R) CPU E5-2680 v4 @ 2.40GHz" is "Intel Xeon E5-2680 v4".
std::string short_device(const Row& row) {
  Names kept;
  const std::string plain = replace_all(replace_all(row.device, "(R)", ""), "(TM)", "");
  for (const std::string& word : words_of(plain.substr(0, plain.find(" @ ")))) {
    if (word != "CPU" && word != "Processor" && !ends_with(word, "-Core")) kept.push_back(word);
  }
  return join(kept, " ");
}

using RowText = std::function<std::string(const Row&)>;

bool differ_in(const Rows& rows, const RowText& part) { return group_rows(rows, part).size() > 1; }

Rows alike_in(const Rows& rows, const Row& row, const RowText& part) {
  return select_rows(rows, [&](const Row& other) { return part(other) == part(row); });
}

std::string describe_place(const Row& row, const Rows& platforms) {
  const bool is_short_enough = !differ_in(alike_in(platforms, row, short_device), &Row::device);
  const std::string device = is_short_enough ? short_device(row) : row.device;
  return (device.empty() ? "" : " on " + device) + (differ_in(platforms, &Row::host) ? " at " + row.host : "");
}

// Only as far as it differs from the other builds of that back end.
std::string describe_build(const Row& row, const Rows& platforms) {
  Rows rivals = alike_in(platforms, row, [](const Row& any) { return any.backend + any.device + any.host; });
  std::string text;
  if (differ_in(rivals, &Row::compiler)) text += ", " + (row.compiler.empty() ? "unknown compiler" : row.compiler);
  rivals = alike_in(rivals, row, &Row::compiler);
  if (differ_in(rivals, &Row::kokkos)) text += ", Kokkos " + (row.kokkos.empty() ? "unknown" : row.kokkos);
  rivals = alike_in(rivals, row, &Row::kokkos);
  if (!differ_in(rivals, &Row::flags)) return text;
  // Two sets of flags may differ in their order alone.
  const RowText brief = [&](const Row& any) { return any.flags.empty() ? "unknown flags" : own_flags(any, rivals); };
  const std::string flags = differ_in(alike_in(rivals, row, brief), &Row::flags) ? row.flags : brief(row);
  return flags.empty() ? text : text + ", " + flags;
}

bool shows_threads(const Row& row, const Rows& platforms) {
  const Rows alike = alike_in(platforms, row, [](const Row& any) { return any.backend + any.device; });
  return (row.backend != "serial" && !is_gpu_backend(row.backend)) ||
         differ_in(alike, [](const Row& any) { return std::to_string(any.threads); });
}

}  // namespace

Names build_differences(const Row& before, const Row& after) {
  const auto differs = [&](std::string Row::*column) {
    return before.*column != after.*column && !(before.*column).empty() && !(after.*column).empty();
  };
  Names phrases;
  if (differs(&Row::compiler)) phrases.push_back(fmt::format("compiler {} to {}", before.compiler, after.compiler));
  if (differs(&Row::kokkos)) phrases.push_back(fmt::format("Kokkos {} to {}", before.kokkos, after.kokkos));
  if (differs(&Row::flags)) {
    const std::string lost = own_flags(before, {after});
    const std::string gained = own_flags(after, {before});
    phrases.push_back(lost.empty() && gained.empty() ? "the order of the flags"
                                                     : fmt::format("flags '{}' to '{}'", lost, gained));
  }
  return phrases;
}

Rows with_platform_names(Rows rows) {
  if (std::none_of(rows.begin(), rows.end(), [](const Row& row) { return row.platform_name.empty(); })) return rows;
  std::map<std::string, std::size_t> places;
  Rows platforms;
  for (const Row& row : rows) {
    if (places.emplace(row.platform(), platforms.size()).second) platforms.push_back(row);
  }
  for (Row& platform : platforms) {
    const std::string rest = describe_build(platform, platforms) + describe_place(platform, platforms);
    const std::string threads = shows_threads(platform, platforms) ? fmt::format(" x{}", platform.threads) : "";
    platform.name_without_threads = platform.backend + rest;
    platform.platform_name = fmt::format("{}{}{}", platform.backend, threads, rest);
  }
  for (Row& row : rows) {
    const Row& named = platforms[places.at(row.platform())];
    row.name_without_threads = named.name_without_threads;
    row.platform_name = named.platform_name;
  }
  return rows;
}

}  // namespace ella::detail
