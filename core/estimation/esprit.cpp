#include "core/estimation/esprit.h"

#include "core/estimation/dense.h"

namespace ringdown {
namespace {

using Eigen::Index;
using Eigen::MatrixXcd;

/// The inner products of the subspace without its last row (down) and without its first (up).
struct ShiftProducts {
    MatrixXcd downDown;
    MatrixXcd downUp;
    MatrixXcd upUp;
};

ShiftProducts shiftProducts(const Subspace& subspace, Index order) {
    const auto rows = static_cast<Index>(subspace.rows);
    const Eigen::Map<const MatrixXcd> vectors(subspace.vectors.data(), rows, order);
    ShiftProducts products{MatrixXcd(order, order), MatrixXcd(order, order), MatrixXcd(order, order)};
    for (Index j = 0; j < order; ++j) {
        for (Index i = 0; i < order; ++i) {
            const double identity = i == j ? 1 : 0; // the whole vectors are orthonormal
            products.downDown(i, j) = identity - std::conj(vectors(rows - 1, i)) * vectors(rows - 1, j);
            products.upUp(i, j) = identity - std::conj(vectors(0, i)) * vectors(0, j);
            products.downUp(i, j) = vectors.col(i).head(rows - 1).dot(vectors.col(j).tail(rows - 1));
        }
    }
    return products;
}

} // namespace

std::vector<Complex> espritPoles(const Subspace& subspace, std::size_t order) {
    const auto p = static_cast<Index>(std::min(order, subspace.size()));
    if (p == 0)
        return {};
    const ShiftProducts products = shiftProducts(subspace, p);
    MatrixXcd joint(2 * p, 2 * p);
    joint << products.downDown, products.downUp, products.downUp.adjoint(), products.upUp;

    // The p weakest directions satisfy down * top + up * bottom = 0, so up = down * (-top / bottom).
    const MatrixXcd weakest = hermitianEigen(joint).vectors.leftCols(p);
    const Eigen::VectorXcd poles = eigenvalues(leastSquares(weakest.bottomRows(p), -weakest.topRows(p)));
    return {poles.begin(), poles.end()};
}

std::vector<double> esterScores(const Subspace& subspace) {
    const auto size = static_cast<Index>(subspace.size());
    const ShiftProducts products = shiftProducts(subspace, size);
    std::vector<double> scores;
    for (Index p = 1; p <= size; ++p) {
        const MatrixXcd downUp = products.downUp.topLeftCorner(p, p);
        const MatrixXcd shift = leastSquares(products.downDown.topLeftCorner(p, p), downUp);
        const MatrixXcd squaredError = products.upUp.topLeftCorner(p, p) - downUp.adjoint().lazyProduct(shift);
        scores.push_back(1 / std::max(hermitianEigen(squaredError).values[p - 1], 1e-14));
    }
    return scores;
}

std::size_t esterOrder(const Subspace& subspace) {
    // From the top: orders that are all exact to rounding tie, and the highest of them is the whole signal.
    const std::vector<double> scores = esterScores(subspace);
    return scores.rend() - std::max_element(scores.rbegin(), scores.rend());
}

std::vector<Complex> fitAmplitudes(std::span<const Complex> signal, std::span<const Complex> poles) {
    const Index length = std::ssize(signal);
    if (poles.empty() || signal.empty())
        return std::vector<Complex>(poles.size());
    MatrixXcd vandermonde = MatrixXcd::Zero(length, std::ssize(poles));
    for (Index k = 0; k < vandermonde.cols(); ++k) {
        // A growing pole is written from the end, so that no column overflows.
        const bool grows = std::abs(poles[k]) > 1;
        const Complex ratio = grows ? 1.0 / poles[k] : poles[k];
        Complex power = 1;
        for (Index n = 0; n < length && std::norm(power) > 1e-80; ++n, power *= ratio)
            vandermonde(grows ? length - 1 - n : n, k) = power;
    }
    const Eigen::VectorXcd weights =
        leastSquares(vandermonde, Eigen::Map<const Eigen::VectorXcd>(signal.data(), length));
    const Eigen::VectorXcd amplitudes = weights.cwiseProduct(vandermonde.row(0).transpose());
    return {amplitudes.begin(), amplitudes.end()};
}

} // namespace ringdown
