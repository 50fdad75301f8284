#include "core/estimation/subspace.h"

#include "core/estimation/dense.h"
#include "core/signal/fft.h"

#include <random>
#include <utility>

namespace ringdown {
namespace {

using Eigen::Index;
using VectorView = Eigen::Map<Eigen::VectorXcd>;

/// Eigenvalues this far below the largest are rounding errors.
constexpr double smallestEigenvalue = 1e-13;

/// Multiplies by H H*, where H(i, j) = signal[i + j]. Both factors are correlations with the signal.
class HankelSquare {
public:
    HankelSquare(std::span<const Complex> signal, Index rows)
        : rows_(rows), columns_(std::ssize(signal) - rows + 1), fft_(fastFftSize(signal.size())),
          samples_(fft_.samples().data(), std::ssize(fft_.samples())),
          spectrum_(fft_.spectrum().data(), samples_.size()) {
        std::copy(signal.begin(), signal.end(), fft_.samples().begin());
        fft_.forward();
        signalSpectrum_ = spectrum_ / static_cast<double>(samples_.size());
    }

    Eigen::VectorXcd times(const Eigen::VectorXcd& vector) {
        samples_.head(rows_) = vector;
        correlateFirst(rows_);    // the conjugate of H* v
        correlateFirst(columns_); // which conjugates its argument again
        return samples_.head(rows_);
    }

private:
    /// samples[i] becomes the sum over j < count of signal[i + j] * conj(samples[j]).
    void correlateFirst(Index count) {
        samples_.tail(samples_.size() - count).setZero();
        fft_.forward();
        spectrum_ = signalSpectrum_.cwiseProduct(spectrum_.conjugate());
        fft_.inverse();
    }

    Index rows_;
    Index columns_;
    ComplexFft fft_;
    VectorView samples_;
    VectorView spectrum_;
    Eigen::VectorXcd signalSpectrum_;
};

/// Removes what `vector` shares with the orthonormal `basis`, and returns the length that is left.
double orthogonalise(Eigen::VectorXcd& vector, const Eigen::Ref<const Eigen::MatrixXcd>& basis) {
    double length = vector.norm();
    for (int pass = 0; pass < 3; ++pass) {
        vector.noalias() -= basis * (basis.adjoint() * vector);
        const double before = std::exchange(length, vector.norm());
        if (length > 0.5 * before) // little cancelled, so little was rounded
            break;
    }
    return length;
}

Eigen::VectorXcd randomVector(Index size, std::minstd_rand& random) {
    const auto draw = [&random] { return static_cast<double>(random()) / std::minstd_rand::max() - 0.5; };
    Eigen::VectorXcd vector(size);
    for (Complex& value : vector)
        value = Complex{draw(), draw()};
    return vector.normalized();
}

bool hasConverged(const SymmetricEigen<Eigen::MatrixXd>& ritz, double lastLength, Index count, double tolerance) {
    const Index size = ritz.values.size();
    for (Index i = size - count; i < size; ++i)
        if (lastLength * std::abs(ritz.vectors(size - 1, i)) > tolerance * ritz.values[i])
            return false;
    return true;
}

} // namespace

// The Lanczos iteration, with full reorthogonalisation.
Subspace hankelSubspace(std::span<const Complex> signal, std::size_t rows, std::size_t count, double tolerance) {
    const auto height = static_cast<Index>(rows);
    const auto wanted = static_cast<Index>(count);
    const Index mostSteps = std::min(height, 3 * wanted + 16);
    if (rows == 0 || rows > signal.size() || count == 0)
        return {rows};

    HankelSquare square(signal, height);
    std::minstd_rand random;
    Eigen::MatrixXcd basis(height, mostSteps);
    Eigen::VectorXd diagonal = Eigen::VectorXd::Zero(mostSteps);
    Eigen::VectorXd offDiagonal = Eigen::VectorXd::Zero(mostSteps);
    const auto ritzPairs = [&](Index steps) {
        return tridiagonalEigen(diagonal.head(steps), offDiagonal.head(steps - 1));
    };

    Index steps = 0;
    Eigen::VectorXcd next = square.times(randomVector(height, random));
    double length = next.norm();
    while (steps < mostSteps && length > 0) {
        basis.col(steps) = next / length;
        next = square.times(basis.col(steps));
        diagonal[steps] = basis.col(steps).dot(next).real();
        next -= diagonal[steps] * basis.col(steps);
        if (steps > 0)
            next -= offDiagonal[steps - 1] * basis.col(steps - 1);
        length = offDiagonal[steps] = orthogonalise(next, basis.leftCols(steps + 1));
        ++steps;

        const double negligible = 0.01 * smallestEigenvalue * diagonal.maxCoeff();
        if (length <= negligible) {
            // The subspace is closed. Equal singular values may hide a twin, so try from elsewhere.
            offDiagonal[steps - 1] = 0;
            next = square.times(randomVector(height, random));
            length = orthogonalise(next, basis.leftCols(steps));
            if (length <= negligible)
                break;
        } else if (steps > wanted && (steps - wanted) % 4 == 0 &&
                   hasConverged(ritzPairs(steps), length, wanted, tolerance)) {
            break;
        }
    }
    if (steps == 0)
        return {rows};

    const auto ritz = ritzPairs(steps);
    const Index rank = std::min(wanted, (ritz.values.array() > smallestEigenvalue * ritz.values[steps - 1]).count());
    Subspace result{rows, std::vector<Complex>(rows * rank)};
    for (Index i = 0; i < rank; ++i) {
        result.singularValues.push_back(std::sqrt(ritz.values[steps - 1 - i]));
        VectorView vector(&result.vectors[i * rows], height);
        for (Index step = 0; step < steps; ++step)
            vector += ritz.vectors(step, steps - 1 - i) * basis.col(step);
    }
    return result;
}

} // namespace ringdown
