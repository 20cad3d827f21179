#include "ella/algorithms/engine/backend/runtime.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <Kokkos_Core.hpp>
#include <cstdlib>
#include <iostream>
#include <map>

#include "ella/algorithms/engine/backend/gpu_choice.hpp"
#include "ella/algorithms/engine/backend/host_threads.hpp"
#include "ella/algorithms/engine/backend/kokkos_flags.hpp"
#include "ella/algorithms/engine/backend/processor_name.hpp"
#include "ella/inputs/base/error.hpp"

namespace ella::detail {
namespace {

constexpr bool has_flags_of_kokkos_4 = KOKKOS_VERSION >= 30700;

std::string dotted(int major, int minor, int patch) {
  return std::to_string(major) + "." + std::to_string(minor) + "." + std::to_string(patch);
}

// The one to give Kokkos, unless the back end needs none, or the program or the user has chosen.
std::optional<int> find_gpu([[maybe_unused]] std::optional<int> rank_on_host) {
  [[maybe_unused]] const Environment environment = [](const char* variable) { return std::getenv(variable); };
#if defined(KOKKOS_ENABLE_CUDA)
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
  return choose_gpu(built, gpus, environment, rank_on_host);
#endif
#elif defined(KOKKOS_ENABLE_HIP)
  int count = 0;
  if (const hipError_t status = hipGetDeviceCount(&count); status != hipSuccess || count == 0) {
    throw InputError(std::string("this is the HIP build, and this host has no usable GPU (") +
                     hipGetErrorString(status) + ")");
  }
  // Whether a GPU runs this build's code is left to Kokkos.
  return choose_gpu({0}, std::vector<Gpu>(static_cast<std::size_t>(count), {"GPU", 0}), environment, rank_on_host);
#endif
  return std::nullopt;
}

// Takes variables out of the environment while it lives. Kokkos 3 ends the program if one disagrees with a flag.
class HiddenVariables {
 public:
  explicit HiddenVariables(const Names& names) {
    for (const std::string& name : names) {
      if (const char* value = std::getenv(name.c_str())) values_[name] = value;
      unsetenv(name.c_str());
    }
  }
  HiddenVariables(const HiddenVariables&) = delete;
  HiddenVariables& operator=(const HiddenVariables&) = delete;
  ~HiddenVariables() {
    for (const auto& [name, value] : values_) setenv(name.c_str(), value.c_str(), 1);
  }

 private:
  std::map<std::string, std::string> values_;
};

// Kokkos 3 knows only the second of these variables, and takes a tool's arguments only as a flag.
Names tool_flags() {
  const char* chosen = std::getenv("KOKKOS_TOOLS_LIBS");
  if (chosen == nullptr) chosen = std::getenv("KOKKOS_PROFILE_LIBRARY");
  if (chosen == nullptr || *chosen == 0) return {};
  const std::string libraries = chosen;
  const std::string first = libraries.substr(0, libraries.find(';'));
  if (first.find('/') != std::string::npos && access(first.c_str(), R_OK) != 0)
    throw InputError(first, "cannot read this library of Kokkos Tools");
  Names flags = {(has_flags_of_kokkos_4 ? "--kokkos-tools-libs=" : "--kokkos-tools-library=") + libraries};
  if (const char* arguments = std::getenv("KOKKOS_TOOLS_ARGS"))
    flags.push_back(std::string("--kokkos-tools-args=") + arguments);
  return flags;
}

void start_kokkos(Names words) {
  const HiddenVariables hidden({"KOKKOS_NUM_THREADS", "KOKKOS_DISABLE_WARNINGS", "KOKKOS_PRINT_CONFIGURATION",
                                "KOKKOS_TOOLS_LIBS", "KOKKOS_PROFILE_LIBRARY", "KOKKOS_TOOLS_ARGS"});
  words.insert(words.begin(), {"ella", "--kokkos-disable-warnings"});
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  auto count = static_cast<int>(arguments.size());
  arguments.push_back(nullptr);
  Kokkos::initialize(count, arguments.data());
}

}  // namespace

// Not "threads", which is the column beside it, and a preset.
std::string backend_name() { return replace_all(lower(Kokkos::DefaultExecutionSpace::name()), "threads", "pthreads"); }

std::string kokkos_version() {
  return dotted(KOKKOS_VERSION / 10000, KOKKOS_VERSION / 100 % 100, KOKKOS_VERSION % 100);
}

std::string compiler_name() {
#if defined(__NVCC__)
  return "nvcc " + dotted(__CUDACC_VER_MAJOR__, __CUDACC_VER_MINOR__, __CUDACC_VER_BUILD__);
#elif defined(__HIP__)
  return "hipcc " + dotted(HIP_VERSION_MAJOR, HIP_VERSION_MINOR, HIP_VERSION_PATCH);
#elif defined(__clang__)
  return "clang " + dotted(__clang_major__, __clang_minor__, __clang_patchlevel__);
#else
  return "gcc " + dotted(__GNUC__, __GNUC_MINOR__, __GNUC_PATCHLEVEL__);
#endif
}

std::string device_name() {
#if defined(KOKKOS_ENABLE_CUDA)
  cudaDeviceProp properties{};
  cudaGetDeviceProperties(&properties, Kokkos::Cuda().cuda_device());
  return properties.name;
#elif defined(KOKKOS_ENABLE_HIP)
  hipDeviceProp_t properties{};
  if (hipGetDeviceProperties(&properties, Kokkos::HIP().hip_device()) != hipSuccess) return "GPU";
  return properties.name[0] != 0 ? properties.name : properties.gcnArchName;
#else
  return processor_name();
#endif
}

std::string gpu_in_use() {
#if defined(KOKKOS_ENABLE_CUDA)
  cudaDeviceProp gpu{};
  const int number = Kokkos::Cuda().cuda_device();
  const bool answers = cudaGetDeviceProperties(&gpu, number) == cudaSuccess;
#elif defined(KOKKOS_ENABLE_HIP)
  hipDeviceProp_t gpu{};
  const int number = Kokkos::HIP().hip_device();
  const bool answers = hipGetDeviceProperties(&gpu, number) == hipSuccess;
#endif
#if defined(KOKKOS_ENABLE_CUDA) || defined(KOKKOS_ENABLE_HIP)
  if (answers) return fmt::format("{}@{:04x}:{:02x}:{:02x}", number, gpu.pciDomainID, gpu.pciBusID, gpu.pciDeviceID);
#endif
  return "";
}

int device_threads() { return Kokkos::DefaultExecutionSpace().concurrency(); }

bool is_kokkos_running() { return Kokkos::is_initialized(); }

void require_device() { find_gpu(std::nullopt); }

bool print_tool_help() { return Kokkos::Tools::printHelp("ella"); }

BackendScope::BackendScope(std::optional<int> threads, std::optional<int> rank_on_host)
    : is_owner_(!Kokkos::is_initialized()) {
  if (!is_owner_) return;
  Names words = tool_flags();
  const bool wants_tool = !words.empty();
  if (const std::optional<int> gpu = find_gpu(rank_on_host))
    words.push_back("--kokkos-device-id=" + std::to_string(*gpu));
  words.push_back((has_flags_of_kokkos_4 ? "--kokkos-num-threads=" : "--kokkos-threads=") +
                  std::to_string(prepare_host_threads(threads, !is_switched_on("KOKKOS_DISABLE_WARNINGS"))));
  start_kokkos(words);
  try {
    if (wants_tool && !Kokkos::Profiling::profileLibraryLoaded())
      throw InputError("Kokkos has found no tool in the library of KOKKOS_TOOLS_LIBS or --kokkos-tools-libs");
    bind_host_threads();
  } catch (const InputError&) {
    Kokkos::finalize();
    throw;
  }
  // Standard output may be a CSV.
  if (is_switched_on("KOKKOS_PRINT_CONFIGURATION")) Kokkos::print_configuration(std::cerr);
}

BackendScope::~BackendScope() {
  if (is_owner_) Kokkos::finalize();
}

}  // namespace ella::detail
