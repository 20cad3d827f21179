# The back ends of Kokkos. Of those that it was built with, the first here is its default.
set(ella_gpu_devices CUDA HIP SYCL OPENACC OPENMPTARGET)
set(ella_kokkos_devices ${ella_gpu_devices} OPENMP THREADS HPX SERIAL)
