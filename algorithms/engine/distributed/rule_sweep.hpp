// What the engine for rule sets does at one node of a rank. As the tracked kernel, it keeps counts and statuses of the
// owned nodes. With a ghost it keeps the owner's summary of the same, so a guard that reads those needs no second hop.
#pragma once

#include "ella/algorithms/engine/distributed/outbox.hpp"
#include "ella/algorithms/engine/distributed/part_view.hpp"
#include "ella/algorithms/engine/generic/tracked_cache.hpp"

namespace ella::detail {

/// A node's status in the low byte, then two bits for each count, and on top whether it is enabled in this round.
struct Summary {
  static constexpr int most_counters = 11;
  static constexpr std::uint32_t is_enabled = 1U << 31;

  ELLA_INLINE static int shift_of(int counter) { return 8 + 2 * counter; }
};

/// What a sweep has done.
struct SweepResult {
  /// A launch may make this many visits, and no count can exceed that.
  static constexpr Node most_visits = 1 << 20;

  Count moves = 0;
  /// Of statuses that were kept, and out of date.
  Count corrections = 0;
  Count visits = 0;

  ELLA_INLINE Count packed() const { return pack_counts(moves, corrections, visits); }
  static SweepResult unpack(Count sum) {
    return {packed_field<3>(sum, 0), packed_field<3>(sum, 1), packed_field<3>(sum, 2)};
  }
};

/// For the tracked kernel's cache. With threads it trusts no status, since a rank makes no last check of them all.
struct RankAccess : SharedAccess {
  bool has_threads;

  ELLA_INLINE bool has_races() const { return has_threads; }
  ELLA_INLINE bool trusts_statuses() const { return !has_threads; }
};

/// What guards read, by id: the tracked kernel's cache for an owned node, and the owner's summary for a ghost.
template <class Rules>
struct PartReads {
  static constexpr bool is_cached = true;

  TrackedCache<Rules, RankAccess> cache;
  Locator locate;
  NodeBits owned;
  /// Of a ghost, the last that was received; of an owned node, the last that was sent.
  std::uint32_t* summaries;
  std::uint32_t published;

  ELLA_INLINE std::uint32_t summary(Node i, std::uint32_t reading) const {
    if ((published & reading) == 0) locate.raise(reading);
    return summaries[i];
  }

  ELLA_INLINE typename Rules::State operator()(Node id) const { return cache(locate(id)); }
  ELLA_INLINE Node count(int counter, Node id) const {
    const Node i = locate(id);
    return owned.contains(i) ? cache.count(counter, i) : summary(i, Reading::counts) >> Summary::shift_of(counter) & 3;
  }
  template <class View>
  ELLA_INLINE std::uint8_t status(const View& view, Node id) const {
    if constexpr (Rules::has_status) {
      const Node i = locate(id);
      return owned.contains(i) ? cache.status(view, i, id) : static_cast<std::uint8_t>(summary(i, Reading::statuses));
    } else {
      return Rules::status(view, id);
    }
  }
  /// Without a `status`, any node may be enabled.
  template <class View>
  ELLA_INLINE std::uint8_t owned_status(const View& view, Node i, Node id) const {
    if constexpr (Rules::has_status) return cache.status(view, i, id);
    return 1;
  }
};

template <class Rules>
struct RuleSweep {
  using State = typename Rules::State;
  using View = RuleView<Rules, PartReads<Rules>, PartView>;

  PartView graph;
  PartReads<Rules> reads;
  const Node* ids;
  NodeBits shared;
  /// The owned nodes that may be enabled.
  NodeBits due;
  /// The shared nodes whose readers may need an update, as a set and as a list.
  NodeBits dirty;
  AppendList dirty_list;
  std::uint32_t* sent_states;
  std::uint8_t* is_enabled;
  /// A node and its next state. Without them, a move is made at once.
  AppendList proposals;
  Deadline deadline;
  bool evaluates_all;

  ELLA_INLINE View make_view() const { return {graph, reads, deadline}; }
  ELLA_INLINE const TrackedCache<Rules, RankAccess>& cache() const { return reads.cache; }
  ELLA_INLINE bool has_races() const { return cache().access.has_races(); }

  ELLA_INLINE Word add_bits(Word* word, Word bits) const {
    if (!has_races()) return *word |= bits;
    release_fence();
    return fetch_or(word, bits);
  }

  ELLA_INLINE void mark_dirty(Node i, Appender& dirtied) const {
    if (!shared.contains(i) || dirty.contains(i)) return;
    if (!has_races()) dirty.words[i / 64] |= bit_of(i);
    if (!has_races() || dirty.claim(i)) dirtied.push(i);
  }

  ELLA_INLINE void wake(Node i, Appender& dirtied) const {
    if (Rules::counters == 0) cache().forget_status(i);
    add_bits(&due.words[i / 64], bit_of(i));
    if (reads.published != 0) mark_dirty(i, dirtied);
  }

  /// Tells the owned neighbours that i, which may be a ghost, went from `old` to `now`.
  ELLA_INLINE void announce(const View& view, Node i, State old, State now, Appender& dirtied) const {
    const StateChange<State> change{ids[i], old, now};
    if (!cache().may_be_noticed(change)) return;
    const Neighbours row = graph.local.neighbours(i);
    const Neighbours row_ids = graph.in_ids(row);
    if (Rules::counters > 0) cache().prefetch_neighbours(row);
    for (Node k = 0; k < row.size(); ++k) {
      if (reads.owned.contains(row[k]) && cache().notices(view, change, row[k], row_ids[k])) wake(row[k], dirtied);
    }
  }

  ELLA_INLINE void move(const View& view, Node i, State now, Appender& dirtied) const {
    const State old = load(&cache().states[i]);
    store(&cache().states[i], now);
    wake(i, dirtied);
    mark_dirty(i, dirtied);
    announce(view, i, old, now, dirtied);
  }

  /// The due nodes from `low` up to `limit`, from the end that the rules favour.
  ELLA_INLINE SweepResult sweep(Node low, Node limit) const {
    const View view = make_view();
    Appender dirtied(dirty_list);
    Appender proposed(proposals);
    SweepResult done;
    for (std::size_t k = low / 64, last = (limit - 1) / 64; k <= last; ++k) {
      const std::size_t word = Rules::favours_high_ids ? last - (k - low / 64) : k;
      Word left = due.word(word) & nodes_between(word, low, limit);
      if (left == 0) continue;
      has_races() ? void(fetch_and(&due.words[word], ~left)) : void(due.words[word] &= ~left);
      acquire_fence();
      Word still_due = 0;
      while (left != 0) {
        const auto i = static_cast<Node>(word * 64 + (Rules::favours_high_ids ? highest_bit(left) : lowest_bit(left)));
        left &= ~bit_of(i);
        visit(view, i, done, still_due, proposed, dirtied);
      }
      add_bits(&due.words[word], still_due);
    }
    if (view.has_expired()) graph.locate.raise(RunCounters::is_late);
    return done;
  }

  ELLA_INLINE void visit(const View& view, Node i, SweepResult& done, Word& still_due, Appender& proposed,
                         Appender& dirtied) const {
    const std::uint8_t kept = load(&cache().statuses[i]);
    if (has_races()) cache().forget_status(i);
    const std::uint8_t status = reads.owned_status(view, i, ids[i]);
    // A neighbour may have read the old status, and must look again.
    const bool was_wrong = Rules::has_status && Rules::counters == 0 && kept != unknown_status && kept != status;
    if (was_wrong) mark_dirty(i, dirtied);
    ++done.visits;
    done.corrections += Count{was_wrong};
    if (status == 0 && !evaluates_all) return;
    still_due |= bit_of(i);
    const Move<State> step = Rules::step(view, ids[i]);
    if (!step.is_enabled() || view.has_expired()) return;
    proposals.words != nullptr ? proposed.push(i, step.states[0]) : move(view, i, step.states[0], dirtied);
    ++done.moves;
  }

  ELLA_INLINE std::uint32_t summarise(const View& view, Node i) const {
    std::uint32_t summary = (reads.published & Reading::statuses) != 0 ? reads.owned_status(view, i, ids[i]) : 0;
    for (int counter = 0; counter < Rules::counters && (reads.published & Reading::counts) != 0; ++counter)
      summary |= smaller<Node>(*cache().count_at(counter, i), 2) << Summary::shift_of(counter);
    return summary;
  }

  /// Posts i if its readers do not know all that they should.
  ELLA_INLINE void send(const View& view, Node i, bool renews_summary, const Outbox& outbox) const {
    const std::uint32_t sent = reads.summaries[i];
    const std::uint32_t summary = (renews_summary ? summarise(view, i) : sent & ~Summary::is_enabled) |
                                  (is_enabled[i] != 0 ? std::uint32_t{Summary::is_enabled} : 0);
    if (summary == sent && cache().states[i] == static_cast<State>(sent_states[i])) return;
    sent_states[i] = static_cast<std::uint32_t>(cache().states[i]);
    reads.summaries[i] = summary;
    outbox.post(i);
  }

  ELLA_INLINE void receive(const View& view, const std::uint32_t* entry, bool has_summary, Appender& dirtied) const {
    const Node i = entry[0];
    const State old = cache().states[i];
    const auto now = static_cast<State>(entry[1]);
    if (has_summary) reads.summaries[i] = entry[2], is_enabled[i] = entry[2] >= Summary::is_enabled ? 1 : 0;
    if (old == now) return;
    store(&cache().states[i], now);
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
