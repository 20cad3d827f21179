// The distance-1 colourings VB, VBBIT and EB of Kokkos Kernels.
#include "ella/baselines/catalogue.hpp"

#ifdef ELLA_HAS_KOKKOS_KERNELS

#include <KokkosGraph_Distance1Color.hpp>
#include <KokkosKernels_Handle.hpp>
#include <Kokkos_Core.hpp>
#include <climits>
#include <utility>

#include "ella/algorithms/colouring/first_fit.hpp"
#include "ella/algorithms/engine/backend/budget.hpp"
#include "ella/algorithms/engine/backend/traffic.hpp"
#include "ella/inputs/base/error.hpp"

namespace ella::detail {

class KokkosKernelsColouring : public Solver {
 public:
  using Space = Kokkos::DefaultExecutionSpace;
  using Handle = KokkosKernels::Experimental::KokkosKernelsHandle<int, int, double, Space, Space::memory_space,
                                                                  Space::memory_space>;

  /// The library gets 32-bit offsets, its default and its fastest.
  KokkosKernelsColouring(const Instance& instance, KokkosGraph::ColoringAlgorithm variant)
      : variant_(variant), graph_(instance.graph()), device_(instance.device()), arcs_(2 * instance.graph().edges()) {
    if (arcs_ > INT_MAX) throw InputError("the Kokkos Kernels baseline takes fewer than 2^30 edges");
    const Adjacency graph = instance.graph().adjacency();
    const std::vector<int> offsets(graph.offsets, graph.offsets + graph.nodes + 1);
    offsets_ = Array<int>("ella::kokkos_kernels::offsets", offsets.data(), offsets.size());
  }

  void load(const std::vector<Value>& /*values*/) override {}
  void strike(const std::vector<Fault>& /*faults*/) override {}

  Outcome run(const Limits& limits) override {
    Budget budget(limits);
    const auto nodes = static_cast<int>(device_->graph.nodes);
    if (nodes == 0) return budget.outcome();
    const Kokkos::View<const int*> offsets(offsets_.data(), offsets_.size());
    const Kokkos::View<const int*> targets(reinterpret_cast<const int*>(device_->graph.targets), arcs_);
    note_device_workers(device_->graph.nodes);
    Handle handle;
    handle.create_graph_coloring_handle(variant_);
    KokkosGraph::Experimental::graph_color(&handle, nodes, nodes, offsets, targets);
    Kokkos::fence();  // For the time alone, so no check can miss it: reading the colours waits too.
    colours_ = handle.get_graph_coloring_handle()->get_vertex_colors();
    budget.spend(device_->graph.nodes);
    return {budget.outcome().status, budget.outcome().moves,
            static_cast<Count>(handle.get_graph_coloring_handle()->get_num_phases())};
  }

  /// After a race the library may leave a colour higher than it need be. Lowering those here, outside the time, lets
  /// the one verifier judge it, and can only help its count.
  std::vector<Value> values() const override {
    static_assert(sizeof(*colours_.data()) == sizeof(Value));
    std::vector<Value> result(colours_.extent(0));
    copy_to_host(result.data(), colours_.data(), result.size() * sizeof(Value));
    for (bool has_lowered = true; std::exchange(has_lowered, false);) {
      for (Node i = 0; i < result.size(); ++i) {
        const Value lowest = first_free(graph_.neighbours(i), PlainPalette{result.data()});
        if (lowest < result[i]) result[i] = lowest, has_lowered = true;
      }
    }
    return result;
  }

 private:
  KokkosGraph::ColoringAlgorithm variant_;
  HostGraph graph_;
  std::shared_ptr<const DeviceInstance> device_;
  Offset arcs_;
  Array<int> offsets_;
  typename Handle::GraphColoringHandleType::color_view_t colours_;
};

std::vector<Algorithm> kokkos_kernels_algorithms() {
  const auto baseline = [](const char* name, const char* summary, KokkosGraph::ColoringAlgorithm variant) {
    return clean_start_algorithm(name, summary, colouring_problem, Schedule::native,
                                 [variant](const Instance& instance, const SolverOptions& /*options*/) {
                                   return std::make_unique<KokkosKernelsColouring>(instance, variant);
                                 });
  };
  Algorithm edge_based = baseline("kokkos-kernels-eb-colouring", "Kokkos Kernels, EB: by edges, its default on GPUs",
                                  KokkosGraph::COLORING_EB);
  edge_based.yields_its_name = true;
  return {baseline("kokkos-kernels-colouring", "Kokkos Kernels, VBBIT", KokkosGraph::COLORING_VBBIT),
          baseline("kokkos-kernels-vb-colouring", "Kokkos Kernels, VB", KokkosGraph::COLORING_VB), edge_based};
}

}  // namespace ella::detail

#else

std::vector<ella::detail::Algorithm> ella::detail::kokkos_kernels_algorithms() { return {}; }

#endif
