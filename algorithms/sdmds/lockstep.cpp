#include "ella/algorithms/sdmds/lockstep.hpp"

namespace ella::detail {

namespace {

// A row with many nodes to a word goes in a word at a time, or two hubs with the same leaves would fight for every bit.
ELLA_INLINE void insert_row(NodeBits set, Node nodes, Neighbours row, Lanes lanes) {
  constexpr Node sparsest_row = 8;
  if (row.size() < nodes / sparsest_row || lanes.is_team()) return lanes.each(row, [&](Node j) { set.insert(j); });
  for (const Node* j = row.first; j != row.last;) {
    const std::size_t word = *j / 64;
    Word bits = 0;
    for (; j != row.last && *j / 64 == word; ++j) bits |= bit_of(*j);
    if ((bits & ~set.word(word)) != 0) fetch_or(&set.words[word], bits);
  }
}

ELLA_INLINE Word demands_met_at_most_once(const Members& set, Node j, std::size_t word, Lanes lanes) {
  Neighbours row = set.graph.neighbours(j);
  Word once = 0;
  Word sole = set.services.demanded(j, word);
  for (; row.size() > 0 && sole != 0; ++row.first) {
    // Lanes skip to the next member that matters, of which there are at most two for each service.
    if (lanes.is_team())
      row.first =
          row.lower_bound(lanes.find(row, [&](Node k) { return (set.offered_by_member(k, word) & sole) != 0; }));
    if (row.size() == 0) break;
    const Word offered = set.offered_by_member(row[0], word);
    sole &= ~(once & offered);
    once |= offered;
  }
  return sole;
}

// Of j, if it is an unjudged member, and the members beside it that offer something wanted: the first by a hash.
ELLA_INLINE Node first_provider(const Members& set, const Node* ids, Node j, std::size_t word, Word wanted,
                                Lanes lanes) {
  const Neighbours row = set.graph.neighbours(j);
  const auto hash = [&](Node k) { return mix(ids == nullptr ? k : ids[k]); };
  const auto order_of = [&](Node k) { return (set.offered_by_member(k, word) & wanted) != 0 ? hash(k) : ~Word{0}; };
  Node first = set.role(j) == Role::unjudged ? j : no_node;
  Word first_order = first == j ? hash(j) : ~Word{0};
  if (lanes.is_team()) {
    const Word least = ~lanes.greatest(row, [&](Node k) { return ~order_of(k); });
    return least < first_order ? lanes.find(row, [&](Node k) { return order_of(k) == least; }) : first;
  }
  for (const Node k : row) {
    const Word order = order_of(k);
    first = order < first_order ? k : first;
    first_order = smaller(order, first_order);
  }
  return first;
}

}  // namespace

LockstepDomination::LockstepDomination(const Instance& instance, const SolverOptions& options)
    : StateSolver(instance, options, codec_of<SetRules>),
      clients_("ella::sdmds::clients", launcher_.words()),
      unjudged_("ella::sdmds::unjudged", launcher_.words()),
      is_held_("ella::sdmds::held", padded(nodes())) {}

Outcome LockstepDomination::run(const Limits& limits) {
  Budget budget(limits);
  Count held = nodes();
  bool in_budget = budget.spend(enter());
  insert_all(launcher_, clients_.data());
  while (in_budget && held > 0) {
    const Count clients = smaller<Count>(launcher_.steps_for(held), nodes());
    keep_needed_members(clients);
    hold_back_providers(clients);
    in_budget = budget.spend(leave(held));
  }
  std::uint8_t* roles = states_.data();
  if (held > 0) {
    launcher_.over_words(
        "ella::sdmds::stop", KOKKOS_LAMBDA(std::size_t word) {
          unpack_bits(pack_bytes(roles, word) | pack_bytes(roles, word, 1), roles, word);
          return Count{0};
        });
  }
  return budget.outcome();
}

Count LockstepDomination::enter() {
  const Members set = members();
  std::uint8_t* enters = is_held_.data();
  Word* unjudged = unjudged_.data();
  const Word* owned = owned_;
  const Count entered = launcher_.over_all_nodes(
      "ella::sdmds::enter", KOKKOS_LAMBDA(Node i, Lanes lanes) {
        const bool is_owned = owned == nullptr || (owned[i / 64] & bit_of(i)) != 0;
        const bool is_addable = is_owned && set.role(i) == Role::out && !set.is_served(i, lanes);
        lanes.write([&] { enters[i] = is_addable ? 1 : 0; });
        return Count{is_addable};
      });
  launcher_.over_words(
      "ella::sdmds::unjudge", KOKKOS_LAMBDA(std::size_t word) {
        unjudged[word] = pack_bytes(set.roles, word) | pack_bytes(enters, word);
        unpack_bits(unjudged[word], set.roles, word, Role::unjudged);
        unpack_bits(0, enters, word);
        if (owned != nullptr) unjudged[word] &= owned[word];
        return Count{0};
      });
  return entered;
}

// A sole provider can never leave. The race on its role is harmless: it is a member before and after.
void LockstepDomination::keep_needed_members(Count clients) {
  const Members set = members();
  launcher_.over_nodes(
      "ella::sdmds::needed", NodeBits{clients_.data()}, clients, KOKKOS_LAMBDA(Node j, Lanes lanes) {
        const Word role = lanes.once([&] { return Word{set.role(j)}; });
        if (role == Role::unjudged && !set.is_served(j, lanes))
          lanes.write([&] { store(&set.roles[j], std::uint8_t{Role::in}); });
        const Neighbours row = set.graph.neighbours(j);
        for (std::size_t word = 0; word < set.services.words && role == Role::out; ++word) {
          const Word sole = demands_met_at_most_once(set, j, word, lanes);
          if (sole == 0) continue;
          lanes.each(row, [&](Node k) {
            if (set.role(k) == Role::unjudged && (set.services.offered(k, word) & sole) != 0)
              store(&set.roles[k], std::uint8_t{Role::in});
          });
        }
        return Count{0};
      });
}

// A node holds back providers in the order of a hash of their ids, so that ids in a row form no chain. The last
// removable member in that order is never held, so each round has a move.
void LockstepDomination::hold_back_providers(Count clients) {
  const Members set = members();
  std::uint8_t* is_held = is_held_.data();
  const Node* ids = ids_;
  launcher_.over_nodes(
      "ella::sdmds::hold", NodeBits{clients_.data()}, clients, KOKKOS_LAMBDA(Node j, Lanes lanes) {
        const Neighbours row = set.graph.neighbours(j);
        for (std::size_t word = 0; word < set.services.words && set.role(j) != Role::in; ++word) {
          Word wanted = set.services.demanded(j, word);
          wanted &= ~lanes.gather(row, wanted,
                                  [&](Node k) { return set.role(k) == Role::in ? set.services.offered(k, word) : 0; });
          while (wanted != 0) {
            const Node first = first_provider(set, ids, j, word, wanted, lanes);
            // A hub is held by all its leaves, and their stores would fight for its cache line.
            lanes.write([&] {
              if (detail::load(&is_held[first]) == 0) store(&is_held[first], 1);
            });
            wanted &= first == j ? 0 : ~set.services.offered(first, word);
          }
        }
        return Count{0};
      });
}

Count LockstepDomination::leave(Count& held) {
  const Members set = members();
  std::uint8_t* is_held = is_held_.data();
  const NodeBits clients{clients_.data()};
  Word* unjudged = unjudged_.data();
  const auto [staying, moves] = launcher_.count_two_sets(
      "ella::sdmds::leave", KOKKOS_LAMBDA(std::size_t word)->TwoWords {
        clients.words[word] = 0;
        if (unjudged[word] == 0) return {0, 0};
        const Word removable = pack_bytes(set.roles, word, 1) & unjudged[word];
        unjudged[word] = removable & pack_bytes(is_held, word);
        unpack_bits(0, is_held, word);
        const Word leaving = removable & ~unjudged[word];
        for (Word left = leaving; left != 0; left &= left - 1)
          set.roles[word * 64 + Count(lowest_bit(left))] = Role::out;
        return {unjudged[word], leaving};
      });
  held = staying;
  launcher_.over_nodes(
      "ella::sdmds::clients", NodeBits{unjudged}, held, KOKKOS_LAMBDA(Node i, Lanes lanes) {
        lanes.write([&] { clients.insert(i); });
        insert_row(clients, set.graph.nodes, set.graph.neighbours(i), lanes);
        return Count{0};
      });
  return moves;
}

}  // namespace ella::detail
