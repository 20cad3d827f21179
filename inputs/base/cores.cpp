#include "ella/inputs/base/cores.hpp"

#include <fmt/format.h>
#include <sched.h>

#include <algorithm>
#include <fstream>
#include <map>
#include <set>

#include "ella/inputs/base/control_groups.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/fields.hpp"

namespace ella::detail {
namespace {

Cores cores_of_this_thread() {
  cpu_set_t allowed;
  Cores cores;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) return cores;
  for (int core = 0; core < CPU_SETSIZE; ++core) {
    if (CPU_ISSET(core, &allowed)) cores.push_back(core);
  }
  return cores;
}

// Cores for which Linux lists the same siblings in that file are one place.
std::vector<Cores> group_siblings(const Cores& usable, const char* file) {
  std::vector<Cores> places;
  std::map<std::string, std::size_t> known;
  for (const int core : usable) {
    std::string siblings = std::to_string(core);
    std::ifstream(fmt::format("/sys/devices/system/cpu/cpu{}/topology/{}", core, file)) >> siblings;
    const auto [place, is_new] = known.emplace(siblings, places.size());
    if (is_new) places.emplace_back();
    places[place->second].push_back(core);
  }
  return places;
}

[[noreturn]] void refuse_places(const std::string& text) {
  throw InputError("OMP_PLACES",
                   "this back end takes threads, cores, sockets, or usable cores in a list such as "
                   "{0,1},{4:2}; not " +
                       quote(text));
}

// What stands between two braces: numbers, or FIRST:COUNT.
Cores parse_place(const std::string& inside, const std::string& text, const Cores& usable) {
  Names items;
  split_fields(inside, ',', items);
  Cores place;
  for (const std::string& item : items) {
    const std::size_t colon = item.find(':');
    const auto first = parse_unsigned(item.substr(0, colon));
    const auto count = parse_unsigned(colon == std::string::npos ? "1" : item.substr(colon + 1));
    if (!first || !count) refuse_places(text);
    std::copy_if(usable.begin(), usable.end(), std::back_inserter(place), [&](int core) {
      return static_cast<std::uint64_t>(core) >= *first && static_cast<std::uint64_t>(core) - *first < *count;
    });
  }
  if (place.empty()) refuse_places(text);
  return place;
}

}  // namespace

const Cores& usable_cores() {
  static const Cores cores = [] {
    const Cores in_places = openmp_cores();
    const std::set<int> distinct(in_places.begin(), in_places.end());
    return distinct.empty() ? cores_of_this_thread() : Cores(distinct.begin(), distinct.end());
  }();
  return cores;
}

int usable_core_count() {
  return static_cast<int>(std::max(1.0, std::min(control_group_cores(""), static_cast<double>(usable_cores().size()))));
}

void bind_to(const Cores& cores) {
  cpu_set_t set;
  CPU_ZERO(&set);
  for (const int core : cores) CPU_SET(core, &set);
  if (!cores.empty()) sched_setaffinity(0, sizeof set, &set);
}

std::vector<Cores> parse_places(const std::string& text, const Cores& usable) {
  const std::string word = replace_all(lower(text), " ", "");
  if (word == "cores") return group_siblings(usable, "thread_siblings_list");
  if (word == "sockets") return group_siblings(usable, "core_siblings_list");
  std::vector<Cores> places;
  if (word == "threads") {
    for (const Cores& siblings : group_siblings(usable, "thread_siblings_list")) {
      for (const int core : siblings) places.push_back({core});
    }
    return places;
  }
  if (!starts_with(word, "{") || !ends_with(word, "}")) refuse_places(text);
  for (std::size_t begin = 1; begin < word.size();) {
    const std::size_t end = std::min(word.find("},{", begin), word.size() - 1);
    places.push_back(parse_place(word.substr(begin, end - begin), text, usable));
    begin = end + 3;
  }
  return places;
}

std::size_t place_of_thread(const std::string& policy, std::size_t thread, std::size_t threads, std::size_t places) {
  if (policy == "primary") return 0;
  return policy == "close" && threads <= places ? thread : thread * places / threads;
}

}  // namespace ella::detail
