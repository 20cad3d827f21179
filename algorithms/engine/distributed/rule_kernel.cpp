#include "ella/algorithms/engine/distributed/rule_kernel.hpp"

#include "ella/algorithms/engine/backend/budget.hpp"

namespace ella::detail {

RuleKernelBase::RuleKernelBase(const RankContext& context, const RuleTraits& rules)
    : context_(context),
      part_(context),
      view_(context, part_),
      format_{0, context.published != 0 || context.options.schedule == Schedule::exclusive ? 2U : 1U},
      state_bytes_("ella::ranks::states", part_.nodes() * rules.codec.state_bytes),
      sent_states_("ella::ranks::sent", part_.nodes()),
      counts_("ella::ranks::counts", part_.nodes() * rules.counters),
      statuses_("ella::ranks::statuses", part_.nodes()),
      summaries_("ella::ranks::summaries", part_.nodes()),
      is_enabled_("ella::ranks::enabled", part_.nodes()),
      due_("ella::ranks::due", words_for(part_.nodes())),
      dirty_("ella::ranks::dirty", words_for(part_.nodes())),
      dirty_list_("ella::ranks::dirty_list", part_.shared_count()),
      proposals_("ella::ranks::proposals", is_in_rounds() ? part_.owned_count() : 0, 2),
      outbox_(context.part, part_, format_),
      rules_(rules) {
  device_clock_offset();  // So that no run pays for measuring it.
}

RuleKernelBase::~RuleKernelBase() = default;

void RuleKernelBase::load(const Words& states) {
  const std::vector<std::uint8_t> narrow = rules_.codec.narrowed(states);
  state_bytes_.upload(narrow.data(), narrow.size());
  sent_states_.upload(states.data(), states.size());
  outbox_.clear();
}

Words RuleKernelBase::states() const { return rules_.codec.widened(state_bytes_.download(state_bytes_.size())); }

std::optional<bool> RuleKernelBase::is_legitimate() const {
  if (rules_.legitimacy == nullptr) return std::nullopt;
  const Instance& all = context_.instance;
  return flags() == 0 && rules_.legitimacy(kernel_network(all.network(), all.host_rows()),
                                           state_bytes_.download(state_bytes_.size()).data(), {});
}

void RuleKernelBase::begin(double seconds) {
  deadline_ = Budget({0, seconds}).deadline();
  position_ = 0;
  sweeps_ = 0;
  quiet_nodes_ = 0;
  counts_.clear(), summaries_.clear(), is_enabled_.clear();
  dirty_list_.shorten(0), proposals_.shorten(0);
  part_.launcher().fill(statuses_.data(), part_.nodes(), unknown_status);
  reset_sets();
  count_neighbours();
  const bool lacks_nodes = context_.communicator.size() > 1 && context_.part.depth != Part::everything;
  view_.set_flags(flags_ = rules_.legitimacy != nullptr && lacks_nodes ? Reading::anywhere : 0);
}

// Every owned node is due. The readers have the states of the start, but no summary yet.
void RuleKernelBase::reset_sets() const {
  const NodeBits owned = part_.owned();
  const NodeBits shared = part_.shared();
  const AppendList list = dirty_list_.list();
  const Word dirty_mask = opens_with_updates() ? ~Word{0} : 0;
  Word* due = due_.data();
  Word* dirty = dirty_.data();
  part_.over(
      "ella::ranks::begin", words_for(part_.nodes()), KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
        Appender dirtied(list);
        for (std::size_t word = begin; word < end; ++word) {
          due[word] = owned.words[word];
          for (Word left = dirty[word] = shared.words[word] & dirty_mask; left != 0; left &= left - 1)
            dirtied.push(static_cast<Node>(word * 64 + lowest_bit(left)));
        }
        return Count{0};
      });
}

SweepResult RuleKernelBase::sweep_on(Node visits) {
  const Node nodes = part_.nodes();
  const Node length = smaller(smaller(4 * visits, Node{SweepResult::most_visits}), nodes - position_);
  const Node low = rules_.favours_high_ids ? nodes - position_ - length : position_;
  if (position_ == 0) view_.set_dice_key(dice_key_of(context_.options.seed, sweeps_++));
  const SweepResult done = sweep(low, low + length);
  position_ = (position_ + length) % nodes;
  quiet_nodes_ = done.moves + done.corrections > 0 ? 0 : quiet_nodes_ + length;
  flags_ = view_.flags();
  return done;
}

WorkDone RuleKernelBase::work(std::uint64_t visits) {
  WorkDone all;
  while (all.visits < visits && !is_silent() && flags_ == 0) {
    const SweepResult done = sweep_on(static_cast<Node>(visits));
    all.moves += done.moves;
    all.visits += done.visits;
  }
  return all;
}

const RecordsForPeers& RuleKernelBase::gather_updates(bool renews_summaries) {
  if (const Node dirty = dirty_list_.size(); dirty > 0) {
    send(dirty, renews_summaries);
    if (renews_summaries || !opens_with_updates()) clear_dirty(dirty);
    flags_ |= view_.flags();
  }
  return outbox_.pack(sent_states_.data(), summaries_.data());
}

void RuleKernelBase::clear_dirty(Node dirty) const {
  const Node* list = dirty_list_.data();
  Word* words = dirty_.data();
  part_.over(
      "ella::ranks::sent", dirty, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
        for (std::size_t k = begin; k < end; ++k) store(&words[list[k] / 64], 0);
        return Count{0};
      });
  dirty_list_.shorten(0);
}

void RuleKernelBase::receive(Updates updates) {
  if (updates.entries == 0) return;
  apply(part_.upload(updates, format_.width()));
  quiet_nodes_ = 0;
}

void RuleKernelBase::mark_proposers(Node proposals, std::uint8_t flag) const {
  const std::uint32_t* entries = proposals_.data();
  std::uint8_t* is_enabled = is_enabled_.data();
  const NodeBits shared = part_.shared();
  const NodeBits dirty{dirty_.data()};
  const AppendList list = dirty_list_.list();
  part_.over(
      "ella::ranks::enabled", proposals, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
        Appender dirtied(list);
        for (std::size_t k = begin; k < end; ++k) {
          const Node i = entries[2 * k];
          is_enabled[i] = flag;
          if (shared.contains(i) && dirty.claim(i)) dirtied.push(i);
        }
        return Count{0};
      });
}

void RuleKernelBase::exchange_summaries(HaloExchange& halo) {
  halo.enqueue(gather_updates(true));
  halo.exchange();
  receive(halo.take_inbox());
}

// A summary follows from the neighbours' states, so it can be sent only after those have been received.
std::uint64_t RuleKernelBase::play_round(HaloExchange& halo, std::uint64_t round) {
  if (opens_with_updates()) exchange_summaries(halo);
  while (part_.owned_count() > 0 && flags_ == 0) {
    sweep_on(part_.slice());
    if (position_ == 0) break;
  }
  const Node proposals = flags_ == 0 ? proposals_.size() : 0;
  const bool is_exclusive = context_.options.schedule == Schedule::exclusive;
  if (is_exclusive) mark_proposers(proposals, 1), exchange_summaries(halo);
  const Count moves = commit(proposals, is_exclusive, round);
  if (is_exclusive) mark_proposers(proposals, 0);
  proposals_.shorten(0);
  halo.enqueue(gather_updates(false));
  return moves;
}

void RuleKernelBase::end_round(HaloExchange& halo) { receive(halo.take_inbox()); }

std::unique_ptr<RankSolver> drive_rules(const RankContext& context, std::unique_ptr<RuleKernelBase> kernel) {
  const Schedule schedule = context.options.schedule;
  if (schedule == Schedule::bulk || schedule == Schedule::async) return drive_freely(context, std::move(kernel));
  return drive_in_rounds(context, std::move(kernel));
}

}  // namespace ella::detail
