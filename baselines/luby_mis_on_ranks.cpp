// Luby (1986) across ranks, with the draws of one process. Any rank can work out any node's draw, so a round needs just
// two exchanges: who has won, and whom that has covered.
#include "ella/algorithms/engine/distributed/outbox.hpp"
#include "ella/baselines/catalogue.hpp"

namespace ella::detail {

class LubyOnRanks : public RoundKernel {
 public:
  enum Mark : std::uint8_t { out, in, undecided };

  explicit LubyOnRanks(const RankContext& context)
      : part_(context),
        seed_(context.options.seed),
        ids_("ella::luby::ids", context.part.ids.data(), context.part.ids.size()),
        marks_("ella::luby::marks", part_.nodes()),
        left_("ella::luby::left", part_.owned_count()),
        next_("ella::luby::next", part_.owned_count()),
        outbox_(context.part, part_, {}) {}

  UpdateFormat format() const override { return {}; }
  bool may_run_ahead() const override { return true; }
  void load(const Words& /*states*/) override { outbox_.clear(); }
  Words states() const override {
    Words values;
    for (const std::uint8_t mark : marks_.download(part_.nodes())) values.push_back(mark == in ? 1 : 0);
    return values;
  }

  void begin(double /*seconds*/) override {
    part_.launcher().fill(marks_.data(), part_.nodes(), std::uint8_t{undecided});
    left_.shorten(0), next_.shorten(0);
    const NodeBits owned = part_.owned();
    const AppendList list = left_.list();
    part_.over_cheaply(
        "ella::luby::begin", part_.nodes(), KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          Appender left(list);
          for (auto i = static_cast<Node>(begin); i < end; ++i) left.push_if(owned.contains(i), i);
          return Count{0};
        });
  }

  std::uint64_t play_round(HaloExchange& halo, std::uint64_t round) override {
    const KernelGraph graph = part_.launcher().graph();
    const Word key = mix(seed_, round);
    const Node* ids = ids_.data();
    const Node* left = left_.data();
    const std::uint8_t* marks = marks_.data();
    const NodeBits shared = part_.shared();
    const AppendList winner_list = next_.list();
    const Outbox outbox = outbox_.outbox();
    part_.over(
        "ella::luby::draw", left_.size(), KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          Appender winners(winner_list);
          return visit_listed(graph, left, begin, end, [&](Node i) -> Count {
            const Word own = mix(key + ids[i]);
            const auto draws_more = [&](Node j) {
              return (round == 0 || marks[j] == undecided) && mix(key + ids[j]) > own;
            };
            if (Lanes().any(graph.neighbours(i), draws_more)) return 0;
            winners.push(i);
            if (shared.contains(i)) outbox.post(i);
            return 0;
          });
        });
    const Node winners = next_.size();
    join({next_.data(), winners});
    next_.shorten(0);
    halo.enqueue(outbox_.pack());
    return winners;
  }

  void end_round(HaloExchange& halo) override {
    join(part_.upload(halo.take_inbox(), 1));
    retire();
    halo.enqueue(outbox_.pack());
    halo.exchange();
    const Updates covered = part_.upload(halo.take_inbox(), 1);
    std::uint8_t* marks = marks_.data();
    part_.over_cheaply(
        "ella::luby::receive", covered.entries, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          for (std::size_t k = begin; k < end; ++k) marks[covered.words[k]] = out;
          return Count{0};
        });
  }

  void join(Updates winners) const {
    const KernelGraph graph = part_.launcher().graph();
    std::uint8_t* marks = marks_.data();
    part_.over(
        "ella::luby::join", winners.entries, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          return visit_listed(graph, winners.words, begin, end, [=](Node i) -> Count {
            store(&marks[i], in);
            each_in_row(graph.neighbours(i), [=](Node j) { store(&marks[j], out); });
            return 0;
          });
        });
  }

  /// Keeps the undecided nodes, and sends the covered ones.
  void retire() {
    const Node* left = left_.data();
    const std::uint8_t* marks = marks_.data();
    const NodeBits shared = part_.shared();
    const AppendList next_list = next_.list();
    const Outbox outbox = outbox_.outbox();
    part_.over_cheaply(
        "ella::luby::retire", left_.size(), KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          Appender next(next_list);
          for (std::size_t k = begin; k < end;) {
            // The list ascends, at least in long runs, so it can be posted a word at a time.
            const Node word = left[k] / 64;
            Word covered = 0;
            for (; k < end && left[k] / 64 == word; ++k) {
              next.push_if(marks[left[k]] == undecided, left[k]);
              covered |= Word{marks[left[k]] == out} << left[k] % 64;
            }
            outbox.post_word(word, covered & shared.words[word]);
          }
          return Count{0};
        });
    std::swap(left_, next_);
    next_.shorten(0);
  }

 private:
  DevicePart part_;
  std::uint64_t seed_;
  Array<Node> ids_;
  Array<std::uint8_t> marks_;
  /// The undecided owned nodes; and first the winners among them, then those that stay.
  AppendListStorage left_;
  AppendListStorage next_;
  OutboxStorage outbox_;
};

std::unique_ptr<RankSolver> construct_luby_on_ranks(const RankContext& context) {
  return drive_in_rounds(context, std::make_unique<LubyOnRanks>(context));
}

}  // namespace ella::detail
