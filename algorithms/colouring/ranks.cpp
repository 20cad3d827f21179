// The tuned kernel of colouring across ranks.
#include "ella/algorithms/colouring/catalogue.hpp"
#include "ella/algorithms/colouring/rank_rule.hpp"
#include "ella/algorithms/engine/distributed/ordered_kernel.hpp"

namespace ella::detail {

class ColourRankStorage {
 public:
  using Rule = ColourRankRule;

  explicit ColourRankStorage(const RankContext& context)
      : old_colours_("ella::colouring::old", context.part.ids.size()),
        recalled_("ella::colouring::recalled", words_for(old_colours_.size())),
        unsent_("ella::colouring::unsent", words_for(old_colours_.size())),
        highest_("ella::colouring::highest", 1),
        all_nodes_(context.part.all_nodes) {}

  void clear() const { recalled_.clear(), highest_.clear(); }
  Rule rule(const PartState& part) const {
    return {{}, part, old_colours_.data(), {recalled_.data()}, {unsent_.data()}, highest_.data(), all_nodes_};
  }

 private:
  Array<Value> old_colours_;
  Array<Word> recalled_;
  Array<Word> unsent_;
  Array<Value> highest_;
  Node all_nodes_;
};

Engine ordered_colouring_on_ranks() { return {"ordered-colouring", construct_ordered<ColourRankStorage>, false}; }

}  // namespace ella::detail
