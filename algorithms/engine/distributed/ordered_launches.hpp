// The kernels that `OrderedKernel` launches. Those with a loop work on a copy of the rule, since a store of a byte
// could alias a member.
#pragma once

#include "ella/algorithms/engine/distributed/part_state.hpp"
#include "ella/algorithms/engine/distributed/sweep_plan.hpp"

namespace ella::detail {

struct OrderedRule {
  static constexpr int sweeps = 1;
  /// How many edges deep the ghosts must reach.
  static constexpr int depth = 1;
  static constexpr bool has_opening = false;
  static constexpr bool has_finish = false;
};

template <class Rule>
struct PrepareWord {
  Rule rule;

  ELLA_INLINE Count operator()(std::size_t word) const {
    rule.part.open.words[word] = ~Word{0};
    const auto first = static_cast<Node>(word * 64);
    return rule.prepare(first, smaller<Node>(rule.part.graph.nodes - first, 64));
  }
};

/// Over the words of a stretch, from its top. Returns how many nodes it passed over.
template <class Rule>
struct FindDue {
  Rule rule;
  Stretch stretch;
  AppendList ready_list;

  ELLA_INLINE Count operator()(std::size_t begin, std::size_t end) const {
    const Rule local = rule;
    const std::size_t top = stretch.last_word - 1;
    Appender ready(ready_list);
    Count passed_over = 0;
    for (std::size_t word = top - begin; word + end != top; --word) {
      const Word open = local.part.owned.words[word] & local.part.open.words[word];
      for (Word left = open & local.of_sweep_in_word(word, stretch.sweep); left != 0;) {
        const auto i = static_cast<Node>(word * 64 + highest_bit(left));
        left ^= bit_of(i);
        const bool is_due = stretch.is_first || may_be_free(local.part, i, top);
        ready.push_if(is_due, i);
        passed_over += is_due ? 0 : 1;
      }
    }
    return passed_over;
  }

  /// A blocker that lies in the same stretch may settle before it is this node's turn.
  ELLA_INLINE static bool may_be_free(const PartState& part, Node i, std::size_t top_word) {
    const Node blocker = part.waiting.blockers[i];
    return (Word{blocker / 64 <= top_word} & Word{blocker > i}) >= part.open.bit(blocker);
  }
};

template <class Rule>
struct VisitReady {
  Rule rule;
  const Node* ready;
  AppendList settled_list;

  ELLA_INLINE Count operator()(std::size_t begin, std::size_t end) const {
    const Rule local = rule;
    Appender settled(settled_list);
    return visit_listed(local.part.graph, ready, begin, end, [&](Node i) { return local.visit(i, settled).packed(); });
  }
};

template <class Rule>
struct PassOn {
  Rule rule;
  const Node* settled;
  AppendList ready_list;

  ELLA_INLINE Count operator()(std::size_t begin, std::size_t end) const {
    const Rule local = rule;
    Appender ready(ready_list);
    for (std::size_t k = begin; k < end; ++k) {
      local.part.fetch_wait_lists(settled, k, end, 1);
      local.pass_on(settled[k], ready);
    }
    return 0;
  }
};

template <class Rule>
struct PostSwept {
  Rule rule;
  Stretch stretch;

  ELLA_INLINE Count operator()(std::size_t begin, std::size_t end) const {
    const Rule local = rule;
    for (std::size_t k = begin; k < end; ++k) local.post_swept(stretch.first_word + k, stretch.sweep);
    return 0;
  }
};

template <class Rule>
struct ReceiveUpdates {
  Rule rule;
  Updates updates;
  AppendList ready_list;
  AppendList settled_list;

  ELLA_INLINE Count operator()(std::size_t begin, std::size_t end) const {
    const Rule local = rule;
    Appender ready(ready_list);
    Appender settled(settled_list);
    Count heard = 0;
    for (std::size_t k = begin; k < end; ++k) {
      local.fetch_for_update(updates.words, k, end);
      heard += local.receive(updates.words + k * (1 + Rule::format.values), ready, settled);
    }
    return heard;
  }
};

template <class Rule>
struct FinishWord {
  Rule rule;

  ELLA_INLINE Count operator()(std::size_t word) const {
    const auto first = static_cast<Node>(word * 64);
    return rule.finish(first, smaller<Node>(rule.part.graph.nodes - first, 64));
  }
};

}  // namespace ella::detail
