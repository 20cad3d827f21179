#include "ella/baselines/mpi/zoltan_watch.hpp"

#include <dlfcn.h>
#include <mpi.h>

#include <cstdint>

namespace ella::detail {
namespace {

ZoltanWatch* running_watch = nullptr;

}  // namespace

ZoltanWatch::ZoltanWatch(std::size_t local_nodes) : keys_left_(local_nodes) { running_watch = this; }

ZoltanWatch::~ZoltanWatch() { running_watch = nullptr; }

void ZoltanWatch::enter(Phase phase) {
  const double now = MPI_Wtime();
  if (phase_ == Phase::inner_nodes || phase_ == Phase::boundary_nodes) seconds_ += now - phase_began_;
  phase_ = phase;
  phase_began_ = now;
}

void ZoltanWatch::note(Sign sign) {
  if (phase_ == Phase::graph && sign == Sign::table_of_neighbours) enter(keys_left_ > 0 ? Phase::keys : Phase::readers);
  if (phase_ == Phase::graph || phase_ == Phase::done) return;
  if (sign == Sign::key && phase_ == Phase::keys && --keys_left_ == 0) enter(Phase::inner_nodes);
  if (sign == Sign::allocation && phase_ == Phase::inner_nodes) enter(Phase::readers);
  if (sign == Sign::allocation && phase_ == Phase::boundary_nodes) enter(Phase::tidying);
  if (sign == Sign::message_type && phase_ < Phase::boundary_nodes) {
    // So that no rank's time includes another's tables.
    MPI_Barrier(MPI_COMM_WORLD);
    enter(Phase::boundary_nodes);
  }
  if (sign != Sign::directory) return;
  int ranks = 1;
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  has_seen_all_ = keys_left_ == 0 && phase_ == (ranks > 1 ? Phase::tidying : Phase::readers);
  enter(Phase::done);
}

std::optional<double> ZoltanWatch::colouring_seconds() const {
  return has_seen_all_ ? std::optional(seconds_) : std::nullopt;
}

}  // namespace ella::detail

// Each of these stands in for Zoltan's function of that name, and passes the call on.
#define ELLA_WATCH(sign, Result, name, parameters, arguments)                                          \
  extern "C" Result name parameters {                                                                  \
    static const auto original = reinterpret_cast<decltype(&(name))>(dlsym(RTLD_NEXT, #name));         \
    if (auto* watch = ella::detail::running_watch) watch->note(ella::detail::ZoltanWatch::Sign::sign); \
    return original arguments;                                                                         \
  }

// NOLINTBEGIN(readability-identifier-naming)
ELLA_WATCH(table_of_neighbours, int, Zoltan_G2LHash_Create, (void* table, int size, std::intptr_t base, int nodes),
           (table, size, base, nodes))
ELLA_WATCH(key, unsigned, Zoltan_Rand, (unsigned* seed), (seed))
ELLA_WATCH(allocation, double*, Zoltan_Malloc, (std::size_t bytes, char* file, int line), (bytes, file, line))
ELLA_WATCH(allocation, void, Zoltan_Free, (void** memory, char* file, int line), (memory, file, line))
ELLA_WATCH(message_type, MPI_Datatype, Zoltan_mpi_gno_type, (), ())
ELLA_WATCH(directory, int, Zoltan_DD_Create,
           (void* directory, MPI_Comm ranks, int id_words, int local_words, int data_bytes, int table_size, int debug),
           (directory, ranks, id_words, local_words, data_bytes, table_size, debug))
// NOLINTEND(readability-identifier-naming)
