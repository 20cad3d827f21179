// From a rule set to all that it needs across ranks.
#pragma once

#include "ella/algorithms/engine/ranks/rule_kernel.hpp"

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

template <class Rules>
RankSupport rank_support_of() {
  RankSupport support;
  if constexpr (!Rules::writes_others && Rules::counters <= Summary::most_counters) {
    support.generic = [](const RankContext& context) {
      return drive_rules(context, std::make_unique<RuleKernel<Rules>>(context));
    };
    support.start_states = [](const Network& network, const Start& start) {
      Words states(start.values.size());
      for (Node i = 0; i < states.size(); ++i) states[i] = Rules::at_rest(network, start.values.data(), i);
      for (const Fault& fault : start.faults) states[fault.node] = Rules::scrambled(network, fault);
      return states;
    };
    support.start_reads_graph = !Rules::starts_without_graph && !has_usual_start<Rules>(0);
    support.value = [](std::uint32_t state) { return Rules::value(static_cast<typename Rules::State>(state)); };
  }
  return support;
}

}  // namespace ella::detail
