// The tuned lockstep kernel of colouring. A node that is not at its mex counts its higher neighbours that are not
// either, and moves in the round after the last of them. So a hub is read once, not in every round that touches it.
#include "ella/algorithms/catalogue.hpp"
#include "ella/algorithms/colouring/first_fit.hpp"
#include "ella/algorithms/schedules/state_solver.hpp"

namespace ella::detail {

class LockstepColouring : public StateSolver<ColourRules> {
 public:
  LockstepColouring(const Instance& instance, const SolverOptions& options)
      : StateSolver(instance, options),
        highest_mex_(instance.graph().max_degree() + 1),
        shades_("ella::colouring::shades", nodes()),
        awaited_("ella::colouring::awaited", nodes()),
        due_("ella::colouring::due", launcher_.words()),
        woken_("ella::colouring::woken", launcher_.words()),
        ready_("ella::colouring::ready", launcher_.words()),
        next_("ella::colouring::next", launcher_.words()) {}

  Outcome run(const Limits& limits) override {
    Budget budget(limits);
    next_.clear();
    for (Count due = find_due(); due > 0; due = take(woken_, due_)) {
      count_awaited(due);
      for (Count ready = take(next_, ready_); ready > 0; ready = take(next_, ready_)) {
        if (!budget.spend(move_ready_nodes(ready))) return budget.outcome();
      }
    }
    return budget.outcome();
  }

  Count find_due() {
    const Adjacency graph = launcher_.graph();
    const Palette colours = palette();
    Word* due = due_.data();
    Word* doubtful = ready_.data();
    Word* woken = woken_.data();
    const Count doubts = launcher_.over_words(
        "ella::colouring::shade", KOKKOS_LAMBDA(std::size_t word) {
          Word too_high = 0;
          for (auto i = static_cast<Node>(word * 64); i < smaller<std::size_t>(word * 64 + 64, graph.nodes); ++i) {
            colours.shades[i] = static_cast<std::uint8_t>(smaller(colours.colours[i], Value{Palette::deepest_shade}));
            too_high |= Word{colours.colours[i] > graph.degree(i) + 1} << (i % 64);
          }
          due[word] = too_high;
          woken[word] = 0;
          return Count(count_bits(doubtful[word] = existing_nodes(word, graph.nodes) & ~too_high));
        });
    const Count wrong = launcher_.over_nodes(
        "ella::colouring::examine", NodeBits{doubtful}, doubts, KOKKOS_LAMBDA(Node i, Lanes lanes)->Count {
          if (first_free(graph.neighbours(i), colours, lanes) == colours.colours[i]) return 0;
          lanes.write([&] { NodeBits{due}.insert(i); });
          return 1;
        });
    return nodes() - doubts + wrong;
  }

  void count_awaited(Count due_size) {
    const Adjacency graph = launcher_.graph();
    const NodeBits due{due_.data()};
    const NodeBits next{next_.data()};
    Node* awaited = awaited_.data();
    launcher_.over_nodes(
        "ella::colouring::count", due, due_size, KOKKOS_LAMBDA(Node i, Lanes lanes) {
          lanes.write([&] {
            const Neighbours higher = graph.neighbours(i).above(i);
            Node count = higher.size();
            for (Node k = 0; k < higher.size() && due_size < graph.nodes; ++k) count -= due.contains(higher[k]) ? 0 : 1;
            awaited[i] = count;
            if (count == 0) next.insert(i);
          });
          return Count{0};
        });
  }

  /// Ready nodes are never adjacent, so writing in place is the same as writing the next round's states.
  Count move_ready_nodes(Count ready) {
    const Adjacency graph = launcher_.graph();
    const Palette colours = palette();
    const NodeBits due{due_.data()};
    const NodeBits woken{woken_.data()};
    const NodeBits next{next_.data()};
    const Value highest_mex = highest_mex_;
    Node* awaited = awaited_.data();
    return launcher_.over_nodes(
        "ella::colouring::move", NodeBits{ready_.data()}, ready, KOKKOS_LAMBDA(Node i, Lanes lanes) {
          const Neighbours row = graph.neighbours(i);
          const Neighbours lower = row.below(i);
          for (Node k = 0; k < smaller<Node>(lower.size(), 64); ++k) prefetch(&awaited[lower[k]]);
          const auto old = static_cast<Value>(lanes.once([&] { return Word{colours.colours[i]}; }));
          const Value colour = first_free(row, colours, lanes);
          lanes.write([&] { colours.set(i, colour); });
          if (colour != old && old <= highest_mex) {
            lanes.each(row, [&](Node j) {
              if ((j > i || !due.contains(j)) && colours.colour(j) > old) woken.insert(j);
            });
          }
          lanes.each(lower, [&](Node j) {
            if (due.contains(j) && fetch_add(&awaited[j], ~Node{0}) == 1) next.insert(j);
          });
          return Count{colour != old};
        });
  }

 private:
  Palette palette() const { return {states_.data(), shades_.data()}; }
  Count take(const Array<Word>& from, const Array<Word>& to) const { return launcher_.take(from.data(), to.data()); }

  Value highest_mex_;
  Array<std::uint8_t> shades_;
  Array<Node> awaited_;
  Array<Word> due_;
  Array<Word> woken_;
  Array<Word> ready_;
  Array<Word> next_;
};

std::unique_ptr<Solver> construct_lockstep_colouring(const Instance& instance, const SolverOptions& options) {
  return construct<LockstepColouring>(instance, options);
}

}  // namespace ella::detail
