// What the engine for rule sets does at one node of a rank. As the tracked kernel, it keeps counts and statuses of the
// owned nodes. With a ghost it keeps the owner's summary of the same, so a guard that reads those needs no second hop.
#pragma once

#include "ella/algorithms/engine/distributed/part_view.hpp"
#include "ella/algorithms/engine/generic/tracked_cache.hpp"

namespace ella::detail {

/// A node's status in the low byte, then two bits for each count, and on top whether it is enabled in this round.
struct Summary {
  static constexpr int most_counters = 11;
  static constexpr std::uint32_t is_enabled = 1U << 31;

  ELLA_INLINE static int shift_of(int counter) { return 8 + 2 * counter; }
};

/// What a sweep counts, in one sum.
struct SweepResult {
  static constexpr Count one_move = 1;
  static constexpr Count one_correction = Count{1} << 21;
  static constexpr Count one_visit = Count{1} << 42;
};

template <class Rules>
struct PartCache {
  using State = typename Rules::State;
  static constexpr bool is_cached = true;

  Locator locate;
  NodeBits owned;
  State* states;
  Node* counts;
  std::uint8_t* statuses;
  /// Of a ghost, the last that was received; of an owned node, the last that was sent.
  std::uint32_t* summaries;
  std::uint32_t published;

  ELLA_INLINE Node* count_at(int counter, Node i) const { return &counts[std::size_t{i} * Rules::counters + counter]; }
  ELLA_INLINE std::uint32_t summary(Node i, std::uint32_t reading) const {
    if ((published & reading) == 0) locate.raise(reading);
    return summaries[i];
  }

  ELLA_INLINE State operator()(Node id) const { return load(&states[locate(id)]); }
  ELLA_INLINE Node count(int counter, Node id) const {
    const Node i = locate(id);
    return owned.contains(i) ? load(count_at(counter, i))
                             : summary(i, Reading::counts) >> Summary::shift_of(counter) & 3;
  }
  template <class View>
  ELLA_INLINE std::uint8_t status(const View& view, Node id) const {
    if constexpr (Rules::has_status) {
      const Node i = locate(id);
      return owned.contains(i) ? kept_status(view, i, id) : static_cast<std::uint8_t>(summary(i, Reading::statuses));
    } else {
      return Rules::status(view, id);
    }
  }
  template <class View>
  ELLA_INLINE std::uint8_t kept_status(const View& view, Node i, Node id) const {
    if constexpr (!Rules::has_status) {
      return 1;
    } else if constexpr (Rules::counters > 0) {
      return Rules::status(view, id);
    } else {
      std::uint8_t status = load(&statuses[i]);
      if (status == unknown_status) store(&statuses[i], status = Rules::status(view, id));
      return status;
    }
  }
};

template <class Rules>
struct RuleSweep {
  using State = typename Rules::State;
  using View = RuleView<Rules, PartCache<Rules>, PartView>;

  PartView graph;
  PartCache<Rules> cache;
  const Node* ids;
  NodeBits shared;
  /// The owned nodes that may be enabled.
  NodeBits due;
  /// The shared nodes whose readers may need an update, as a set and as a list.
  NodeBits dirty;
  EntryList dirty_list;
  State* sent_states;
  std::uint8_t* is_enabled;
  /// A node and its next state. Without them, a move is made at once.
  EntryList proposals;
  Deadline deadline;
  bool has_races;
  bool evaluates_all;

  ELLA_INLINE View make_view() const { return {graph, cache, deadline}; }

  ELLA_INLINE Word add_bits(Word* word, Word bits) const {
    if (!has_races) return *word |= bits;
    release_fence();
    return fetch_or(word, bits);
  }

  ELLA_INLINE void mark_dirty(Node i, Appender& dirtied) const {
    if (!shared.contains(i) || dirty.contains(i)) return;
    if (!has_races) dirty.words[i / 64] |= bit_of(i);
    if (!has_races || dirty.claim(i)) dirtied.push(i);
  }

  ELLA_INLINE void wake(Node i, Appender& dirtied) const {
    if (Rules::counters == 0) store(&cache.statuses[i], unknown_status);
    add_bits(&due.words[i / 64], bit_of(i));
    if (cache.published != 0) mark_dirty(i, dirtied);
  }

  /// True if a guard could tell.
  ELLA_INLINE bool recount(Node from, State old, State now, Node j, Node to) const {
    bool can_tell = false;
    for (int counter = 0; counter < Rules::counters; ++counter) {
      const Node change = change_of_count<Rules>(counter, from, old, now, to);
      Node* count = cache.count_at(counter, j);
      if (change != 0)
        can_tell |= guards_can_tell(has_races ? fetch_add(count, change) : (*count += change) - change, change);
    }
    return can_tell;
  }

  /// Tells the owned neighbours that i, which may be a ghost, went from `old` to `now`.
  ELLA_INLINE void announce(const View& view, Node i, State old, State now, Appender& dirtied) const {
    if (Rules::counters > 0 && !Rules::is_counted(old) && !Rules::is_counted(now)) return;
    const Neighbours row = graph.local.neighbours(i);
    const Neighbours row_ids = graph.in_ids(row);
    for (Node k = 0; k < smaller<Node>(row.size(), 64) && Rules::counters > 0; ++k) prefetch(cache.count_at(0, row[k]));
    for (Node k = 0; k < row.size(); ++k) {
      const Node j = row[k];
      if (!cache.owned.contains(j)) continue;
      // Under races a kept status may be out of date, and so cannot rule a change out.
      const bool is_noticed = Rules::counters > 0 ? recount(ids[i], old, now, j, row_ids[k])
                              : has_races         ? true
                                                  : cache.statuses[j] != unknown_status &&
                                                Rules::may_change_status(view, row_ids[k], cache.statuses[j], old, now);
      if (is_noticed) wake(j, dirtied);
    }
  }

  ELLA_INLINE void move(const View& view, Node i, State now, Appender& dirtied) const {
    const State old = load(&cache.states[i]);
    store(&cache.states[i], now);
    wake(i, dirtied);
    mark_dirty(i, dirtied);
    announce(view, i, old, now, dirtied);
  }

  /// The due nodes from `low` up to `limit`, from the end that the rules favour.
  ELLA_INLINE Count sweep(Node low, Node limit) const {
    const View view = make_view();
    Appender dirtied(dirty_list);
    Appender proposed(proposals);
    Count sum = 0;
    for (std::size_t k = low / 64, last = (limit - 1) / 64; k <= last; ++k) {
      const std::size_t word = Rules::favours_high_ids ? last - (k - low / 64) : k;
      Word left = due.word(word) & nodes_between(word, low, limit);
      if (left == 0) continue;
      has_races ? void(fetch_and(&due.words[word], ~left)) : void(due.words[word] &= ~left);
      acquire_fence();
      Word still_due = 0;
      while (left != 0) {
        const auto i = static_cast<Node>(word * 64 + (Rules::favours_high_ids ? highest_bit(left) : lowest_bit(left)));
        left &= ~bit_of(i);
        sum += visit(view, i, still_due, proposed, dirtied);
      }
      add_bits(&due.words[word], still_due);
    }
    if (view.has_expired()) graph.locate.raise(RunCounters::is_late);
    return sum;
  }

  ELLA_INLINE Count visit(const View& view, Node i, Word& still_due, Appender& proposed, Appender& dirtied) const {
    const std::uint8_t kept = load(&cache.statuses[i]);
    if (has_races) store(&cache.statuses[i], unknown_status);
    const std::uint8_t status = cache.kept_status(view, i, ids[i]);
    // A neighbour may have read the old status, and must look again.
    const bool was_wrong = Rules::has_status && Rules::counters == 0 && kept != unknown_status && kept != status;
    if (was_wrong) mark_dirty(i, dirtied);
    const Count counted = SweepResult::one_visit + Count{was_wrong} * SweepResult::one_correction;
    if (status == 0 && !evaluates_all) return counted;
    still_due |= bit_of(i);
    const Move<State> step = Rules::step(view, ids[i]);
    if (!step.is_enabled() || view.has_expired()) return counted;
    proposals.words != nullptr ? proposed.push(i, step.states[0]) : move(view, i, step.states[0], dirtied);
    return counted + SweepResult::one_move;
  }

  ELLA_INLINE std::uint32_t summarise(const View& view, Node i) const {
    std::uint32_t summary = (cache.published & Reading::statuses) != 0 ? cache.kept_status(view, i, ids[i]) : 0;
    for (int counter = 0; counter < Rules::counters && (cache.published & Reading::counts) != 0; ++counter)
      summary |= smaller<Node>(*cache.count_at(counter, i), 2) << Summary::shift_of(counter);
    return summary;
  }

  /// Appends an entry if the readers of i do not know all that they should.
  ELLA_INLINE void send(const View& view, Node i, bool renews_summary, Appender& updates) const {
    const std::uint32_t sent = cache.summaries[i];
    const std::uint32_t summary = (renews_summary ? summarise(view, i) : sent & ~Summary::is_enabled) |
                                  (is_enabled[i] != 0 ? std::uint32_t{Summary::is_enabled} : 0);
    if (summary == sent && cache.states[i] == sent_states[i]) return;
    updates.push(i, sent_states[i] = cache.states[i], cache.summaries[i] = summary);
  }

  ELLA_INLINE void receive(const View& view, const std::uint32_t* entry, bool has_summary, Appender& dirtied) const {
    const Node i = entry[0];
    const State old = cache.states[i];
    const auto now = static_cast<State>(entry[1]);
    if (has_summary) cache.summaries[i] = entry[2], is_enabled[i] = entry[2] >= Summary::is_enabled ? 1 : 0;
    if (old == now) return;
    store(&cache.states[i], now);
    announce(view, i, old, now, dirtied);
  }

  /// Under `exclusive`, with the tickets of one process.
  ELLA_INLINE bool holds_highest_ticket(Node i, Count round) const {
    const Word ticket = ticket_of(ids[i], round);
    for (const Node j : graph.local.neighbours(i)) {
      if (is_enabled[j] != 0 && ticket_of(ids[j], round) > ticket) return false;
    }
    return true;
  }
};

}  // namespace ella::detail
