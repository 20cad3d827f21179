// Colours and markers, by greedy colouring of the series that share a figure.
#include <algorithm>
#include <map>
#include <set>

#include "ella/results/phrases.hpp"
#include "ella/results/report/section.hpp"

namespace ella::detail {
namespace {

std::string colour_key(const Series& series) { return series.method.empty() ? series.name : series.method; }

// Async is blue and lockstep orange where it can be. Those two are not the first choice of any other method.
std::size_t preferred_colour(const Series& series) {
  return series.method.empty() || ends_with(series.method, " async") ? 0
         : ends_with(series.method, " lockstep")                     ? 1
                                                                     : 2;
}

// The first from `preferred` on with the least weight against it.
std::size_t least_taken(const std::vector<std::size_t>& taken, std::size_t preferred) {
  std::size_t best = preferred % taken.size();
  for (std::size_t step = 1; step < taken.size(); ++step) {
    if (const std::size_t next = (preferred + step) % taken.size(); taken[next] < taken[best]) best = next;
  }
  return best;
}

struct Appearance {
  Series* series;
  const Chart* chart;
};
using Appearances = std::vector<Appearance>;

// Those with one key come together. A problem's own algorithm chooses first.
std::vector<Appearances> in_order_of_choice(std::vector<Section>& sections,
                                            const std::function<std::string(const Series&)>& key) {
  std::map<std::string, Appearances> by_key;
  for (Section& section : sections) {
    for (Chart& chart : section.charts) {
      for (Series& series : chart.series) by_key[key(series)].push_back({&series, &chart});
    }
  }
  std::map<std::pair<bool, NaturalKey>, Appearances> ranked;
  for (auto& [name, appearances] : by_key) {
    const Series& series = *appearances[0].series;
    ranked[{!starts_with(series.method, series.problem + " "), {name}}] = std::move(appearances);
  }
  std::vector<Appearances> ordered;
  ordered.reserve(ranked.size());
  for (auto& entry : ranked) ordered.push_back(std::move(entry.second));
  return ordered;
}

}  // namespace

void assign_styles(std::vector<Section>& sections) {
  std::set<const Series*> done;
  for (const Appearances& alike : in_order_of_choice(sections, colour_key)) {
    std::vector<std::size_t> taken(series_colour_count);
    for (const Appearance& appearance : alike) {
      for (const Series& other : appearance.chart->series) taken[other.colour] += done.count(&other);
    }
    const std::size_t colour = least_taken(taken, preferred_colour(*alike[0].series));
    for (const Appearance& appearance : alike) appearance.series->colour = colour, done.insert(appearance.series);
  }
  done.clear();
  for (const Appearances& alike : in_order_of_choice(sections, &Series::name)) {
    // To share a neighbour's marker is a pity; to share its colour too is a fault.
    constexpr std::size_t weight_of_a_fault = 1'000'000;
    std::vector<std::size_t> taken(series_marker_count);
    for (const auto [series, chart] : alike) {
      for (const Series& other : chart->series)
        taken[other.marker] += done.count(&other) * (other.colour == series->colour ? weight_of_a_fault : 1);
    }
    const std::size_t marker = least_taken(taken, alike[0].series->colour);
    for (const Appearance& appearance : alike) appearance.series->marker = marker, done.insert(appearance.series);
  }
}

}  // namespace ella::detail
