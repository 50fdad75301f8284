#pragma once

#include <cstddef>
#include <functional>

namespace ringdown {

/// Calls body(0) to body(count - 1) on all cores. Loops may nest, and an exception reaches the caller.
/// Each call writes only its own results, so that they are the same for any count of threads.
void parallelFor(std::size_t count, const std::function<void(std::size_t)>& body);

/// Runs `job` with its parallel loops held to `threads` threads.
void withThreads(int threads, const std::function<void()>& job);

} // namespace ringdown
