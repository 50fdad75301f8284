#include "core/signal/fft.h"

#include <fftw3.h>

#include <bit>
#include <map>
#include <mutex>

namespace ringdown {
namespace {

enum class PlanKind { RealForward, RealInverse, Forward, Inverse };

template <class Value>
Value* zeroedBuffer(std::size_t count) {
    auto* buffer = static_cast<Value*>(fftw_malloc(std::max<std::size_t>(count, 1) * sizeof(Value)));
    if (!buffer)
        throw std::bad_alloc();
    std::uninitialized_fill_n(buffer, count, Value{});
    return buffer;
}

fftw_complex* asFftw(void* buffer) {
    return static_cast<fftw_complex*>(buffer);
}

/// Only running a plan is thread-safe. FFTW_ESTIMATE gives the same bits on every run and leaves the buffers alone.
fftw_plan sharedPlan(PlanKind kind, std::size_t size, void* from, void* to) {
    static std::mutex mutex;
    static auto& plans = *new std::map<std::pair<PlanKind, std::size_t>, fftw_plan>; // outlives every worker
    const std::scoped_lock lock(mutex);
    fftw_plan& plan = plans[{kind, size}];
    if (plan)
        return plan;
    const auto n = static_cast<int>(size);
    if (kind == PlanKind::RealForward)
        plan = fftw_plan_dft_r2c_1d(n, static_cast<double*>(from), asFftw(to), FFTW_ESTIMATE);
    else if (kind == PlanKind::RealInverse)
        plan = fftw_plan_dft_c2r_1d(n, asFftw(from), static_cast<double*>(to), FFTW_ESTIMATE);
    else
        plan = fftw_plan_dft_1d(n, asFftw(from), asFftw(to), kind == PlanKind::Forward ? FFTW_FORWARD : FFTW_BACKWARD,
                                FFTW_ESTIMATE);
    return plan;
}

fftw_plan planIn(void*& slot, PlanKind kind, std::size_t size, void* from, void* to) {
    if (!slot)
        slot = sharedPlan(kind, size, from, to);
    return static_cast<fftw_plan>(slot);
}

} // namespace

std::size_t fastFftSize(std::size_t size) {
    // Few sizes to an octave, because planning a size costs more than a slightly longer transform.
    const std::size_t power = std::bit_ceil(std::max<std::size_t>(size, 8));
    for (const std::size_t eighths : {5, 6})
        if (power / 8 * eighths >= size)
            return power / 8 * eighths;
    return power;
}

void FftBufferDeleter::operator()(void* buffer) const {
    fftw_free(buffer);
}

RealFft::RealFft(std::size_t size)
    : size_(size), samples_(zeroedBuffer<double>(size)), spectrum_(zeroedBuffer<Complex>(size / 2 + 1)) {}

void RealFft::forward() {
    fftw_execute_dft_r2c(planIn(forwardPlan_, PlanKind::RealForward, size_, samples_.get(), spectrum_.get()),
                         samples_.get(), asFftw(spectrum_.get()));
}

void RealFft::inverse() {
    fftw_execute_dft_c2r(planIn(inversePlan_, PlanKind::RealInverse, size_, spectrum_.get(), samples_.get()),
                         asFftw(spectrum_.get()), samples_.get());
}

ComplexFft::ComplexFft(std::size_t size)
    : size_(size), samples_(zeroedBuffer<Complex>(size)), spectrum_(zeroedBuffer<Complex>(size)) {}

void ComplexFft::forward() {
    fftw_execute_dft(planIn(forwardPlan_, PlanKind::Forward, size_, samples_.get(), spectrum_.get()),
                     asFftw(samples_.get()), asFftw(spectrum_.get()));
}

void ComplexFft::inverse() {
    fftw_execute_dft(planIn(inversePlan_, PlanKind::Inverse, size_, spectrum_.get(), samples_.get()),
                     asFftw(spectrum_.get()), asFftw(samples_.get()));
}

} // namespace ringdown
