// A rule set of one's own, with the whole command line:
//   own_rules check lowest-first-mis --daemon stale
//   own_rules run own_rules.yaml -o own.csv
#include <ella/ella.hpp>

// A node enters if it has no IN neighbour, and leaves for a lower IN neighbour.
struct LowestFirstMis : ella::SetRules {
  static constexpr ella::Problem problem = ella::Problem::mis;
  static constexpr bool has_status = true;
  static constexpr bool favours_high_ids = false;

  template <class G>
  KOKKOS_FUNCTION static Step step(const G& g, ella::Node i) {
    if (g.state(i) == out) return has_in_neighbour(g, i) ? stay() : become(i, in);
    const bool must_yield = g.any_lower(i, [&](ella::Node j) { return g.state(j) == in; });
    return must_yield ? become(i, out) : stay();
  }

  // Not 0 whenever the node may be enabled. With it, the rules get the tracked kernel.
  template <class G>
  KOKKOS_FUNCTION static std::uint8_t status(const G& g, ella::Node i) {
    return (g.state(i) == in) == has_in_neighbour(g, i);
  }
};

int main(int argc, char** argv) {
  const ella::Bound bound{"n(n+1)", [](double n, double /*m*/) { return n * (n + 1); }};
  ella::Registry registry;
  ella::add_rules<LowestFirstMis>(registry, {"lowest-first-mis",
                                             "enter at once, and yield to lower ids",
                                             {ella::Schedule::async, ella::Schedule::lockstep},
                                             bound});
  return ella::run_command_line(argc, argv, registry);
}
