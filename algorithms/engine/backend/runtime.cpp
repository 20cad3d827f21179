#include "ella/algorithms/engine/backend/runtime.hpp"

#include <Kokkos_Core.hpp>
#include <cstdlib>
#include <fstream>

#include "ella/algorithms/engine/backend/gpu_choice.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {
namespace {

std::string dotted(int major, int minor, int patch) {
  return std::to_string(major) + "." + std::to_string(minor) + "." + std::to_string(patch);
}

// The one to give Kokkos, unless the back end needs none, or the program or the user has chosen.
std::optional<int> find_gpu() {
#ifdef KOKKOS_ENABLE_CUDA
  int count = 0;
  if (const cudaError_t status = cudaGetDeviceCount(&count); status != cudaSuccess || count == 0) {
    throw InputError(std::string("this is the CUDA build, and this host has no usable GPU (") +
                     cudaGetErrorString(status) + ")");
  }
#ifdef __CUDA_ARCH_LIST__
  if (Kokkos::is_initialized()) return std::nullopt;
  std::vector<int> built{__CUDA_ARCH_LIST__};
  for (int& capability : built) capability /= 10;
  std::vector<Gpu> gpus;
  for (int id = 0; id < count; ++id) {
    cudaDeviceProp gpu{};
    const bool answers = cudaGetDeviceProperties(&gpu, id) == cudaSuccess;
    gpus.push_back({answers ? gpu.name : "GPU that does not answer", gpu.major * 10 + gpu.minor});
  }
  return choose_gpu(built, gpus, [](const char* variable) { return std::getenv(variable); });
#endif
#endif
  return std::nullopt;
}

}  // namespace

std::string backend_name() { return lower(Kokkos::DefaultExecutionSpace::name()); }

std::string kokkos_version() {
  return dotted(KOKKOS_VERSION / 10000, KOKKOS_VERSION / 100 % 100, KOKKOS_VERSION % 100);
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

int device_threads() { return Kokkos::DefaultExecutionSpace().concurrency(); }

bool is_kokkos_running() { return Kokkos::is_initialized(); }

void require_device() { find_gpu(); }

BackendScope::BackendScope(std::optional<int> threads) : is_owner_(!Kokkos::is_initialized()) {
  if (!is_owner_) return;
  Names words = {"ella", "--kokkos-disable-warnings"};
  if (const std::optional<int> gpu = find_gpu()) words.push_back("--kokkos-device-id=" + std::to_string(*gpu));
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

}  // namespace ella::detail
