// Sequential greedy: from the highest id down, unserved nodes enter, and then removable members leave. In the plain
// problem those that enter are independent, and none can leave.
#include "ella/algorithms/sdmds/needs.hpp"
#include "ella/baselines/sequential.hpp"

namespace ella::detail {
namespace {

class GreedySdmds : public SequentialSolver<std::uint8_t> {
 public:
  using SequentialSolver::SequentialSolver;

 private:
  Moves solve(Deadline /*deadline*/) override {
    if (services_.is_plain()) return {greedy_independent_set(graph_, covered_.data(), states_.data())};
    return services_.has_bytes() ? solve_with<std::uint8_t>() : solve_with<Word>();
  }

  // Members that are needed once all have entered would stay at their turn too, so they are not judged.
  template <class Mask>
  Moves solve_with() {
    std::uint8_t* roles = states_.data();
    const Needs<Mask> needs{{graph_, services_, roles}, reinterpret_cast<Mask*>(masks_.data()), true, true};
    std::fill(states_.begin(), states_.end(), Role::out);
    needs.begin(0, graph_.nodes);
    take_step(ServeStep<Mask>{needs, true});
    Count moves = 0;
    for (std::size_t word = 0; word < words_for(graph_.nodes); ++word) {
      const Word entered = pack_bytes(roles, word);
      unpack_bits(entered, roles, word, Role::unjudged);
      moves += Count(count_bits(entered));
    }
    take_step(KeepNeededStep<Mask>{needs});
    needs.begin_securing(0, graph_.nodes);
    visit_descending(graph_, NodesOfRole{roles, Role::in}, most_batch_words, SecureStep<Mask>{needs});
    visit_descending(graph_, NodesOfRole{roles, Role::unjudged}, most_batch_words,
                     [&moves, set = needs.judges()](Node i) {
                       const bool leaves = set.judge(i) == Judgement::leaves;
                       set.roles[i] = leaves ? Role::out : Role::in;
                       moves += leaves ? 1 : 0;
                     });
    return {moves};
  }

  template <class Step>
  void take_step(const Step& step) const {
    visit_descending(graph_, NodesOfStep<Step>{step}, most_batch_words, step);
  }

  KernelServices services_ = instance_.host_services();
  Buffer<Word> masks_ = host_array<Word>(2 * services_.words_for_demands(graph_.nodes));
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
