// Zoltan's colouring on a rank's part.
#include <mpi.h>
#include <zoltan.h>

#include <algorithm>
#include <climits>
#include <numeric>

#include "ella/algorithms/colouring/catalogue.hpp"
#include "ella/algorithms/engine/distributed/rank_solver.hpp"
#include "ella/baselines/mpi/zoltan_watch.hpp"

namespace ella::detail {
namespace {

class ZoltanColouring : public RankSolver {
 public:
  ZoltanColouring(const RankContext& context, const char* pattern) : context_(context), pattern_(pattern) {
    if (2 * context.part.graph.edges() > INT_MAX) throw InputError("Zoltan takes fewer than 2^30 edges on a rank");
    for (Node i = 0; i < context.part.ids.size(); ++i) {
      if (context.part.owns(i)) owned_.push_back(i);
    }
    owners_.assign(context.part.ids.size(), context.communicator.rank());
    numbers_.resize(owners_.size());
  }

  // Zoltan builds its graph many times faster if each rank's nodes have consecutive numbers. They keep the order of the
  // ids.
  void load(const Words& /*states*/) override {
    const Part& part = context_.part;
    Communicator& communicator = context_.communicator;
    Totals sizes(static_cast<std::size_t>(communicator.size()));
    sizes[communicator.rank()] = owned_.size();
    sizes = communicator.sum(sizes);
    auto next =
        static_cast<Node>(std::accumulate(sizes.begin(), sizes.begin() + communicator.rank(), std::uint64_t{0}));
    for (const Node i : owned_) numbers_[i] = next++;
    std::vector<Words> copies(sizes.size());
    for (const Part::Peer& peer : part.peers) {
      for (const Node i : peer.shared) copies[peer.rank].push_back(static_cast<Node>(numbers_[i]));
    }
    copies = communicator.all_to_all(std::move(copies));
    for (const Part::Peer& peer : part.peers) {
      for (std::size_t slot = 0; slot < peer.ghosts.size(); ++slot)
        owners_[peer.ghosts[slot]] = peer.rank, numbers_[peer.ghosts[slot]] = copies[peer.rank][slot];
    }
  }

  // The library cannot be stopped half way.
  RankOutcome run(const Limits& limits) override {
    const Part& part = context_.part;
    ZoltanWatch watch(part.ids.size());
    const double called = MPI_Wtime();
    std::vector<int> colours(part.ids.size());
    const int code = colour(colours);
    const double returned = MPI_Wtime();
    colours_.assign(colours.begin(), colours.end());

    const auto is_wrong = [&](Node i) {
      const Neighbours row = part.graph.neighbours(i);
      return colours[i] < 1 || std::any_of(row.begin(), row.end(), [&](Node j) { return colours[j] == colours[i]; });
    };
    const double seconds = watch.colouring_seconds().value_or(returned - called);
    const Totals faults = context_.communicator.sum({code != ZOLTAN_OK && code != ZOLTAN_WARN, seconds > limits.seconds,
                                                     std::any_of(owned_.begin(), owned_.end(), is_wrong)});
    if (faults[0] > 0) throw AgreedError("Zoltan has failed");
    RankOutcome outcome{{faults[2] > 0   ? Status::invalid
                         : faults[1] > 0 ? Status::timeout
                                         : Status::ok,
                         owned_.size(), 1}};
    outcome.own_seconds = seconds;
    outcome.set_up_seconds = returned - called - seconds;
    return outcome;
  }

  /// After a conflict the library may leave a colour higher than it need be. Lowering those here, outside the time,
  /// lets the one verifier judge it, and can only help its count.
  Words states() override {
    RankContext in_bulk = context_;
    in_bulk.options.schedule = Schedule::bulk;
    const std::unique_ptr<RankSolver> lowering = std::get<RankFactory>(ordered_colouring_on_ranks().make)(in_bulk);
    lowering->load(colours_);
    lowering->run({});
    lowering->end_run();
    return lowering->states();
  }

 private:
  static const ZoltanColouring& self(void* data, int* error) {
    *error = ZOLTAN_OK;
    return *static_cast<const ZoltanColouring*>(data);
  }

  int colour(std::vector<int>& colours) {
    float version = 0;
    Zoltan_Initialize(0, nullptr, &version);
    Zoltan_Struct* zoltan = Zoltan_Create(MPI_COMM_WORLD);
    const std::string superstep = std::to_string(context_.instance.parameters().at(0));
    for (const auto& [name, value] : {std::pair{"DEBUG_LEVEL", "0"},
                                      {"CHECK_GRAPH", "0"},
                                      {"COMM_PATTERN", pattern_},
                                      {"SUPERSTEP_SIZE", superstep.c_str()},
                                      {"GRAPH_BUILD_TYPE", "FAST_NO_DUP"}})
      Zoltan_Set_Param(zoltan, name, value);
    Zoltan_Set_Num_Obj_Fn(zoltan, count_nodes, this);
    Zoltan_Set_Obj_List_Fn(zoltan, list_nodes, this);
    Zoltan_Set_Num_Edges_Multi_Fn(zoltan, count_edges, this);
    Zoltan_Set_Edge_List_Multi_Fn(zoltan, list_edges, this);
    const int code = Zoltan_Color(zoltan, 1, static_cast<int>(numbers_.size()), numbers_.data(), colours.data());
    Zoltan_Destroy(&zoltan);
    return code;
  }

  static int count_nodes(void* data, int* error) { return static_cast<int>(self(data, error).owned_.size()); }

  static void list_nodes(void* data, int /*id_words*/, int /*local_words*/, ZOLTAN_ID_PTR ids, ZOLTAN_ID_PTR locals,
                         int /*weight_count*/, float* /*weights*/, int* error) {
    const ZoltanColouring& own = self(data, error);
    for (const Node i : own.owned_) *ids++ = own.numbers_[*locals++ = i];
  }

  static void count_edges(void* data, int /*id_words*/, int /*local_words*/, int count, ZOLTAN_ID_PTR /*ids*/,
                          ZOLTAN_ID_PTR locals, int* degrees, int* error) {
    const HostGraph& graph = self(data, error).context_.part.graph;
    for (int k = 0; k < count; ++k) degrees[k] = static_cast<int>(graph.degree(static_cast<Node>(locals[k])));
  }

  static void list_edges(void* data, int /*id_words*/, int /*local_words*/, int count, ZOLTAN_ID_PTR /*ids*/,
                         ZOLTAN_ID_PTR locals, int* /*degrees*/, ZOLTAN_ID_PTR targets, int* ranks,
                         int /*weight_count*/, float* /*weights*/, int* error) {
    const ZoltanColouring& own = self(data, error);
    for (int k = 0; k < count; ++k) {
      for (const Node j : own.context_.part.graph.neighbours(static_cast<Node>(locals[k])))
        *targets++ = own.numbers_[j], *ranks++ = own.owners_[j];
    }
  }

  RankContext context_;
  const char* pattern_;
  std::vector<Node> owned_;
  std::vector<int> owners_;
  std::vector<ZOLTAN_ID_TYPE> numbers_;
  Words colours_;
};

}  // namespace

void add_zoltan_baselines(RankPlugin& plugin) {
  for (const auto& [name, letter] : {std::pair{"zoltan-colouring", "S"}, {"zoltan-async-colouring", "A"}}) {
    plugin.baselines[name] = [pattern = letter](const RankContext& context) {
      return std::make_unique<ZoltanColouring>(context, pattern);
    };
  }
}

}  // namespace ella::detail
