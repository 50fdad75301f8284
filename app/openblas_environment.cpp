#include "core/base/os.h"

#include <cstdlib>

namespace ringdown {
namespace {

/// OpenBLAS reads these as it loads. They are set before main(), while no other thread can be reading them, and by the
/// programs alone: the library leaves its host's environment as it is.
[[maybe_unused]] const bool openBlasIsPrepared = [] {
    os::setEnvironmentVariable("OPENBLAS_NUM_THREADS", "1");
#if defined(__x86_64__) && defined(__GNUC__)
    // It chooses its kernels by the processor's name, and takes slower ones for a name that it does not know.
    __builtin_cpu_init();
    if (!std::getenv("OPENBLAS_CORETYPE") && __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512bw"))
        os::setEnvironmentVariable("OPENBLAS_CORETYPE", "SkylakeX");
#endif
    return true;
}();

} // namespace
} // namespace ringdown
