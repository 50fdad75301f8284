#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace ringdown {

// Positive definite systems of about a hundred unknowns, which a fit solves thousands of times. Eigen is held to the
// instructions that every processor has; these choose theirs at run time.

/// A count rounded up to whole vectors of any instruction set.
constexpr std::size_t paddedCount(std::size_t count) {
    return (count + 7) / 8 * 8;
}

/// Stored by columns, each with room to be read and written in whole vectors from any of its rows.
class SquareMatrix {
public:
    explicit SquareMatrix(std::size_t size = 0)
        : size_(size), stride_(paddedCount(size) + 8), values_(size * stride_) {}

    std::size_t size() const { return size_; }
    std::size_t stride() const { return stride_; }
    double& operator()(std::size_t row, std::size_t column) { return values_[column * stride_ + row]; }
    const double& operator()(std::size_t row, std::size_t column) const { return values_[column * stride_ + row]; }

private:
    std::size_t size_;
    std::size_t stride_;
    std::vector<double> values_;
};

/// Turns columns `first` up to `end` of a symmetric matrix into those of its lower Cholesky factor. Earlier columns
/// must be done already. An unknown that depends on those before it is held near 0.
void factorColumns(SquareMatrix& matrix, std::size_t first, std::size_t end);

/// Solves the system of the factor's first right.size() unknowns.
std::vector<double> solveFactored(const SquareMatrix& factor, std::span<const double> right);

/// The inverse of the matrix that was factored.
SquareMatrix invertFactored(const SquareMatrix& factor);

/// Given the inverse of a system and its solution, makes them those of the system with one unknown held at 0.
void removeUnknown(SquareMatrix& inverse, std::span<double> solution, std::size_t unknown);

} // namespace ringdown
