// The tuned async kernel of colouring. In priority order, each node takes the lowest colour that no neighbour has.
// A node that gives up a colour wakes the neighbours that might now take it.
#include "ella/algorithms/colouring/catalogue.hpp"
#include "ella/algorithms/colouring/colour_rules.hpp"
#include "ella/algorithms/colouring/passes.hpp"
#include "ella/algorithms/colouring/repair.hpp"
#include "ella/algorithms/engine/dynamic/repairing_solver.hpp"
#include "ella/algorithms/engine/dynamic/wide_repair.hpp"
#include "ella/algorithms/engine/passes/ordered.hpp"

namespace ella::detail {

class OrderedColouring : public RepairingSolver<BasicColourRules> {
 public:
  OrderedColouring(const Instance& instance, const SolverOptions& options)
      : RepairingSolver(instance, options, cost_of_repair()),
        schedule_(launcher_),
        wide_repair_(launcher_, schedule_.loop()),
        progress_("ella::colouring::progress",
                  launcher_.shape().wide ? std::size_t{nodes()} * (launcher_.hub_count() > 0 ? 2 : 1) : 0),
        live_rows_("ella::colouring::live_rows", launcher_.hub_count() > 0 ? launcher_.arcs() : 0),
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
    if (colour_from_empty(budget)) budget.add_moves(nodes());
    return budget.outcome();
  }

  bool colour_from_empty(Budget& budget) {
    constexpr const char* label = "ella::colouring::first";
    if (!launcher_.shape().wide) {
      shades_.clear();
      return schedule_.run_chunked(label, FirstColourPass{launcher_.graph(), palette()}, budget);
    }
    progress_.clear();
    // Each attempt scans a row. With hubs that takes so long that another launch costs less than an attempt in vain.
    const bool has_hubs = launcher_.hub_count() > 0;
    const ListLoop::Plan plan{/*blind_launches=*/3, /*sweeps=*/10, /*patience=*/has_hubs ? 1U : 6U,
                              /*sweeps_on_among_hubs=*/true};
    const EarlyColourPass pass{
        {}, launcher_.graph(), states_.data(), progress_.data(), live_rows_.data(), progress_.data() + nodes()};
    return schedule_.run_wide(label, pass, budget, plan);
  }

  bool is_empty_start() const {
    const Value* colours = states_.data();
    const Node n = nodes();
    return 0 == launcher_.over_ranges(
                    "ella::colouring::read", n, n / 8, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
                      Value differences = 0;
                      Value error = n + 1 + static_cast<Value>(begin);
                      for (std::size_t i = begin; i < end; ++i) differences |= colours[i] ^ error++;
                      return Count{differences != 0};
                    });
  }

  /// The last few woken nodes may be followed on one thread. False if that reached its work limit.
  bool recolour(Budget& budget, bool may_follow) {
    RecolourPass pass{{},
                      launcher_.graph(),
                      palette(),
                      due_.data(),
                      is_waiting_.data(),
                      has_moved_.data(),
                      is_woken_.data(),
                      highest_.data(),
                      true};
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

  /// False if that reached its work limit.
  bool follow_due_nodes(Budget& budget) {
    SerialColourRepair serial = serial_repair();
    serial.work.take(due_.data());
    budget.add_pass();
    const Moves moves = serial.drain();
    return !budget.add_moves(moves.count) || !moves.is_cut_short;
  }

  Moves repair_around(Neighbours changed, const Budget& budget) override {
    if (!launcher_.shape().wide) return serial_repair().run(changed);
    const ColourRepairRule rule{launcher_.graph(), {states_.data()}};
    return wide_repair_.run("ella::colouring::repair", changed, rule, budget);
  }

 private:
  /// With fewer woken nodes than one in this many, following them on one thread costs less than another pass.
  static constexpr Node nodes_per_followed_node = 1024;

  /// A scan reads every row, and not only those of members, so that a longer repair is worth its while.
  static RepairCost cost_of_repair() {
    RepairCost cost;
    cost.entries_scanned = 8;
    return cost;
  }

  Palette palette() const { return {states_.data(), shades_.data()}; }
  SerialColourRepair serial_repair() const { return {launcher_.graph(), {states_.data()}, worklist_.empty(), limit_}; }

  OrderedSchedule schedule_;
  WideRepair wide_repair_;
  /// With hubs, the sizes of the live rows follow.
  Array<std::uint32_t> progress_;
  Array<Node> live_rows_;
  Array<std::uint8_t> shades_;
  Array<std::uint8_t> is_waiting_;
  Array<std::uint8_t> has_moved_;
  Array<std::uint8_t> is_woken_;
  Array<Value> highest_;
  Array<Word> due_;
};

Engines ordered_colouring_engines() {
  return {{"ordered-colouring", construct<OrderedColouring>, false}, dynamic_colouring_engine()};
}

}  // namespace ella::detail
