#include "ella/harness/backend.hpp"

#include <unistd.h>

#include <Kokkos_Core.hpp>
#include <array>
#include <cstdlib>
#include <fstream>

#include "ella/inputs/base/error.hpp"

namespace ella::detail {
namespace {

std::string device_name() {
#ifdef KOKKOS_ENABLE_CUDA
  cudaDeviceProp properties{};
  cudaGetDeviceProperties(&properties, Kokkos::Cuda().cuda_device());
  return properties.name;
#else
  std::ifstream processors("/proc/cpuinfo");
  for (std::string line; std::getline(processors, line);) {
    if (starts_with(line, "model name")) return std::string(trim(line.substr(line.find(':') + 1)));
  }
  return "cpu";
#endif
}

std::string host_name() {
  if (const char* chosen = std::getenv("ELLA_HOST")) return chosen;
  std::array<char, 256> name{};
  return gethostname(name.data(), name.size() - 1) == 0 ? name.data() : "unknown";
}

std::string dotted(int major, int minor, int patch) {
  return std::to_string(major) + "." + std::to_string(minor) + "." + std::to_string(patch);
}

std::string compiler_name() {
#if defined(__NVCC__)
  return "nvcc " + dotted(__CUDACC_VER_MAJOR__, __CUDACC_VER_MINOR__, __CUDACC_VER_BUILD__);
#elif defined(__clang__)
  return "clang " + dotted(__clang_major__, __clang_minor__, __clang_patchlevel__);
#else
  return "gcc " + dotted(__GNUC__, __GNUC_MINOR__, __GNUC_PATCHLEVEL__);
#endif
}

}  // namespace

std::string backend_name() { return lower(Kokkos::DefaultExecutionSpace::name()); }

std::string kokkos_version() {
  return dotted(KOKKOS_VERSION / 10000, KOKKOS_VERSION / 100 % 100, KOKKOS_VERSION % 100);
}

bool is_kokkos_running() { return Kokkos::is_initialized(); }

void require_built_for(int built, int found, const std::string& gpu) {
  if (built / 10 == found / 10 && built <= found) return;
  const auto version = [](int capability) {
    return std::to_string(capability / 10) + "." + std::to_string(capability % 10);
  };
  throw InputError("this build is for GPUs of compute capability " + version(built) + ", and the " + gpu + " has " +
                   version(found) + "; configure with -DELLA_CUDA_ARCH=" + std::to_string(found) +
                   ", or with a Kokkos of your own that is built for it");
}

void require_device() {
#ifdef KOKKOS_ENABLE_CUDA
  int devices = 0;
  if (const cudaError_t status = cudaGetDeviceCount(&devices); status != cudaSuccess || devices == 0) {
    throw InputError(std::string("this is the CUDA build, and this host has no usable GPU (") +
                     cudaGetErrorString(status) + ")");
  }
#ifdef __CUDA_ARCH_LIST__
  // Kokkos takes the first GPU, unless the program has started it otherwise.
  if (cudaDeviceProp gpu{}; !Kokkos::is_initialized() && cudaGetDeviceProperties(&gpu, 0) == cudaSuccess) {
    constexpr std::array built{__CUDA_ARCH_LIST__};
    if (built.size() == 1) require_built_for(built[0] / 10, gpu.major * 10 + gpu.minor, gpu.name);
  }
#endif
#endif
}

BackendScope::BackendScope(std::optional<int> threads) : is_owner_(!Kokkos::is_initialized()) {
  if (!is_owner_) return;
  require_device();
  Names words = {"ella", "--kokkos-disable-warnings"};
  if (threads)
    words.push_back((KOKKOS_VERSION < 30700 ? "--kokkos-threads=" : "--kokkos-num-threads=") +
                    std::to_string(*threads));
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  auto count = static_cast<int>(arguments.size());
  arguments.push_back(nullptr);
  Kokkos::initialize(count, arguments.data());
}

BackendScope::~BackendScope() {
  if (is_owner_) Kokkos::finalize();
}

Row platform_row() {
  Row row;
  row.backend = backend_name();
  row.threads = static_cast<std::uint64_t>(Kokkos::DefaultExecutionSpace().concurrency());
  row.host = host_name();
  row.device = device_name();
  row.compiler = compiler_name();
  row.kokkos = kokkos_version();
  row.commit = ella_commit();
  return row;
}

}  // namespace ella::detail
