#pragma once

#include "ella/algorithms/engine/parallel/rows.hpp"

namespace ella::detail {

using TeamMember = Kokkos::TeamPolicy<>::member_type;

/// Who scans a node's row: one thread, or the vector lanes of a team. All lanes run the code between these calls,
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

  template <class Visit>
  ELLA_INLINE void each(Neighbours row, const Visit& visit) const {
    if (team_ == nullptr) {
      each_in_row(row, visit);
    } else {
      Kokkos::parallel_for(Kokkos::ThreadVectorRange(*team_, row.size()), [&](Node k) { visit(row[k]); });
    }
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

  /// As `unite`, but one thread stops once it has all of `wanted`.
  template <class Bits>
  ELLA_INLINE Word gather(Neighbours row, Word wanted, const Bits& bits_of) const {
    if (team_ != nullptr) return unite(row, bits_of);
    Word all = 0;
    for (const Node* j = row.begin(); j != row.end() && (wanted & ~all) != 0; ++j) all |= bits_of(*j);
    return all;
  }

  /// As `unite`, but one thread stops at the first result that is not 0.
  template <class Bits>
  ELLA_INLINE Word first(Neighbours row, const Bits& bits_of) const {
    if (team_ != nullptr) return unite(row, bits_of);
    for (const Node j : row) {
      if (const Word bits = bits_of(j); bits != 0) return bits;
    }
    return 0;
  }

  template <class Test>
  ELLA_INLINE bool any(Neighbours row, const Test& test) const {
    return first(row, [&](Node j) { return Word{test(j)}; }) != 0;
  }

  /// Runs `compute` on one lane, and gives every lane its result.
  template <class Compute>
  ELLA_INLINE Word once(const Compute& compute) const {
    if (team_ == nullptr) return compute();
    Word result = 0;
    Kokkos::single(
        Kokkos::PerThread(*team_), [&](Word& value) { value = compute(); }, result);
    return result;
  }

  template <class Write>
  ELLA_INLINE void write(const Write& action) const {
    once([&] {
      action();
      return Word{0};
    });
  }

 private:
  const TeamMember* team_;
  int worker_ = 0;
};

}  // namespace ella::detail
