#include "ella/algorithms/engine/distributed/rank_support.hpp"

namespace ella::detail {

RankSupport generic_rank_support(std::unique_ptr<RuleKernelBase> (*make_kernel)(const RankContext&),
                                 const StateCodec& codec, bool start_reads_graph) {
  RankSupport support;
  support.generic = [make_kernel](const RankContext& context) { return drive_rules(context, make_kernel(context)); };
  support.start_states = [codec](const Network& network, const Start& start) {
    std::vector<std::uint8_t> at_rest(start.values.size() * codec.state_bytes);
    codec.put_at_rest(network, start.values.data(), 0, static_cast<Node>(start.values.size()), at_rest.data());
    Words states = codec.widened(at_rest);
    for (const Fault& fault : start.faults) states[fault.node] = codec.scrambled(network, fault);
    return states;
  };
  support.start_reads_graph = start_reads_graph;
  support.value = [codec](std::uint32_t state) { return codec.value(state); };
  return support;
}

}  // namespace ella::detail
