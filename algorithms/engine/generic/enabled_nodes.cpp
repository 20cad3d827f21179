#include "ella/algorithms/engine/generic/enabled_nodes.hpp"

#include <algorithm>
#include <utility>

#include "ella/algorithms/engine/backend/time_limit.hpp"
#include "ella/inputs/base/memory.hpp"
#include "ella/inputs/base/prefetch.hpp"

namespace ella::detail {
namespace {

// Beyond a state and a status of each neighbour. It keeps the lists linear in the size of the graph.
constexpr std::size_t most_listed_reads = 1024;
// A status reads only its node's row, so it needs no list. But a hub's mostly stops early, and a list spares it most
// wakings.
constexpr Node least_degree_to_list_a_status = 64;
constexpr std::uint32_t logs_between_looks_at_the_clock = 64;

void sort_without_repeats(std::vector<Node>& nodes) {
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
}

std::size_t count_cells(const Network& graph) {
  if (graph.nodes > UINT32_MAX / 2) throw InputError("a seeded daemon takes fewer than 2^31 nodes");
  require_memory("a seeded daemon",
                 100.0 * graph.nodes + 16.0 * static_cast<double>(graph.nodes > 0 ? graph.offsets[graph.nodes] : 0));
  return 2 * std::size_t{graph.nodes};
}

}  // namespace

EnabledNodes::EnabledNodes(const RuleModel& model, const Network& graph, const std::vector<WideState>& states)
    : model_(model),
      graph_(graph),
      states_(states),
      statuses_(graph.nodes, 1),
      owes_(graph.nodes),
      places_(graph.nodes),
      wakings_(count_cells(graph)),
      readers_(wakings_.size()),
      read_stamps_(wakings_.size()),
      read_cells_(wakings_.size()) {
  for (Node i = 0; i < graph.nodes; ++i) readers_[i].reserve(std::size_t{graph.degree(i)} + 1);
}

void EnabledNodes::begin_run(std::uint64_t deadline) {
  deadline_ = deadline;
  is_late_ = false;
  owing_ = 0;
  candidates_.clear();
  std::fill(places_.begin(), places_.end(), no_node);
  std::fill(owes_.begin(), owes_.end(), 0);
  for (Readers& readers : readers_) readers.clear();
  far_readers_.clear();
  for (Node i = 0; i < graph_.nodes; ++i) {
    if (model_.probe_status != nullptr) evaluate_status(i);
    set_candidate(i, statuses_[i] != 0);
  }
}

GuardProbe EnabledNodes::probe() const {
  return {0, nullptr, nullptr, deadline_, model_.probe_status != nullptr ? statuses_.data() : nullptr};
}

// From the last down, since one that leaves is replaced by the last.
void EnabledNodes::begin_round() {
  for (std::size_t k = candidates_.size(); k-- > 0;) {
    if (const Node i = candidates_[k]; evaluate_guard(i, true)) owes_[i] = 1, ++owing_;
  }
  is_late_ |= Deadline{deadline_}.has_passed();
}

void EnabledNodes::confirm_all() {
  for (std::size_t k = candidates_.size(); k-- > 0;) confirm(candidates_[k]);
}

void EnabledNodes::note_step(const std::vector<Node>& movers, const std::vector<Node>& written) {
  woken_statuses_.clear();
  woken_guards_.clear();
  for (const Node i : movers) settle(i), wake_guard(i);
  for (const Node j : written) {
    wake(readers_[j]);
    if (model_.probe_status == nullptr) continue;
    const auto wake_unlisted = [&](Node k) {
      if (graph_.degree(k) < least_degree_to_list_a_status)
        woken_statuses_.push_back(k), prefetch(graph_.neighbours(k).first);
    };
    wake_unlisted(j);
    for (const Node k : graph_.neighbours(j)) wake_unlisted(k);
  }
  wake(far_readers_);
  sort_without_repeats(woken_statuses_);
  for (const Node j : woken_statuses_) {
    if (evaluate_status(j)) wake_guard(j), wake(readers_[graph_.nodes + j]);
  }
  sort_without_repeats(woken_guards_);
  for (const Node i : woken_guards_) {
    set_candidate(i, statuses_[i] != 0);
    if (owes_[i] != 0 && (statuses_[i] == 0 || !evaluate_guard(i, true))) settle(i);
  }
}

void EnabledNodes::settle(Node i) { owing_ -= std::exchange(owes_[i], 0); }

void EnabledNodes::wake_guard(Node i) { ++wakings_[i], woken_guards_.push_back(i); }

void EnabledNodes::wake(Readers& readers) {
  for (const auto [cell, wakings] : readers) {
    if (wakings_[cell] != wakings) continue;
    cell < graph_.nodes ? wake_guard(cell) : (++wakings_[cell], woken_statuses_.push_back(cell - graph_.nodes));
  }
  readers.clear();
}

ReadLog EnabledNodes::open_log() {
  if (++stamp_ == 0) std::fill(read_stamps_.begin(), read_stamps_.end(), stamp_++);
  if (stamp_ % logs_between_looks_at_the_clock == 0) is_late_ |= Deadline{deadline_}.has_passed();
  return {read_stamps_.data(), stamp_, read_cells_.data()};
}

bool EnabledNodes::evaluate_status(Node i) {
  if (is_late_) return false;
  ReadLog log = open_log();
  const bool is_listed = graph_.degree(i) >= least_degree_to_list_a_status;
  const std::uint8_t now =
      model_.probe_status(graph_, states_.data(), i, {0, nullptr, is_listed ? &log : nullptr, deadline_});
  enlist(graph_.nodes + i, log);
  return std::exchange(statuses_[i], now) != now;
}

bool EnabledNodes::evaluate_guard(Node i, bool is_watched_if_enabled) {
  if (is_late_) return true;
  ReadLog log = open_log();
  GuardProbe watched = probe();
  watched.reads = &log;
  const bool is_enabled = model_.probe_step(graph_, states_.data(), i, watched).is_enabled();
  if (!is_enabled || is_watched_if_enabled) enlist(i, log);
  set_candidate(i, is_enabled);
  return is_enabled;
}

void EnabledNodes::enlist(Node cell, const ReadLog& log) {
  // A full list first drops what is out of date, and grows only if that frees too little.
  const auto add_to = [&, reader = Reader{cell, wakings_[cell]}](Readers& readers) {
    if (readers.size() == readers.capacity()) {
      readers.erase(
          std::remove_if(readers.begin(), readers.end(), [&](Reader old) { return wakings_[old.cell] != old.wakings; }),
          readers.end());
      if (2 * readers.size() > readers.capacity()) readers.reserve(2 * readers.capacity());
    }
    readers.push_back(reader);
  };
  if (log.size > 2 * std::size_t{graph_.degree(cell % graph_.nodes)} + most_listed_reads) return add_to(far_readers_);
  for (std::size_t k = 0; k < log.size; ++k) prefetch(&readers_[read_cells_[k]]);
  for (std::size_t k = 0; k < log.size; ++k)
    prefetch(readers_[read_cells_[k]].data() + readers_[read_cells_[k]].size());
  for (std::size_t k = 0; k < log.size; ++k) add_to(readers_[read_cells_[k]]);
}

void EnabledNodes::set_candidate(Node i, bool is_one) {
  if (is_one == is_candidate(i)) return;
  if (is_one) {
    places_[i] = static_cast<Node>(candidates_.size());
    candidates_.push_back(i);
    return;
  }
  const Node last = candidates_.back();
  candidates_[places_[last] = places_[i]] = last;
  candidates_.pop_back();
  places_[i] = no_node;
}

}  // namespace ella::detail
