// The tuned `lockstep` and `exclusive` kernel of any rule set with a `status`. It makes exactly the moves of the
// direct kernel, but looks only at nodes whose status is not 0 or may have changed, and keeps counts and statuses.
#pragma once

#include "ella/algorithms/schedules/rule_view.hpp"
#include "ella/algorithms/schedules/state_solver.hpp"

namespace ella::detail {

template <class Rules>
struct CachedReads {
  using State = typename Rules::State;
  static constexpr bool is_cached = true;
  State* states;
  Node* counts;
  std::uint8_t* statuses;

  ELLA_INLINE State operator()(Node j) const { return states[j]; }
  ELLA_INLINE Node* count_at(int counter, Node i) const { return &counts[std::size_t{i} * Rules::counters + counter]; }
  ELLA_INLINE Node count(int counter, Node i) const { return *count_at(counter, i); }
  ELLA_INLINE std::uint8_t status(Node j) const { return statuses[j]; }

  /// Tells neighbour j that i went from `old` to `now`. True if j's status may have changed.
  ELLA_INLINE bool announce(Node i, State old, State now, Node j) const {
    bool may_matter = Rules::counters == 0;
    for (int counter = 0; counter < Rules::counters; ++counter) {
      const Node change = Node{Rules::counts(counter, now, i, j)} - Node{Rules::counts(counter, old, i, j)};
      if (change == 0) continue;
      const Node before = fetch_add(count_at(counter, j), change);
      may_matter = may_matter || smaller(before, before + change) < 2;  // No guard counts past 2.
    }
    return may_matter;
  }
};

template <class Rules>
class TrackedSolver : public StateSolver<Rules> {
 public:
  using State = typename Rules::State;
  using View = RuleView<Rules, CachedReads<Rules>>;

  TrackedSolver(const Instance& instance, const SolverOptions& options)
      : StateSolver<Rules>(instance, options),
        arcs_(2 * instance.graph().edges()),
        counts_("ella::tracked::counts", std::size_t{this->nodes()} * Rules::counters),
        statuses_("ella::tracked::statuses", padded(this->nodes())),
        is_enabled_("ella::tracked::enabled", padded(this->nodes())),
        proposals_("ella::tracked::proposals", this->nodes()),
        touched_("ella::tracked::touched", this->launcher_.words()),
        active_("ella::tracked::active", this->launcher_.words()) {}

  Outcome run(const Limits& limits) override {
    Budget budget(limits);
    const bool is_lockstep = this->options_.schedule != Schedule::exclusive;
    is_enabled_.clear();
    active_.clear();
    Count touched = recount(is_lockstep);
    return budget.until_silent([&] {
      const Count active = refresh_statuses(touched);
      const Count enabled = propose(active, budget.deadline());
      if (enabled == 0 || enabled >= gave_up) return enabled == 0 ? 0 : gave_up;
      // After so many moves, counting afresh costs less than an atomic add for each neighbour of each.
      const bool is_upheaval = is_lockstep && enabled > this->nodes() / 4 && enabled_arcs() > arcs_ / 4;
      const bool announces = !is_upheaval && !are_counts_capped_;
      const Count moves = commit(enabled, budget.outcome().rounds, announces);
      touched = announces ? smaller<Count>(this->launcher_.steps_for(moves), this->nodes()) : recount(is_upheaval);
      return moves;
    });
  }

  Count enabled_arcs() const {
    const Adjacency graph = this->launcher_.graph();
    const std::uint8_t* is_enabled = is_enabled_.data();
    return this->launcher_.over_ranges(
        "ella::tracked::enabled_arcs", graph.nodes, graph.nodes / 4, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          Count arcs = 0;
          for (auto i = static_cast<Node>(begin); i < end; ++i) arcs += Count{is_enabled[i]} * graph.degree(i);
          return arcs;
        });
  }

  /// Touches every node, and returns their number.
  Count recount(bool may_cap) {
    if (Rules::counters > 0) build_counts(may_cap);
    return this->launcher_.assign(touched_.data(), AllNodes{this->nodes()});
  }

  /// Few counted nodes push; many are better pulled, without atomics. If very many, a pull may stop at 2: such counts
  /// serve the guards for one round, but cannot be kept up to date.
  void build_counts(bool may_cap) {
    const Launcher& launcher = this->launcher_;
    const Adjacency graph = launcher.graph();
    const CachedReads<Rules> cache = reads();
    const NodeBits counted{touched_.data()};
    const Count size = launcher.over_words(
        "ella::tracked::find_counted", KOKKOS_LAMBDA(std::size_t word) {
          Word bits = 0;
          for (std::size_t k = 0; k < 64; ++k) bits |= Word{Rules::is_counted(cache.states[word * 64 + k])} << k;
          return Count(count_bits(counted.words[word] = bits));
        });
    const bool are_rows_long = launcher.steps_for(1) > 16;
    const bool is_capped = are_counts_capped_ = may_cap && are_rows_long && size > graph.nodes / 4;
    if (size <= graph.nodes / 8) {
      counts_.clear();
      launcher.over_nodes(
          "ella::tracked::push_counts", counted, size, KOKKOS_LAMBDA(Node i, Lanes lanes) {
            lanes.each(graph.neighbours(i), [&](Node j) { cache.announce(i, 0, cache.states[i], j); });
            return Count{0};
          });
      return;
    }
    launcher.over_all_nodes(
        "ella::tracked::pull_counts", KOKKOS_LAMBDA(Node i, Lanes lanes) {
          lanes.write([&] {
            const Neighbours row = graph.neighbours(i);
            for (int counter = 0; counter < Rules::counters; ++counter) {
              Node count = 0;
              for (const Node* j = row.first; j != row.last && !(is_capped && count >= 2); ++j)
                count += Node{Rules::counts(counter, cache.states[*j], *j, i)};
              *cache.count_at(counter, i) = count;
            }
          });
          return Count{0};
        });
  }

  /// Returns how many nodes are active: those whose status is not 0.
  Count refresh_statuses(Count touched_size) {
    const Launcher& launcher = this->launcher_;
    const Adjacency graph = launcher.graph();
    const ServiceSets services = launcher.instance().services;
    const CachedReads<Rules> cache = reads();
    Word* touched = touched_.data();
    Word* active = active_.data();
    const Offset steps = Rules::counters > 0 ? touched_size : launcher.steps_for(touched_size);
    return launcher.over_ranges(
        "ella::tracked::status", launcher.words(), steps, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          const View view(graph, services, cache);
          Count size = 0;
          for (std::size_t word = begin; word < end; ++word) {
            Word bits = active[word] & ~touched[word];
            for (Word left = touched[word]; left != 0; left &= left - 1) {
              const auto i = static_cast<Node>(word * 64) + static_cast<Node>(lowest_bit(left));
              bits |= Word{(cache.statuses[i] = Rules::status(view, i)) != 0} << (i % 64);
            }
            touched[word] = 0;
            size += Count(count_bits(active[word] = bits));
          }
          return size;
        });
  }

  Count propose(Count active, Deadline deadline) {
    const Launcher& launcher = this->launcher_;
    const Adjacency graph = launcher.graph();
    const ServiceSets services = launcher.instance().services;
    const CachedReads<Rules> cache = reads();
    State* proposals = proposals_.data();
    std::uint8_t* is_enabled = is_enabled_.data();
    return launcher.over_nodes(
        "ella::tracked::propose", NodeBits{active_.data()}, active, KOKKOS_LAMBDA(Node i, Lanes lanes) {
          return lanes.once([&]() -> Count {
            const View view(graph, services, cache, deadline);
            const auto move = Rules::step(view, i);
            if (view.has_expired()) return gave_up;
            is_enabled[i] = move.is_enabled() ? 1 : 0;
            proposals[i] = move.states[0];
            return is_enabled[i];
          });
        });
  }

  struct EnabledNodes {
    const Word* active;
    const std::uint8_t* is_enabled;
    ELLA_INLINE Word word(std::size_t index) const { return active[index] == 0 ? 0 : pack_bytes(is_enabled, index); }
  };

  /// It reads no other node's state, so it can write in place.
  Count commit(Count enabled, Count round, bool announces) {
    const Launcher& launcher = this->launcher_;
    const Adjacency graph = launcher.graph();
    const CachedReads<Rules> cache = reads();
    const State* proposals = proposals_.data();
    std::uint8_t* is_enabled = is_enabled_.data();
    const Word* active = active_.data();
    const NodeBits touched{touched_.data()};
    const bool is_exclusive = this->options_.schedule == Schedule::exclusive;
    const Count moves = launcher.over_nodes(
        "ella::tracked::commit", EnabledNodes{active, is_enabled}, enabled, KOKKOS_LAMBDA(Node i, Lanes lanes)->Count {
          if (is_exclusive && !holds_highest_ticket(graph, is_enabled, i, round)) return 0;
          const auto old = static_cast<State>(lanes.once([&] { return Word{cache.states[i]}; }));
          const State now = proposals[i];
          if (announces && (Rules::counters == 0 || Rules::is_counted(old) || Rules::is_counted(now))) {
            lanes.each(graph.neighbours(i), [&](Node j) {
              if (cache.announce(i, old, now, j)) touched.insert(j);
            });
          }
          lanes.write([&] {
            cache.states[i] = now;
            if (announces) touched.insert(i);
          });
          return 1;
        });
    launcher.over_words(
        "ella::tracked::disable", KOKKOS_LAMBDA(std::size_t word) {
          if (active[word] != 0) unpack_bits(0, is_enabled, word);
          return Count{0};
        });
    return moves;
  }

 private:
  CachedReads<Rules> reads() const { return {this->states_.data(), counts_.data(), statuses_.data()}; }

  Offset arcs_;
  Array<Node> counts_;
  Array<std::uint8_t> statuses_;
  Array<std::uint8_t> is_enabled_;
  Array<State> proposals_;
  Array<Word> touched_;
  Array<Word> active_;
  bool are_counts_capped_ = false;
};

}  // namespace ella::detail
