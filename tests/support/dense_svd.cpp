#include "tests/support/dense_svd.h"

#include <stdexcept>

#define LAPACK_COMPLEX_CPP
#define HAVE_LAPACK_CONFIG_H
#include <lapacke.h>

namespace ringdown::test {

Subspace denseHankelSubspace(std::span<const Complex> signal, std::size_t rows, std::size_t count) {
    const std::size_t columns = signal.size() - rows + 1;
    const std::size_t rank = std::min(rows, columns);
    std::vector<Complex> matrix;
    for (std::size_t column = 0; column < columns; ++column)
        matrix.insert(matrix.end(), signal.data() + column, signal.data() + column + rows);

    Subspace subspace{rows, std::vector<Complex>(rows * rank), std::vector<double>(rank)};
    std::vector<Complex> rightVectors(rank * columns);
    const auto height = static_cast<int>(rows);
    if (LAPACKE_zgesdd(LAPACK_COL_MAJOR, 'S', height, static_cast<int>(columns), matrix.data(), height,
                       subspace.singularValues.data(), subspace.vectors.data(), height, rightVectors.data(),
                       static_cast<int>(rank)) != 0)
        throw std::runtime_error("the SVD failed");
    subspace.vectors.resize(rows * count);
    subspace.singularValues.resize(count);
    return subspace;
}

} // namespace ringdown::test
