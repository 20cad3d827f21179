// The communicator on MPI. The same source is built for SimGrid's SMPI, where ELLA_SIMULATED is defined.
#include <mpi.h>

#include <array>
#include <cstdlib>
#include <deque>
#include <limits>
#include <numeric>
#include <sstream>

#ifdef ELLA_HAS_METIS
#include <metis.h>
#endif
#ifdef ELLA_SIMULATED
#include <simgrid/s4u/Engine.hpp>  // Its mpi.h only declares that class, which clang-tidy would take for ella's.
#endif

#include "ella/algorithms/engine/distributed/rank_solver.hpp"
#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {

void add_zoltan_baselines(RankPlugin& plugin);
std::unique_ptr<Communicator> simulated(std::unique_ptr<Communicator> on_mpi);

namespace {

class MpiCommunicator : public Communicator {
 public:
  /// So many receives are always posted, so that messages arrive while the rank works.
  explicit MpiCommunicator(std::size_t slots) : buffers_(slots * most_words), receives_(slots) {
    int is_running = 0;
    MPI_Initialized(&is_running);
    is_owner_ = is_running == 0;
    if (int provided = 0; is_owner_) MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_dup(MPI_COMM_WORLD, &all_);
    MPI_Comm_rank(all_, &rank_);
    MPI_Comm_size(all_, &size_);
    MPI_Comm host = MPI_COMM_NULL;
    MPI_Comm_split_type(all_, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &host);
    MPI_Comm_size(host, &ranks_on_host_);
    MPI_Comm_rank(host, &rank_on_host_);
    MPI_Comm_free(&host);
    for (std::size_t slot = 0; slot < slots; ++slot) listen(slot);
  }

  ~MpiCommunicator() override {
    MpiCommunicator::finish_sends();
    // Each slot gets a last message from this rank itself, since not every MPI can cancel a receive.
    for (std::size_t slot = 0; slot < receives_.size(); ++slot)
      MPI_Send(&rank_, 0, MPI_UINT32_T, rank_, message_tag, all_);
    MPI_Waitall(static_cast<int>(receives_.size()), receives_.data(), MPI_STATUSES_IGNORE);
    MPI_Comm_free(&all_);
    if (is_owner_) MPI_Finalize();
  }

  int rank() const override { return rank_; }
  int size() const override { return size_; }
  int ranks_on_host() const override { return ranks_on_host_; }
  int rank_on_host() const override { return rank_on_host_; }
  Links links() const override { return {}; }
  double seconds() const override { return MPI_Wtime(); }

  Totals sum(Totals own) override { return reduce(own, MPI_SUM); }
  Totals greatest(Totals own) override { return reduce(own, MPI_MAX); }

  std::vector<Words> all_to_all(std::vector<Words> parcels) override {
    Totals sizes;
    for (const Words& parcel : parcels) sizes.push_back(parcel.size());
    Totals expected(sizes.size());
    MPI_Alltoall(sizes.data(), 1, MPI_UINT64_T, expected.data(), 1, MPI_UINT64_T, all_);
    std::vector<Words> arrived(parcels.size());
    // One partner at a time, so that no rank has more than two parcels on their way.
    for (int shift = 1; shift < size_; ++shift) {
      const int from = (rank_ + size_ - shift) % size_;
      const int to = (rank_ + shift) % size_;
      std::vector<MPI_Request> requests;
      arrived[from].resize(expected[from]);
      in_pieces(arrived[from], [&](std::uint32_t* words, int count) {
        MPI_Irecv(words, count, MPI_UINT32_T, from, parcel_tag, all_, &requests.emplace_back());
      });
      in_pieces(parcels[to], [&](std::uint32_t* words, int count) {
        MPI_Isend(words, count, MPI_UINT32_T, to, parcel_tag, all_, &requests.emplace_back());
      });
      if (!requests.empty()) MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
      parcels[to] = Words();
    }
    arrived[rank_] = std::move(parcels[rank_]);
    return arrived;
  }

  void start_sum(Totals own) override {
    Totals& totals = sums_.emplace_back(std::move(own));
    MPI_Iallreduce(MPI_IN_PLACE, totals.data(), static_cast<int>(totals.size()), MPI_UINT64_T, MPI_SUM, all_,
                   &sum_requests_.emplace_back());
  }

  Totals finish_sum() override {
    MPI_Waitall(1, &sum_requests_.front(), MPI_STATUSES_IGNORE);
    Totals oldest = std::move(sums_.front());
    sums_.pop_front(), sum_requests_.pop_front();
    return oldest;
  }

  Words broadcast(const Words& words, int from) override {
    std::uint64_t size = words.size();
    MPI_Bcast(&size, 1, MPI_UINT64_T, from, all_);
    Words copy = rank_ == from ? words : Words(size);
    in_pieces(copy, [&](std::uint32_t* piece, int count) { MPI_Bcast(piece, count, MPI_UINT32_T, from, all_); });
    return copy;
  }

  std::vector<Words> gather(Words own) override {
    const std::uint64_t size = own.size();
    if (greatest_of(size) > most_words_in_one_buffer / size_) return Communicator::gather(std::move(own));
    const int count = static_cast<int>(size);
    std::vector<int> counts(static_cast<std::size_t>(size_));
    MPI_Gather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, 0, all_);
    const std::vector<int> firsts = running_totals(counts);
    Words all(static_cast<std::size_t>(firsts.back()));
    MPI_Gatherv(own.data(), count, MPI_UINT32_T, all.data(), counts.data(), firsts.data(), MPI_UINT32_T, 0, all_);
    std::vector<Words> parcels(counts.size());
    for (int rank = 0; rank < size_; ++rank)
      parcels[rank].assign(all.begin() + firsts[rank], all.begin() + firsts[rank + 1]);
    return parcels;
  }

  void send(int to, Words message) override {
    if (sends_.size() >= sends_before_tidying_) forget_finished_sends();
    const Words& kept = sent_words_.emplace_back(std::move(message));
    MPI_Isend(kept.data(), static_cast<int>(kept.size()), MPI_UINT32_T, to, message_tag, all_, &sends_.emplace_back());
  }

  void finish_sends() override {
    if (!sends_.empty()) MPI_Waitall(static_cast<int>(sends_.size()), sends_.data(), MPI_STATUSES_IGNORE);
    sends_.clear(), sent_words_.clear();
  }

  // MPI fills the slots in the order in which they were posted, and they are read in that order.
  int receive(Words& message, bool waits) override {
    MPI_Status status;
    int has_arrived = 1;
    waits ? MPI_Wait(&receives_[next_slot_], &status) : MPI_Test(&receives_[next_slot_], &has_arrived, &status);
    if (has_arrived == 0) return -1;
    int count = 0;
    MPI_Get_count(&status, MPI_UINT32_T, &count);
    message.assign(&buffers_[next_slot_ * most_words], &buffers_[next_slot_ * most_words] + count);
    listen(next_slot_);
    next_slot_ = (next_slot_ + 1) % receives_.size();
    return status.MPI_SOURCE;
  }

  void abort(int status) override {
    MPI_Abort(all_, status);
    std::_Exit(status);
  }

 private:
  static constexpr int message_tag = 1;
  static constexpr int parcel_tag = 2;
  static constexpr std::size_t sends_between_tidyings = 64;

  // MPI gathers into one buffer, which is then copied. Beyond this, that copy would take memory that the root needs.
  static constexpr std::uint64_t most_words_in_one_buffer = 1 << 22;

  static std::vector<int> running_totals(const std::vector<int>& counts) {
    std::vector<int> totals(counts.size() + 1);
    std::partial_sum(counts.begin(), counts.end(), totals.begin() + 1);
    return totals;
  }

  // MPI counts in an int.
  template <class Transfer>
  static void in_pieces(Words& words, const Transfer& transfer) {
    constexpr std::size_t piece = std::size_t{1} << 20;
    for (std::size_t first = 0; first < words.size(); first += piece)
      transfer(words.data() + first, static_cast<int>(smaller(piece, words.size() - first)));
  }

  Totals reduce(const Totals& own, MPI_Op operation) const {
    Totals all(own.size());
    MPI_Allreduce(own.data(), all.data(), static_cast<int>(own.size()), MPI_UINT64_T, operation, all_);
    return all;
  }

  void listen(std::size_t slot) {
    MPI_Irecv(&buffers_[slot * most_words], most_words, MPI_UINT32_T, MPI_ANY_SOURCE, message_tag, all_,
              &receives_[slot]);
  }

  void forget_finished_sends() {
    int count = 0;
    std::vector<int> finished(sends_.size());
    MPI_Testsome(static_cast<int>(sends_.size()), sends_.data(), &count, finished.data(), MPI_STATUSES_IGNORE);
    std::size_t kept = 0;
    for (std::size_t k = 0; k < sends_.size(); ++k) {
      if (sends_[k] == MPI_REQUEST_NULL) continue;
      sends_[kept] = sends_[k];
      sent_words_[kept++].swap(sent_words_[k]);
    }
    sends_.resize(kept);
    sent_words_.resize(kept);
    sends_before_tidying_ = 2 * kept + sends_between_tidyings;
  }

  bool is_owner_;
  MPI_Comm all_ = MPI_COMM_NULL;
  int rank_ = 0;
  int size_ = 1;
  int ranks_on_host_ = 1;
  int rank_on_host_ = 0;

  Words buffers_;
  std::vector<MPI_Request> receives_;
  std::size_t next_slot_ = 0;
  std::vector<MPI_Request> sends_;
  std::vector<Words> sent_words_;
  std::size_t sends_before_tidying_ = sends_between_tidyings;
  std::deque<Totals> sums_;
  std::deque<MPI_Request> sum_requests_;
};

#ifdef ELLA_HAS_METIS

Words partition_with_metis(const HostGraph& graph, int ranks, std::uint64_t seed) {
  if (2 * graph.edges() > static_cast<Offset>(std::numeric_limits<idx_t>::max()))
    throw InputError("the graph has more edges than this METIS can count");
  require_memory("partitioning with METIS", 80 * static_cast<double>(graph.edges()));
  std::vector<idx_t> offsets(graph.adjacency().offsets, graph.adjacency().offsets + graph.nodes() + 1);
  std::vector<idx_t> targets(graph.targets().begin(), graph.targets().end());
  std::vector<idx_t> owners(graph.nodes());
  std::array<idx_t, METIS_NOPTIONS> options{};
  METIS_SetDefaultOptions(options.data());
  options[METIS_OPTION_SEED] = static_cast<idx_t>(seed % 1'000'000'007);
  auto nodes = static_cast<idx_t>(graph.nodes());
  idx_t constraints = 1;
  idx_t parts = ranks;
  idx_t cut = 0;
  if (METIS_PartGraphKway(&nodes, &constraints, offsets.data(), targets.data(), nullptr, nullptr, nullptr, &parts,
                          nullptr, nullptr, options.data(), &cut, owners.data()) != METIS_OK)
    throw InputError("METIS could not partition the graph");
  return {owners.begin(), owners.end()};
}

#endif

#ifndef ELLA_SIMULATED

// Each library begins its answer in its own way, and goes on for a line or a page.
std::string library_name() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  const std::string all = text.data();
  Names words;
  std::istringstream line(replace_all(replace_all(all.substr(0, all.find_first_of(",\n")), "Version:", ""), " v", " "));
  for (std::string word; line >> word;) words.push_back(word);
  return join(words, " ");
}

#endif

bool fill_plugin() {
  RankPlugin& plugin = rank_plugin();
#ifdef ELLA_SIMULATED
  plugin.join_ranks = [] { return simulated(std::make_unique<MpiCommunicator>(/*slots=*/0)); };
  plugin.is_simulator = true;
#else
  plugin.join_ranks = []() -> std::unique_ptr<Communicator> {
    return std::make_unique<MpiCommunicator>(/*slots=*/256);
  };
  plugin.library = library_name;
  plugin.launcher = ELLA_LAUNCHER;
#endif
#ifdef ELLA_HAS_METIS
  plugin.partition_with_metis = partition_with_metis;
#endif
#ifdef ELLA_HAS_ZOLTAN
  add_zoltan_baselines(plugin);
#endif
  return true;
}

}  // namespace
}  // namespace ella::detail

// The linker is told to look for this, which brings the file into a program that calls none of it.
extern "C" const bool ella_has_ranks = ella::detail::fill_plugin();

#ifdef ELLA_LOADER
// smpirun loads the program as a shared library. With the name of a loader, that can be run as a command too.
extern "C" const char ella_loader[] __attribute__((section(".interp"))) =
    ELLA_LOADER;  // NOLINT(modernize-avoid-c-arrays)
#endif
