#pragma once

#include "ella/algorithms/engine/backend/read_ahead.hpp"
#include "ella/algorithms/engine/backend/rows.hpp"

namespace ella::detail {

/// Without the hint, Kokkos passes a large kernel through constant memory, and waits for the kernel before it.
using TeamLaunch = Kokkos::TeamPolicy<Kokkos::Experimental::WorkItemProperty::HintLightWeight_t>;
using TeamMember = TeamLaunch::member_type;

/// Who scans a node's row: one thread, or the vector lanes of a warp. All lanes run the code between these calls,
/// so a write or a racy read there goes through `once`, or lanes would repeat it or part ways.
class Lanes {
 public:
  ELLA_INLINE explicit Lanes(const TeamMember* team = nullptr) : team_(team) {}
  /// One thread, which is this worker of its launch.
  ELLA_INLINE static Lanes of_worker(int worker) {
    Lanes lanes;
    lanes.worker_ = worker;
    return lanes;
  }

  ELLA_INLINE int worker() const { return worker_; }
  ELLA_INLINE bool is_team() const { return team_ != nullptr; }

  /// `visit(k)` for each k below `count`.
  template <class Visit>
  ELLA_INLINE void each_index(Node count, const Visit& visit) const {
    if (team_ != nullptr) return Kokkos::parallel_for(Kokkos::ThreadVectorRange(*team_, count), visit);
    for (Node k = 0; k < count; ++k) visit(k);
  }

  template <class Term>
  ELLA_INLINE Count sum(Neighbours row, const Term& term) const {
    if (team_ != nullptr) return sum_of_lanes(gather_by_lane(row, [&](Count part, Node j) { return part + term(j); }));
    Count total = 0;
    for (const Node j : row) total += term(j);
    return total;
  }

  template <class Visit>
  ELLA_INLINE void each(Neighbours row, const Visit& visit) const {
    if (team_ == nullptr) return each_in_row(row, visit);
    each_index(row.size(), [&](Node k) { visit(row[k]); });
  }

  /// For a test that is a coin toss.
  template <class Test, class Visit>
  ELLA_INLINE void each_that(Neighbours row, const Test& test, const Visit& visit) const {
    if (is_device_code || team_ != nullptr) {
      each(row, [&](Node j) {
        if (test(j)) visit(j);
      });
    } else {
      each_in_row_that(row, test, visit);
    }
  }

  /// The union of what `bits_of` gives for the row.
  template <class Bits>
  ELLA_INLINE Word unite(Neighbours row, const Bits& bits_of) const {
    return unite_reads(row, is_team(), bits_of, [](Word bits) { return bits; });
  }

  /// The greatest that `number_of` gives for the row, or 0.
  template <class Number>
  ELLA_INLINE Word greatest(Neighbours row, const Number& number_of) const {
    const auto raise = [&](Word most, Node j) { return larger<Word>(most, number_of(j)); };
    if (team_ != nullptr) return gather_by_lane(row, raise).reduce([](Word a, Word b) { return larger(a, b); });
    Word most = 0;
    for (const Node j : row) most = raise(most, j);
    return most;
  }

  /// As `unite`, but it stops once it has all of `wanted`.
  template <class Bits>
  ELLA_INLINE Word gather(Neighbours row, Word wanted, const Bits& bits_of) const {
    Word all = 0;
    if (team_ != nullptr) {
      while (row.size() > 0 && (wanted & ~all) != 0) all |= unite(cut_front(row), bits_of);
      return all;
    }
    for (const Node* j = row.begin(); j != row.end() && (wanted & ~all) != 0; ++j) all |= bits_of(*j);
    return all;
  }

  /// The first result that is not 0. Lanes give the greatest in the first stretch of the row that has one.
  template <class Number>
  ELLA_INLINE Word first(Neighbours row, const Number& number_of) const {
    if (team_ != nullptr) {
      Word found = 0;
      while (row.size() > 0 && found == 0) found = greatest(cut_front(row), number_of);
      return found;
    }
    for (const Node j : row) {
      if (const Word number = number_of(j); number != 0) return number;
    }
    return 0;
  }

  template <class Test>
  ELLA_INLINE bool any(Neighbours row, const Test& test) const {
    return team_ != nullptr ? find_together<false>(row, test) != no_node : any_in_row(row, test);
  }

  /// The lowest node that passes, or no_node.
  template <class Test>
  ELLA_INLINE Node find(Neighbours row, const Test& test) const {
    if (team_ != nullptr) return find_together<false>(row, test);
    for (const Node j : row) {
      if (test(j)) return j;
    }
    return no_node;
  }

  /// The highest node that passes, or no_node.
  template <class Test>
  ELLA_INLINE Node find_last(Neighbours row, const Test& test) const {
    if (team_ != nullptr) return find_together<true>(row, test);
    while (row.last != row.first) {
      if (const Node j = *--row.last; test(j)) return j;
    }
    return no_node;
  }

  /// What all lanes take a racy address to hold.
  template <class T>
  ELLA_INLINE T agree_on(const T* at) const {
    return static_cast<T>(once([&] { return Word{load(at)}; }));
  }

  /// Runs `compute` on one lane, and gives every lane its result. It is ordered as `write` is.
  template <class Compute>
  ELLA_INLINE Word once(const Compute& compute) const {
    if (team_ == nullptr) return compute();
    Word result = 0;
    sync_warp();
    Kokkos::single(
        Kokkos::PerThread(*team_), [&](Word& value) { value = compute(); }, result);
    sync_warp();  // The shuffle that hands out the result orders no memory.
    return result;
  }

  /// Runs `action` on one lane, after all that any lane has read or written, and before all that any goes on to.
  /// No check fails without the first barrier, here or in `once`: in today's kernels a vote lies between such a read
  /// and the write, and lanes do wait there. But CUDA promises no order for a vote.
  template <class Write>
  ELLA_INLINE void write(const Write& action) const {
    if (team_ == nullptr) return void(action());
    sync_warp();
    Kokkos::single(Kokkos::PerThread(*team_), action);
#ifndef __CUDA_ARCH__
    sync_warp();  // Under CUDA, Kokkos has just done so.
#endif
  }

 private:
  /// How much of a row the lanes read before they ask whether to stop.
  static constexpr Node stretch = 128;

  ELLA_INLINE static Neighbours cut_front(Neighbours& row) {
    const Neighbours part{row.first, row.first + smaller(row.size(), Node{stretch})};
    row.first = part.last;
    return part;
  }

  /// Each lane folds its share of the row with `add(part, node)`, from 0.
  template <class Add>
  ELLA_INLINE static PerLane<Word> gather_by_lane(Neighbours row, const Add& add) {
    PerLane<Word> parts;
    on_lanes(first_lanes(row.size()), [&](Node lane) {
      for (Node k = lane; k < row.size(); k += warp_lanes) parts[lane] = add(parts[lane], row[k]);
    });
    return parts;
  }

  /// The next stretch of the row is on its way while the lanes test this one.
  template <bool FromTop, class Test>
  ELLA_INLINE static Node find_together(Neighbours row, const Test& test) {
    const Node size = row.size();
    const auto node_at = [&](Node k) { return row[FromTop ? size - 1 - k : k]; };
    PerLane<Node> next;
    on_lanes(first_lanes(size), [&](Node lane) { next[lane] = node_at(lane); });
    for (Node first = 0; first < size; first += warp_lanes) {
      const LaneMask passed = lanes_that(first_lanes(size - first), [&](Node lane) {
        const Node j = next[lane];
        next[lane] = node_at(smaller(first + warp_lanes + lane, size - 1));
        return test(j);
      });
      if (passed != 0) return node_at(first + static_cast<Node>(lowest_bit(passed)));
    }
    return no_node;
  }

  const TeamMember* team_;
  int worker_ = 0;
};

}  // namespace ella::detail
