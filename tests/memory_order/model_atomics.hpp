// ella's portable.hpp, with the compiler's atomics led into the model. It must come before ella's other headers.
#pragma once

// What portable.hpp includes keeps the real ones.
#include <Kokkos_Core.hpp>
#include <chrono>

#include "ella/algorithms/engine/backend/yields.hpp"
#include "ella/algorithms/engine/model/kernel_graph.hpp"
#include "ella/inputs/base/prefetch.hpp"
#include "tests/memory_order/weak_memory.hpp"

#ifdef __clang__
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wreserved-macro-identifier"
#endif
#define __atomic_load_n(at, order) static_cast<T>(weak_memory::load_bytes(at, sizeof(T), order))
#define __atomic_store_n(at, value, order) weak_memory::store_bytes(at, sizeof(T), value, order)
#define __atomic_fetch_add(at, value, order) weak_memory::update(at, [&](T old) { return old + (value); })
#define __atomic_fetch_or(at, value, order) weak_memory::update(at, [&](T old) { return old | (value); })
#define __atomic_fetch_and(at, value, order) weak_memory::update(at, [&](T old) { return old & (value); })
#define __atomic_exchange_n(at, value, order) weak_memory::update(at, [&](T) { return value; })
#define __atomic_compare_exchange_n(at, expected, value, ...) weak_memory::replace(at, expected, value)
#define __atomic_thread_fence(order) weak_memory::fence(order)

#include "ella/algorithms/engine/backend/portable.hpp"

#undef __atomic_load_n
#undef __atomic_store_n
#undef __atomic_fetch_add
#undef __atomic_fetch_or
#undef __atomic_fetch_and
#undef __atomic_exchange_n
#undef __atomic_compare_exchange_n
#undef __atomic_thread_fence
#ifdef __clang__
#pragma clang diagnostic pop
#endif
