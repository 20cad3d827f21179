#include "ella/algorithms/sdmds/draft.hpp"

#include "ella/algorithms/sdmds/members.hpp"

namespace ella::detail {
namespace {

// With more members than this to each sponsorship, so few are in doubt that judging them beats two more passes.
constexpr Count members_per_sponsorship = 32;

}  // namespace

OneServiceDrafter::OneServiceDrafter(const Launcher& launcher, const OrderedSchedule& schedule)
    : launcher_(launcher),
      schedule_(schedule),
      service_(launcher.instance()),
      sole_providers_(launcher),
      served_(launcher, schedule.workers()),
      start_("ella::sdmds::start", launcher.words()),
      contenders_("ella::sdmds::contenders", launcher.words()),
      unserved_("ella::sdmds::unserved", launcher.words()),
      sponsors_("ella::sdmds::sponsors", launcher.words()),
      sponsored_("ella::sdmds::sponsored", launcher.words()),
      addable_("ella::sdmds::addable", launcher.words()) {}

Draft OneServiceDrafter::draft(std::uint8_t* roles, Word* unjudged, Budget& budget) const {
  Count sponsorships = 0;
  if (read_start(roles) > 0) {
    if (!keep_independent_members(budget)) return {};
    budget.add_pass();
    sponsorships = find_sponsors();
  }
  if (!let_unserved_enter(budget)) return {};
  // Without sponsors the set is independent, so that no member can leave.
  const Count size = write_set(roles, unjudged, sponsorships > 0 ? Role::unjudged : Role::in, budget);
  if (sponsorships == 0) return {};
  if (sponsorships <= size / members_per_sponsorship) return {true, size};
  sole_providers_.keep(unjudged, size, roles, budget);
  return {true, size, sole_providers_.secured()};
}

// Returns the number of members.
Count OneServiceDrafter::read_start(const std::uint8_t* roles) const {
  const OneService service = service_;
  Word* start = start_.data();
  Word* contenders = contenders_.data();
  Word* sponsors = sponsors_.data();
  Word* sponsored = sponsored_.data();
  const Covered served = served_.cleared_but_for_bytes();
  return launcher_.over_words(
      "ella::sdmds::read", KOKKOS_LAMBDA(std::size_t word) {
        served.clear_bytes(word);
        start[word] = pack_bytes(roles, word);
        contenders[word] = start[word] & service.offers(word) & service.demands(word);
        sponsors[word] = sponsored[word] = 0;
        return Count(count_bits(start[word]));
      });
}

bool OneServiceDrafter::keep_independent_members(Budget& budget) const {
  return run_cover_pass(schedule_, "ella::sdmds::thin",
                        CoverPass{launcher_.graph(), contenders_.data(), served_.covered(), true}, budget);
}

// Each node that the independent set leaves unserved keeps one member beside it, a sponsor already if it can. Returns
// how many found one.
Count OneServiceDrafter::find_sponsors() const {
  const KernelGraph graph = launcher_.graph();
  const OneService service = service_;
  const Covered served = served_.covered();
  const Word* start = start_.data();
  const Word* contenders = contenders_.data();
  const NodeBits unserved{unserved_.data()};
  const NodeBits sponsors{sponsors_.data()};
  const NodeBits sponsored{sponsored_.data()};
  const Count size = launcher_.over_words(
      "ella::sdmds::unserved", KOKKOS_LAMBDA(std::size_t word) {
        return Count(count_bits(unserved.words[word] = service.demands(word) & ~served.word(word) & ~contenders[word]));
      });
  return launcher_.over_nodes(
      "ella::sdmds::sponsor", unserved, size, KOKKOS_LAMBDA(Node i, Lanes lanes)->Count {
        const Neighbours row = graph.neighbours(i);
        Node sponsor = lanes.find(row, [&](Node j) { return sponsors.contains(j); });
        if (sponsor == no_node)
          sponsor =
              lanes.find_last(row, [&](Node j) { return (start[j / 64] & service.offers(j / 64) & bit_of(j)) != 0; });
        if (sponsor == no_node) return 0;
        lanes.write([&] {
          sponsors.insert(sponsor);
          sponsored.insert(i);
        });
        return 1;
      });
}

// They enter as an independent set.
bool OneServiceDrafter::let_unserved_enter(Budget& budget) const {
  const OneService service = service_;
  const Word* start = start_.data();
  const Word* sponsored = sponsored_.data();
  Word* addable = addable_.data();
  launcher_.over_words(
      "ella::sdmds::addable", KOKKOS_LAMBDA(std::size_t word) {
        addable[word] = ~start[word] & ~sponsored[word] & service.offers(word) & service.demands(word);
        return Count{0};
      });
  return run_cover_pass(schedule_, "ella::sdmds::enter",
                        CoverPass{launcher_.graph(), addable, served_.covered(), service.offering != nullptr}, budget);
}

// The set is the sponsors, and every node whose demand is still unmet. Returns its size.
Count OneServiceDrafter::write_set(std::uint8_t* roles, Word* members, std::uint8_t role, Budget& budget) const {
  const OneService service = service_;
  const Covered served = served_.covered();
  const Word* start = start_.data();
  const Word* sponsors = sponsors_.data();
  const Word* sponsored = sponsored_.data();
  const auto [size, moves] = launcher_.count_two_sets(
      "ella::sdmds::write", KOKKOS_LAMBDA(std::size_t word) {
        members[word] = (service.demands(word) & ~served.word(word) & ~sponsored[word]) | sponsors[word];
        unpack_bits(members[word], roles, word, role);
        return TwoWords{members[word], members[word] ^ start[word]};
      });
  budget.add_moves(moves);
  return size;
}

}  // namespace ella::detail
