// The tuned async kernel of colouring. In priority order, each node takes the lowest colour that no neighbour has.
// A node that gives up a colour wakes the neighbours that might now take it.
#include "ella/algorithms/colouring/catalogue.hpp"
#include "ella/algorithms/colouring/colour_rules.hpp"
#include "ella/algorithms/colouring/first_fit.hpp"
#include "ella/algorithms/engine/schedules/ordered.hpp"
#include "ella/algorithms/engine/schedules/repairing_solver.hpp"

namespace ella::detail {

/// From the empty start, lower neighbours still hold their error values and need no reading. Shade 0 stands for an
/// error value. A colour depends on higher nodes alone, so a second visit writes the same one.
struct FirstColourPass {
  Adjacency graph;
  Palette palette;

  ELLA_INLINE Word word(std::size_t index) const { return existing_nodes(index, graph.nodes); }

  ELLA_INLINE bool visit(Node i, const Turn& turn) const {
    const Neighbours higher = graph.neighbours(i).above(i);
    // A long row is not worth scanning before its nearest nodes, the ones that may be blocked, have colours.
    if (!turn.is_leading && higher.size() >= 32 &&
        turn.lanes.any(turn.undecided(higher), [&](Node j) { return palette.shade(j) == 0; })) {
      return false;
    }
    bool is_blocked = false;
    const Value colour = first_free(higher, palette, turn.lanes, is_blocked);
    if (is_blocked) return false;
    turn.lanes.write([&] { palette.set(i, colour); });
    return true;
  }
};

/// From any other state. A due node waits for its higher due neighbours, so no two neighbours move at once.
struct RecolourPass {
  Adjacency graph;
  Palette palette;
  const Word* due;
  std::uint8_t* is_waiting;
  std::uint8_t* has_moved;
  std::uint8_t* is_woken;
  /// The highest colour taken so far. Nobody wants a higher one, so giving one up wakes nobody.
  Value* highest;
  bool all_are_due;

  ELLA_INLINE Word word(std::size_t index) const { return due[index]; }

  ELLA_INLINE bool visit(Node i, const Turn& turn) const {
    const Lanes lanes = turn.lanes;
    const Neighbours row = graph.neighbours(i);
    const Neighbours higher = row.above(i);
    if (!turn.is_leading && lanes.any(turn.undecided(higher), [&](Node j) { return load(&is_waiting[j]) != 0; }))
      return false;
    acquire_fence();
    const auto old = static_cast<Value>(lanes.once([&] { return Word{load(&palette.colours[i])}; }));
    const Value colour = first_free(row, palette, lanes);
    // If i is still waiting, no lower neighbour moved during those reads, and every visitor has found this colour.
    acquire_fence();
    if (lanes.once([&] { return Word{load(&is_waiting[i])}; }) == 0) return true;
    if (colour != old && old < lanes.once([&] { return Word{load(highest)}; })) {
      const Value old_shade = smaller(old, Palette::deepest_shade - 1);
      lanes.each(all_are_due ? higher : row, [&](Node j) {
        if (palette.shade(j) > old_shade && (j > i || load(&is_waiting[j]) == 0)) store(&is_woken[j], 1);
      });
    }
    lanes.write([&] {
      if (colour != old) store(&has_moved[i], 1);
      if (colour > load(highest)) fetch_max(highest, colour);
      palette.set(i, colour);
      release_fence();
      store(&is_waiting[i], 0);
    });
    return true;
  }
};

/// Recolours a few nodes on one thread.
struct ColourMender {
  Adjacency graph;
  PlainPalette palette;
  Worklist work;
  Fuel fuel;
  Count moves = 0;

  ELLA_INLINE void recolour(Node i, bool wakes) {
    fuel.spend(graph.degree(i) + 1);
    if (fuel.is_spent()) return;
    const Value old = palette.colours[i];
    palette.colours[i] = first_free(graph.neighbours(i), palette);
    if (palette.colours[i] == old) return;
    ++moves;
    if (!wakes) return;
    for (const Node j : graph.neighbours(i)) {
      if (palette.colours[j] > old) work.insert(j);
    }
  }

  ELLA_INLINE Count drain() {
    while (work.size() > 0) recolour(work.pop(), true);
    return moves + (fuel.is_spent() ? gave_up : 0);
  }

  /// A changed node among unchanged neighbours gets its old colour back, and they need no look.
  ELLA_INLINE Count mend(Neighbours changed) {
    for (const Node i : changed) work.insert(i);
    bool any_adjacent = false;
    visit_scattered(graph, palette.colours, changed, [&](Node i) {
      recolour(i, false);
      if (fuel.is_spent() || !Lanes().any(graph.neighbours(i), [&](Node j) { return work.contains(j); })) return;
      any_adjacent = true;
      for (const Node j : graph.neighbours(i)) work.insert(j);
    });
    if (!any_adjacent) work.clear();
    return drain();
  }
};

class OrderedColouring : public RepairingSolver<BasicColourRules> {
 public:
  OrderedColouring(const Instance& instance, const SolverOptions& options)
      : RepairingSolver(instance, options, cost_of_mending()),
        schedule_(launcher_),
        shades_("ella::colouring::shades", padded(nodes())),
        is_waiting_("ella::colouring::waiting", padded(nodes())),
        has_moved_("ella::colouring::moved", padded(nodes())),
        is_woken_("ella::colouring::woken", padded(nodes())),
        highest_("ella::colouring::highest", 1),
        due_("ella::colouring::due", launcher_.words()) {}

  Outcome run(const Limits& limits) override {
    Budget budget(limits);
    if (!is_empty_start()) {
      if (!recolour(budget, true)) recolour(budget, false);
      return budget.outcome();
    }
    shades_.clear();
    if (schedule_.run("ella::colouring::first", FirstColourPass{launcher_.graph(), palette()}, budget))
      budget.add_moves(nodes());
    return budget.outcome();
  }

  bool is_empty_start() const {
    const Value* colours = states_.data();
    const Node n = nodes();
    return 0 == launcher_.over_ranges(
                    "ella::colouring::read", n, n / 32, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
                      Value differences = 0;
                      Value error = n + 1 + static_cast<Value>(begin);
                      for (std::size_t i = begin; i < end; ++i) differences |= colours[i] ^ error++;
                      return Count{differences != 0};
                    });
  }

  /// The last few woken nodes may be followed on one thread. False if that ran out of fuel.
  bool recolour(Budget& budget, bool may_follow) {
    RecolourPass pass{launcher_.graph(), palette(),        due_.data(),     is_waiting_.data(),
                      has_moved_.data(), is_woken_.data(), highest_.data(), true};
    make_all_due(pass);
    for (Count woken = nodes(); woken > 0; pass.all_are_due = false) {
      if (may_follow && !pass.all_are_due && !launcher_.shape().wide && woken <= nodes() / nodes_per_followed_node)
        return follow_due_nodes(budget);
      if (!schedule_.run("ella::colouring::recolour", pass, budget)) break;
      const auto [still_due, moves] = make_woken_due(pass);
      woken = still_due;
      if (!budget.add_moves(moves)) break;
    }
    return true;
  }

  void make_all_due(const RecolourPass& pass) {
    highest_.clear();
    Word* due = due_.data();
    launcher_.over_words(
        "ella::colouring::shade", KOKKOS_LAMBDA(std::size_t word) {
          std::uint8_t* shades = pass.palette.shades + word * 64;
          const Value* colours = pass.palette.colours + word * 64;
          for (std::size_t k = 0; k < 64; ++k)
            shades[k] = static_cast<std::uint8_t>(smaller(colours[k], Value{Palette::deepest_shade}));
          unpack_bits(due[word] = existing_nodes(word, pass.graph.nodes), pass.is_waiting, word);
          unpack_bits(0, pass.has_moved, word);
          unpack_bits(0, pass.is_woken, word);
          return Count{0};
        });
  }

  /// Returns their number, and how many nodes moved in the pass before.
  std::pair<Count, Count> make_woken_due(const RecolourPass& pass) {
    Word* due = due_.data();
    return launcher_.count_two_sets(
        "ella::colouring::collect", KOKKOS_LAMBDA(std::size_t word) {
          const Word moved = due[word] == 0 ? 0 : pack_bytes(pass.has_moved, word);
          if (moved != 0) unpack_bits(0, pass.has_moved, word);
          due[word] = pack_bytes(pass.is_woken, word);
          if (due[word] != 0) {
            unpack_bits(due[word], pass.is_waiting, word);
            unpack_bits(0, pass.is_woken, word);
          }
          return TwoWords{due[word], moved};
        });
  }

  /// False if that ran out of fuel.
  bool follow_due_nodes(Budget& budget) {
    const ColourMender mender = make_mender();
    Word* due = due_.data();
    budget.add_pass();
    const Count moves = launcher_.alone(
        "ella::colouring::finish", KOKKOS_LAMBDA() {
          ColourMender local = mender;
          local.work.take(due);
          return local.drain();
        });
    return !budget.add_moves(moves % gave_up) || moves < gave_up;
  }

  Count mend(Neighbours changed, Deadline /*deadline*/) override {
    const ColourMender mender = make_mender();
    return launcher_.alone(
        "ella::colouring::repair", KOKKOS_LAMBDA() { return ColourMender(mender).mend(changed); });
  }

 private:
  /// With fewer woken nodes than one in this many, following them on one thread costs less than another pass.
  static constexpr Node nodes_per_followed_node = 1024;

  /// A scan reads every row, and not only those of members, so that more mending is worth its while.
  static MendingCost cost_of_mending() {
    MendingCost cost;
    cost.entries_scanned = 8;
    return cost;
  }

  Palette palette() const { return {states_.data(), shades_.data()}; }
  ColourMender make_mender() const { return {launcher_.graph(), {states_.data()}, worklist_.empty(), fuel_}; }

  OrderedSchedule schedule_;
  Array<std::uint8_t> shades_;
  Array<std::uint8_t> is_waiting_;
  Array<std::uint8_t> has_moved_;
  Array<std::uint8_t> is_woken_;
  Array<Value> highest_;
  Array<Word> due_;
};

HandTuned ordered_colouring_kernel() { return {"ordered-colouring", construct<OrderedColouring>, false}; }

}  // namespace ella::detail
