#include "core/estimation/cholesky.h"

#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/estimation/cholesky_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/estimation/complex_lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ringdown::HWY_NAMESPACE {

/// Takes from `Vectors` vectors of `out` the sum of `count` columns, each times its weight.
template <std::size_t Vectors>
HWY_INLINE void subtractInBlock(double* out, const double* columns, const double* weights, std::size_t stride,
                                std::size_t count) {
    // Two sets of sums, because each multiply-add waits for the one before it.
    RealLanes even[Vectors];
    RealLanes odd[Vectors];
    for (std::size_t v = 0; v < Vectors; ++v) {
        even[v] = hn::LoadU(lanes, out + v * laneCount);
        odd[v] = hn::Zero(lanes);
    }
    const auto take = [&](RealLanes* sums, std::size_t k) {
        const RealLanes weight = hn::Set(lanes, weights[k * stride]);
        for (std::size_t v = 0; v < Vectors; ++v)
            sums[v] = hn::NegMulAdd(weight, hn::LoadU(lanes, columns + k * stride + v * laneCount), sums[v]);
    };
    for (std::size_t k = 0; k + 1 < count; k += 2) {
        take(even, k);
        take(odd, k + 1);
    }
    if (count % 2 == 1)
        take(even, count - 1);
    for (std::size_t v = 0; v < Vectors; ++v)
        hn::StoreU(even[v] + odd[v], lanes, out + v * laneCount);
}

/// The same for `rows` rows, a multiple of 8. Columns and weights both lie `stride` apart.
HWY_INLINE void subtractColumns(double* out, std::size_t rows, const double* columns, const double* weights,
                                std::size_t stride, std::size_t count) {
    std::size_t row = 0;
    for (; row + 4 * laneCount <= rows; row += 4 * laneCount)
        subtractInBlock<4>(out + row, columns + row, weights, stride, count);
    for (; row + 2 * laneCount <= rows; row += 2 * laneCount)
        subtractInBlock<2>(out + row, columns + row, weights, stride, count);
    if (row < rows)
        subtractInBlock<1>(out + row, columns + row, weights, stride, count);
}

HWY_INLINE void scaleRows(double* values, std::size_t rows, double factor) {
    for (std::size_t row = 0; row < rows; row += laneCount)
        hn::StoreU(hn::LoadU(lanes, values + row) * hn::Set(lanes, factor), lanes, values + row);
}

void factorInLanes(SquareMatrix& matrix, std::size_t first, std::size_t end) {
    for (std::size_t j = first; j < end; ++j) {
        const std::size_t top = j / 8 * 8;
        const std::size_t rows = paddedCount(matrix.size()) - top;
        const double diagonal = matrix(j, j);
        subtractColumns(&matrix(top, j), rows, &matrix(top, 0), &matrix(j, 0), matrix.stride(), j);
        const bool independent = matrix(j, j) > 1e-13 * diagonal;
        const double root = std::sqrt(independent ? matrix(j, j) : 1e100);
        scaleRows(&matrix(top, j), rows, 1 / root);
        std::fill(&matrix(top, j), &matrix(j, j), 0);
        matrix(j, j) = root;
    }
}

void solveInLanes(const SquareMatrix& factor, std::size_t size, double* x) {
    const std::size_t rows = paddedCount(size);
    for (std::size_t j = 0; j < size; ++j) {
        const double value = x[j] / factor(j, j);
        for (std::size_t row = j / 8 * 8; row < rows; row += laneCount)
            hn::StoreU(
                hn::NegMulAdd(hn::Set(lanes, value), hn::LoadU(lanes, &factor(row, j)), hn::LoadU(lanes, x + row)),
                lanes, x + row);
        x[j] = value;
    }
    std::fill(x + size, x + rows, 0);
    for (std::size_t j = size; j-- > 0;) {
        const double right = std::exchange(x[j], 0);
        RealLanes sum = hn::Zero(lanes);
        for (std::size_t row = j / 8 * 8; row < rows; row += laneCount)
            sum = hn::MulAdd(hn::LoadU(lanes, &factor(row, j)), hn::LoadU(lanes, x + row), sum);
        x[j] = (right - hn::GetLane(hn::SumOfLanes(lanes, sum))) / factor(j, j);
    }
}

void invertInLanes(const SquareMatrix& factor, SquareMatrix& inverse) {
    // With U the inverse of the factor's transpose, the inverse is U times U's transpose.
    const std::size_t size = factor.size();
    SquareMatrix upper(size);
    for (std::size_t j = 0; j < size; ++j) {
        upper(j, j) = 1;
        subtractColumns(&upper(0, j), paddedCount(j), &upper(0, 0), &factor(j, 0), factor.stride(), j);
        scaleRows(&upper(0, j), paddedCount(j + 1), 1 / factor(j, j));
    }
    for (std::size_t j = 0; j < size; ++j) {
        subtractColumns(&inverse(0, j), paddedCount(size), &upper(0, j), &upper(j, j), upper.stride(), size - j);
        scaleRows(&inverse(0, j), paddedCount(size), -1);
    }
}

void removeInLanes(SquareMatrix& inverse, std::span<double> solution, std::size_t unknown) {
    const double pivot = inverse(unknown, unknown);
    if (!(pivot > 0))
        return;
    const std::size_t rows = paddedCount(inverse.size());
    const std::vector<double> column(&inverse(0, unknown), &inverse(0, unknown) + rows);
    const double change = solution[unknown] / pivot;
    for (std::size_t j = 0; j < inverse.size(); ++j) {
        const double weight = column[j] / pivot;
        subtractColumns(&inverse(0, j), rows, column.data(), &weight, 0, 1);
        solution[j] -= change * column[j];
    }
}

} // namespace ringdown::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ringdown {

HWY_EXPORT(factorInLanes);
HWY_EXPORT(solveInLanes);
HWY_EXPORT(invertInLanes);
HWY_EXPORT(removeInLanes);

void factorColumns(SquareMatrix& matrix, std::size_t first, std::size_t end) {
    HWY_DYNAMIC_DISPATCH(factorInLanes)(matrix, first, end);
}

std::vector<double> solveFactored(const SquareMatrix& factor, std::span<const double> right) {
    std::vector<double> solution(paddedCount(right.size()));
    std::copy(right.begin(), right.end(), solution.begin());
    HWY_DYNAMIC_DISPATCH(solveInLanes)(factor, right.size(), solution.data());
    solution.resize(right.size());
    return solution;
}

SquareMatrix invertFactored(const SquareMatrix& factor) {
    SquareMatrix inverse(factor.size());
    HWY_DYNAMIC_DISPATCH(invertInLanes)(factor, inverse);
    return inverse;
}

void removeUnknown(SquareMatrix& inverse, std::span<double> solution, std::size_t unknown) {
    HWY_DYNAMIC_DISPATCH(removeInLanes)(inverse, solution, unknown);
}

} // namespace ringdown
#endif
