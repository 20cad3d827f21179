// From a rule set to all that it needs across ranks.
#pragma once

#include "ella/algorithms/engine/distributed/rule_kernel.hpp"

namespace ella::detail {

template <class Rules>
struct StartFunctions {
  using State = typename Rules::State;
  State (*at_rest)(const Adjacency&, const Value*, Node);
  State (*scrambled)(const Adjacency&, const Fault&);
};

/// Whether the rules keep the defaults of `at_rest` and `scrambled`. The second is for those with other signatures.
template <class Rules, class = decltype(StartFunctions<Rules>{Rules::at_rest, Rules::scrambled})>
bool has_usual_start(int /*preferred*/) {
  using Usual = BasicRules<typename Rules::State>;
  const StartFunctions<Rules> own{Rules::at_rest, Rules::scrambled};
  return own.at_rest == &Usual::at_rest && own.scrambled == &Usual::scrambled;
}
template <class Rules>
bool has_usual_start(long /*otherwise*/) {
  return false;
}

RankSupport generic_rank_support(std::unique_ptr<RuleKernelBase> (*make_kernel)(const RankContext&),
                                 const StateCodec& codec, bool start_reads_graph);

template <class Rules>
RankSupport rank_support_of() {
  if constexpr (!Rules::writes_others && Rules::counters <= Summary::most_counters) {
    const auto make_kernel = [](const RankContext& context) {
      return std::unique_ptr<RuleKernelBase>(new RuleKernel<Rules>(context));
    };
    return generic_rank_support(make_kernel, codec_of<Rules>,
                                !Rules::starts_without_graph && !has_usual_start<Rules>(0));
  } else {
    return {};
  }
}

}  // namespace ella::detail
