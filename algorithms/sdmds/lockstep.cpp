#include "ella/algorithms/sdmds/lockstep.hpp"

#include "ella/algorithms/sdmds/needed.hpp"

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

ELLA_INLINE Word order_of(const Node* ids, Node k) { return mix(ids == nullptr ? k : ids[k]); }

// Of j, if it is an unjudged member, and the members beside it that offer something wanted: the first by a hash.
ELLA_INLINE Node first_provider(const Members& set, const Node* ids, Node j, std::size_t word, Word wanted,
                                Lanes lanes) {
  const Neighbours row = set.graph.neighbours(j);
  const auto order_if_wanted = [&](Node k) {
    return (set.offered_by_member(k, word) & wanted) != 0 ? order_of(ids, k) : ~Word{0};
  };
  Node first = set.role(j) == Role::unjudged ? j : no_node;
  Word first_order = first == j ? order_of(ids, j) : ~Word{0};
  if (lanes.is_team()) {
    const Word least = ~lanes.greatest(row, [&](Node k) { return ~order_if_wanted(k); });
    return least < first_order ? lanes.find(row, [&](Node k) { return order_if_wanted(k) == least; }) : first;
  }
  for (const Node k : row) {
    const Word order = order_if_wanted(k);
    first = order < first_order ? k : first;
    first_order = smaller(order, first_order);
  }
  return first;
}

// A hub is held by all its leaves, and their stores would fight for its cache line.
ELLA_INLINE void hold(std::uint8_t* is_held, Node k) {
  if (load(&is_held[k]) == 0) store(&is_held[k], 1);
}

// Both of these hold back providers for one word of the demands of j. They return those that no IN member meets.
ELLA_INLINE Word hold_by_scans(const Members& set, const Node* ids, std::uint8_t* is_held, Node j, std::size_t word,
                               Lanes lanes) {
  Word open = set.services.demanded(j, word);
  open &= ~lanes.gather(set.graph.neighbours(j), open,
                        [&](Node k) { return set.role(k) == Role::in ? set.services.offered(k, word) : 0; });
  for (Word wanted = open; wanted != 0;) {
    const Node first = first_provider(set, ids, j, word, wanted, lanes);
    lanes.write([&] { hold(is_held, first); });
    wanted &= first == j ? 0 : ~set.services.offered(first, word);
  }
  return open;
}

constexpr Node most_noted_providers = 64;

// With several services a node holds several providers. On a CPU it notes them all in one scan of a short row.
ELLA_INLINE Word hold_from_notes(const Members& set, const Node* ids, std::uint8_t* is_held, Node j, std::size_t word) {
  struct Provider {
    Node node;
    Word offered;
    Word order;
  };
  Provider providers[most_noted_providers + 1];  // NOLINT(modernize-avoid-c-arrays)
  Word open = set.services.demanded(j, word);
  if (open == 0) return 0;
  const Neighbours row = set.graph.neighbours(j);
  // First the loads and then the stores, for the reason in backend/rows.hpp.
  Word unjudged = 0;
  for (Node place = 0; place < row.size(); ++place) {
    const std::uint8_t role = set.role(row[place]);
    const Word offered = set.offered_if(role != Role::out, row[place], word) & open;
    open &= ~(offered & (Word{0} - Word{role == Role::in}));
    unjudged |= Word{offered != 0} << place;
  }
  if (open == 0) return 0;
  Node count = 0;
  for (; unjudged != 0; unjudged &= unjudged - 1) {
    const Node k = row[static_cast<Node>(lowest_bit(unjudged))];
    providers[count++] = {k, set.services.offered(k, word), order_of(ids, k)};
  }
  if (set.role(j) == Role::unjudged) providers[count++] = {j, ~Word{0}, order_of(ids, j)};
  for (Word wanted = open; wanted != 0;) {
    Node first = 0;
    Word first_order = ~Word{0};
    for (Node k = 0; k < count; ++k) {
      const Word order = providers[k].order | (Word{0} - Word{(providers[k].offered & wanted) == 0});
      first = order < first_order ? k : first;
      first_order = smaller(order, first_order);
    }
    hold(is_held, providers[first].node);
    wanted &= ~providers[first].offered;
  }
  return open;
}

}  // namespace

/// The clients, less those whose demands are known to be met for good.
struct OpenClients {
  NodeBits clients;
  const std::uint8_t* byte_demands;

  ELLA_INLINE Word word(std::size_t index) const {
    const Word all = clients.word(index);
    return all == 0 || byte_demands == nullptr ? all : all & nonzero_bytes(byte_demands, index);
  }
  ELLA_INLINE bool contains(Node j) const { return clients.contains(j); }
};

LockstepDomination::LockstepDomination(const Instance& instance, const SolverOptions& options)
    : StateSolver(instance, options, codec_of<SetRules>),
      clients_("ella::sdmds::clients", launcher_.words()),
      unjudged_("ella::sdmds::unjudged", launcher_.words()),
      is_held_("ella::sdmds::held", padded(nodes())),
      open_demands_("ella::sdmds::open_demands", launcher_.instance().services.words_for_demands(nodes())) {}

Members LockstepDomination::with_open_demands() const {
  return {launcher_.graph(), launcher_.instance().services.demanding(open_demands_.data()), states_.data()};
}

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
  Word* open_demands = open_demands_.data();
  const bool has_members =
      0 < launcher_.over_words(
              "ella::sdmds::read", KOKKOS_LAMBDA(std::size_t word) { return Count{pack_bytes(set.roles, word) != 0}; });
  const Count entered = launcher_.over_all_nodes(
      "ella::sdmds::enter", KOKKOS_LAMBDA(Node i, Lanes lanes) {
        const bool is_owned = owned == nullptr || (owned[i / 64] & bit_of(i)) != 0;
        const bool is_addable =
            is_owned && set.role(i) == Role::out && (has_members ? !set.is_served(i, lanes) : set.demands_any(i));
        lanes.write([&] {
          enters[i] = is_addable ? 1 : 0;
          for (std::size_t word = 0; word < set.services.words; ++word)
            set.services.write_demands(open_demands, i, word, set.services.demanded(i, word));
        });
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

void LockstepDomination::keep_needed_members(Count clients) {
  const Members set = with_open_demands();
  launcher_.over_nodes(
      "ella::sdmds::needed", OpenClients{{clients_.data()}, set.services.byte_demands}, clients,
      KOKKOS_LAMBDA(Node j, Lanes lanes) {
        const std::uint8_t role = lanes.agree_on(&set.roles[j]);
        if (role == Role::unjudged && !set.is_served(j, lanes))
          lanes.write([&] { store(&set.roles[j], std::uint8_t{Role::in}); });
        for (std::size_t word = 0; word < set.services.words && role == Role::out; ++word)
          keep_sole_providers(set, j, word, set.services.demanded(j, word), lanes);
        return Count{0};
      });
}

// A node holds back providers in the order of a hash of their ids, so that ids in a row form no chain. The last
// removable member in that order is never held, so each round has a move.
void LockstepDomination::hold_back_providers(Count clients) {
  const Members set = with_open_demands();
  std::uint8_t* is_held = is_held_.data();
  const Node* ids = ids_;
  Word* open_demands = open_demands_.data();
  launcher_.over_nodes(
      "ella::sdmds::hold", OpenClients{{clients_.data()}, set.services.byte_demands}, clients,
      KOKKOS_LAMBDA(Node j, Lanes lanes) {
        const bool can_note = is_host_backend && !set.services.is_plain() && !lanes.is_team() &&
                              set.graph.degree(j) <= most_noted_providers;
        for (std::size_t word = 0; word < set.services.words; ++word) {
          const Word open = set.role(j) == Role::in ? 0
                            : can_note              ? hold_from_notes(set, ids, is_held, j, word)
                                                    : hold_by_scans(set, ids, is_held, j, word, lanes);
          lanes.write([&] { set.services.write_demands(open_demands, j, word, open); });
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
