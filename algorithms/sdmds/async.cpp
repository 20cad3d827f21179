#include "ella/algorithms/sdmds/async.hpp"

#include "ella/algorithms/sdmds/one_service.hpp"

namespace ella::detail {

OrderedDomination::OrderedDomination(const Instance& instance, const SolverOptions& options, bool swaps_too)
    : RepairingSolver(instance, options, {512, swaps_too || instance.services().count() > 1 ? Offset{8} : Offset{64}}),
      woken_(nodes()),
      has_one_service_(instance.services().count() == 1),
      schedule_(launcher_),
      covered_(launcher_, schedule_.workers()),
      sole_providers_(launcher_, schedule_),
      start_("ella::sdmds::start", launcher_.words()),
      candidates_("ella::sdmds::candidates", launcher_.words()),
      sponsors_("ella::sdmds::sponsors", launcher_.words()),
      sponsored_("ella::sdmds::sponsored", launcher_.words()) {}

Outcome OrderedDomination::run(const Limits& limits) {
  Budget budget(limits);
  minimise(budget);
  return budget.outcome();
}

bool OrderedDomination::minimise(Budget& budget) {
  return has_one_service_ ? minimise_one_service(budget) : minimise_many_services(budget);
}

// An independent set of the members stays, and so does one member beside each node that it leaves unserved; the
// other members leave unread. Nodes that no member served enter as an independent set, and none of those can leave.
bool OrderedDomination::minimise_one_service(Budget& budget) {
  const Adjacency graph = launcher_.graph();
  const OneService service(launcher_.instance());
  const Covered covered = covered_.cleared();
  std::uint8_t* roles = states_.data();
  Word* start = start_.data();
  Word* candidates = candidates_.data();
  Word* sponsors = sponsors_.data();
  Word* sponsored = sponsored_.data();

  const Count size = launcher_.over_words(
      "ella::sdmds::read", KOKKOS_LAMBDA(std::size_t word) {
        start[word] = pack_bytes(roles, word);
        candidates[word] = start[word] & service.offers(word) & service.demands(word);
        sponsors[word] = sponsored[word] = 0;
        return Count(count_bits(start[word]));
      });
  if (size > 0 && !schedule_.run("ella::sdmds::thin", CoverPass{graph, candidates, covered, true}, budget))
    return false;
  if (size > 0) budget.add_pass();
  const Count sponsorships = size > 0 ? find_sponsors(covered) : 0;

  launcher_.over_words(
      "ella::sdmds::addable", KOKKOS_LAMBDA(std::size_t word) {
        candidates[word] = ~start[word] & ~sponsored[word] & service.offers(word) & service.demands(word);
        return Count{0};
      });
  if (!schedule_.run("ella::sdmds::enter", CoverPass{graph, candidates, covered, service.offering != nullptr}, budget))
    return false;

  const std::uint8_t role = sponsorships > 0 ? Role::unjudged : Role::in;
  const Count both = launcher_.over_words(
      "ella::sdmds::write", KOKKOS_LAMBDA(std::size_t word) {
        candidates[word] = (service.demands(word) & ~covered.word(word) & ~sponsored[word]) | sponsors[word];
        unpack_bits(candidates[word], roles, word, role);
        return Count(count_bits(candidates[word])) << 32 | Count(count_bits(candidates[word] ^ start[word]));
      });
  const bool in_budget = budget.add_moves(both & UINT32_MAX);
  if (sponsorships == 0) return in_budget;

  // A few sponsors put so few members in doubt that judging those is the cheaper way.
  const Count kept = both >> 32;
  const bool is_secured = sponsorships > kept / 32 && sole_providers_.keep(candidates, roles, budget);
  return prune(kept, is_secured ? sole_providers_.secured() : nullptr, budget) && in_budget;
}

Count OrderedDomination::find_sponsors(const Covered& covered) {
  const Adjacency graph = launcher_.graph();
  const OneService service(launcher_.instance());
  const Word* start = start_.data();
  const NodeBits unserved{candidates_.data()};
  const NodeBits sponsors{sponsors_.data()};
  const NodeBits sponsored{sponsored_.data()};
  const Count size = launcher_.over_words(
      "ella::sdmds::unserved", KOKKOS_LAMBDA(std::size_t word) {
        return Count(
            count_bits(unserved.words[word] = service.demands(word) & ~covered.word(word) & ~unserved.words[word]));
      });
  return launcher_.over_nodes(
      "ella::sdmds::sponsor", unserved, size, KOKKOS_LAMBDA(Node i, Lanes lanes) {
        return lanes.once([&] {
          Node sponsor = no_node;
          for (const Node j : graph.neighbours(i)) {
            if ((start[j / 64] & service.offers(j / 64) & bit_of(j)) != 0) sponsor = j;
            if (sponsors.contains(j)) break;
          }
          if (sponsor == no_node) return Count{0};
          sponsors.insert(sponsor);
          sponsored.insert(i);
          return Count{1};
        });
      });
}

// Each node holds enough members to be served, or enters. Members that nobody holds leave unread.
bool OrderedDomination::minimise_many_services(Budget& budget) {
  const Members set = members();
  Word* start = start_.data();
  Word* candidates = candidates_.data();
  const Count size = launcher_.over_words(
      "ella::sdmds::read", KOKKOS_LAMBDA(std::size_t word) {
        unpack_bits(start[word] = pack_bytes(set.roles, word), set.roles, word, Role::unjudged);
        return Count(count_bits(start[word]));
      });
  budget.add_pass();
  launcher_.over_all_nodes(
      "ella::sdmds::hold", KOKKOS_LAMBDA(Node i, Lanes lanes) {
        if (size > 0) {
          set.hold_providers(i, lanes);
        } else if (!set.is_served(i, lanes)) {
          lanes.write([&] { store(&set.roles[i], std::uint8_t{Role::in}); });
        }
        return Count{0};
      });
  const Count both = launcher_.over_words(
      "ella::sdmds::unjudge", KOKKOS_LAMBDA(std::size_t word) {
        unpack_bits(candidates[word] = pack_bytes(set.roles, word), set.roles, word, Role::unjudged);
        return Count(count_bits(candidates[word])) << 32 | Count(count_bits(candidates[word] ^ start[word]));
      });
  const bool in_budget = budget.add_moves(both & UINT32_MAX);
  return prune(both >> 32, nullptr, budget) && in_budget;
}

bool OrderedDomination::prune(Count size, const Word* secured, Budget& budget) {
  std::uint8_t* roles = states_.data();
  const bool finished = schedule_.run("ella::sdmds::prune", PrunePass{members(secured), candidates_.data()}, budget);
  const Count kept = launcher_.over_words(
      "ella::sdmds::count", KOKKOS_LAMBDA(std::size_t word) {
        const Word left_unjudged = finished ? 0 : pack_bytes(roles, word, 1);
        const Word in = pack_bytes(roles, word) | left_unjudged;
        if (left_unjudged != 0) unpack_bits(in, roles, word);
        return Count(count_bits(in));
      });
  return budget.add_moves(size - kept);
}

Count OrderedDomination::mend(Neighbours changed, Deadline /*deadline*/) {
  const Members set = members();
  const Fuel allowance = fuel_;
  const Worklist no_suspects = worklist_.empty();
  const Worklist empty = woken_.empty();
  // In the plain problem a second member eases nothing; with services it may offer something else.
  const Node crowd = set.services.offers == nullptr ? 2 : no_node;
  return launcher_.alone(
      "ella::sdmds::repair", KOKKOS_LAMBDA() {
        Fuel fuel = allowance;
        DominationMender mender(set, no_suspects, fuel);
        Worklist woken = empty;
        mender.restore_domination(changed);
        mender.wake_around_suspects(crowd, [&](Node i) { woken.insert(i); });
        while (woken.size() > 0) mender.leave_if_removable(woken.pop());
        mender.suspects.clear();
        return mender.moves + (fuel.is_spent() ? gave_up : 0);
      });
}

}  // namespace ella::detail
