// Hands over a program's own compressed rows, colours the graph, and repairs the colouring after a fault.
#include <cstdio>
#include <ella/ella.hpp>

int main(int argc, char** argv) {
  const Kokkos::ScopeGuard kokkos(argc, argv);

  // A ring, built on the device.
  constexpr int nodes = 1001;
  const Kokkos::View<int*> offsets("offsets", nodes + 1);
  const Kokkos::View<int*> targets("targets", 2 * nodes);
  Kokkos::parallel_for(
      "ring", nodes, KOKKOS_LAMBDA(int i) {
        offsets(i + 1) = 2 * (i + 1);
        targets(2 * i) = (i + 1) % nodes;
        targets(2 * i + 1) = (i + nodes - 1) % nodes;
      });

  const ella::Graph graph = ella::graph_from_csr(offsets, targets);
  const ella::Solution set = ella::solve(graph, "mis");
  std::printf("an independent set in %d moves\n", static_cast<int>(set.outcome.moves));

  ella::Stabilizer colouring(graph, "colouring");
  colouring.solve();
  colouring.set(500, 77);
  std::printf("a colouring repaired in %d move\n", static_cast<int>(colouring.repair().moves));

  const bool is_wrong = ella::verify(graph, ella::Problem::mis, set.values) ||
                        ella::verify(graph, ella::Problem::colouring, colouring.values());
  return is_wrong ? 1 : 0;
}
