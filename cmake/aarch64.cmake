# A toolchain for ARM64 from Debian's cross compiler, whose programs run under qemu-user. The environment's
# ELLA_ARM64_ROOT is a folder into which ella's libraries for ARM64 have been unpacked, as .ci/ports does.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)
set(CMAKE_LIBRARY_ARCHITECTURE aarch64-linux-gnu)
set(CMAKE_FIND_ROOT_PATH "$ENV{ELLA_ARM64_ROOT}" /usr/aarch64-linux-gnu)
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
find_program(ELLA_QEMU qemu-aarch64 REQUIRED)
set(CMAKE_CROSSCOMPILING_EMULATOR "${ELLA_QEMU}" -cpu neoverse-n1 -L /usr/aarch64-linux-gnu
  -E "GCONV_PATH=$ENV{ELLA_ARM64_ROOT}/gconv"
  -E "LD_LIBRARY_PATH=$ENV{ELLA_ARM64_ROOT}/lib/aarch64-linux-gnu:$ENV{ELLA_ARM64_ROOT}/usr/lib/aarch64-linux-gnu")
