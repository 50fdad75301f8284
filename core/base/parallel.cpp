#include "core/base/parallel.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

namespace ringdown {

void parallelFor(std::size_t count, const std::function<void(std::size_t)>& body) {
    if (count == 1) {
        body(0);
        return;
    }
    // An isolated context: otherwise an exception in an outer loop would end this one early, and silently.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    tbb::parallel_for(std::size_t{0}, count, body, tbb::simple_partitioner(), context);
}

void withThreads(int threads, const std::function<void()>& job) {
    tbb::task_arena(threads).execute(job);
}

} // namespace ringdown
