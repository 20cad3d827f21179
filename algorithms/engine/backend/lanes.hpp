#pragma once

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
  ELLA_INLINE Count sum_over_indices(Node count, const Term& term) const {
    Count total = 0;
    if (team_ == nullptr) {
      for (Node k = 0; k < count; ++k) total += term(k);
      return total;
    }
    Count reduced = 0;
    Kokkos::parallel_reduce(
        Kokkos::ThreadVectorRange(*team_, count), [&](Node k, Count& part) { part += term(k); }, reduced);
    return reduced;
  }

  template <class Term>
  ELLA_INLINE Count sum(Neighbours row, const Term& term) const {
    return sum_over_indices(row.size(), [&](Node k) { return Count{term(row[k])}; });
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
    Word all = 0;
    if (team_ == nullptr) {
      for (const Node j : row) all |= bits_of(j);
      return all;
    }
    Word reduced = 0;
    Kokkos::parallel_reduce(
        Kokkos::ThreadVectorRange(*team_, row.size()), [&](Node k, Word& part) { part |= bits_of(row[k]); },
        Kokkos::BOr<Word>(reduced));
    return reduced;
  }

  /// The greatest that `number_of` gives for the row, or 0.
  template <class Number>
  ELLA_INLINE Word greatest(Neighbours row, const Number& number_of) const {
    Word most = 0;
    if (team_ == nullptr) {
      for (const Node j : row) most = larger<Word>(most, number_of(j));
      return most;
    }
    Word reduced = 0;
    Kokkos::parallel_reduce(
        Kokkos::ThreadVectorRange(*team_, row.size()),
        [&](Node k, Word& part) { part = larger<Word>(part, number_of(row[k])); }, Kokkos::Max<Word>(reduced));
    return reduced;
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
    return first(row, [&](Node j) { return Word{test(j)}; }) != 0;
  }

  /// The lowest node that passes, or no_node.
  template <class Test>
  ELLA_INLINE Node find(Neighbours row, const Test& test) const {
    if (team_ != nullptr) return ~static_cast<Node>(first(row, [&](Node j) { return Word{test(j) ? ~j : Node{0}}; }));
    for (const Node j : row) {
      if (test(j)) return j;
    }
    return no_node;
  }

  /// The highest node that passes, or no_node.
  template <class Test>
  ELLA_INLINE Node find_last(Neighbours row, const Test& test) const {
    Word found = 0;
    while (row.size() > 0 && found == 0) {
      const Neighbours part{row.last - smaller<Node>(row.size(), team_ != nullptr ? Node{stretch} : 1), row.last};
      found = greatest(part, [&](Node j) { return Word{test(j) ? j + 1 : Node{0}}; });
      row.last = part.first;
    }
    return static_cast<Node>(found) - 1;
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
  /// No check fails without the first barrier, here or in `once`: in today's kernels a shuffle lies between such a read
  /// and the write, and lanes do wait there. But CUDA promises no order for a shuffle.
  template <class Write>
  ELLA_INLINE void write(const Write& action) const {
    if (team_ == nullptr) return void(action());
    sync_warp();
    Kokkos::single(Kokkos::PerThread(*team_), action);  // This form ends with a barrier of the warp.
  }

 private:
  /// How much of a row the lanes read before they ask whether to stop.
  static constexpr Node stretch = 128;

  ELLA_INLINE static Neighbours cut_front(Neighbours& row) {
    const Neighbours part{row.first, row.first + smaller(row.size(), Node{stretch})};
    row.first = part.last;
    return part;
  }

  const TeamMember* team_;
  int worker_ = 0;
};

}  // namespace ella::detail
