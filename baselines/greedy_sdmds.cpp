// Sequential greedy: from the highest id down, unserved nodes enter, and then removable members leave. In the plain
// problem those that enter are independent, and none can leave.
#include "ella/algorithms/sdmds/members.hpp"
#include "ella/baselines/sequential.hpp"

namespace ella::detail {
namespace {

struct MemberBytes {
  const std::uint8_t* roles;

  Word word(std::size_t index) const { return pack_bytes(roles, index); }
};

class GreedySdmds : public SequentialSolver<std::uint8_t> {
 public:
  using SequentialSolver::SequentialSolver;

 private:
  Moves solve(Deadline /*deadline*/) override {
    if (instance_.services().is_plain()) return {greedy_independent_set(graph_, covered_.data(), states_.data())};
    const Members set{graph_, instance_.services().sets(), states_.data()};
    std::fill(states_.begin(), states_.end(), Role::out);
    Count moves = 0;
    visit_descending(graph_, AllNodes{graph_.nodes}, most_batch_words, [&moves, set](Node i) {
      if (!set.is_served(i)) set.roles[i] = Role::in, ++moves;
    });
    visit_descending(graph_, MemberBytes{set.roles}, most_batch_words, [&moves, set](Node i) {
      if (set.judge(i) == Judgement::leaves) set.roles[i] = Role::out, ++moves;
    });
    return {moves};
  }

  Buffer<Word> covered_ = host_array<Word>(words_for(graph_.nodes));
};

}  // namespace

Algorithm greedy_sdmds_algorithm() {
  Algorithm algorithm =
      clean_start_algorithm("greedy-sdmds", "sequential: unserved nodes enter, then spare members leave", sdmds_problem,
                            Schedule::sequential, construct<GreedySdmds>);
  algorithm.takes_services = true;
  return algorithm;
}

}  // namespace ella::detail
