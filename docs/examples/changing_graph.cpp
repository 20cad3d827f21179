// Keeps a colouring while a graph changes.
#include <cstdio>
#include <ella/ella.hpp>

int main(int argc, char** argv) try {
  const Kokkos::ScopeGuard kokkos(argc, argv);
  ella::Stabilizer colours(ella::Graph::load("cycle:nodes=6"), "colouring");
  colours.solve();

  ella::Changes changes;
  changes.new_nodes = 1;  // Node 6.
  changes.insert_edge(0, 2);
  changes.insert_edge(6, 1);
  changes.erase_edge(3, 4);
  for (const ella::Node node : colours.update(changes).changed)
    std::printf("node %u: colour %u\n", node, colours.value(node));

  return ella::verify(colours.graph(), ella::Problem::colouring, colours.values()) ? 1 : 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
