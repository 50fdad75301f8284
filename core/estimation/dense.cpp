#include "core/estimation/dense.h"

#include <Eigen/Eigenvalues>
#include <Eigen/QR>

namespace ringdown {

SymmetricEigen<Eigen::MatrixXd> tridiagonalEigen(const Eigen::VectorXd& diagonal, const Eigen::VectorXd& offDiagonal) {
    // Unlike compute(), this entry point does not scale the matrix, and its test of convergence assumes that.
    const double scale = std::max(diagonal.cwiseAbs().maxCoeff(), 1e-300);
    Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
    solver.computeFromTridiagonal(diagonal / scale, offDiagonal / scale);
    return {solver.eigenvalues() * scale, solver.eigenvectors()};
}

SymmetricEigen<Eigen::MatrixXcd> hermitianEigen(const Eigen::MatrixXcd& matrix) {
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXcd> solver(matrix);
    return {solver.eigenvalues(), solver.eigenvectors()};
}

Eigen::VectorXcd eigenvalues(const Eigen::MatrixXcd& matrix) {
    return Eigen::ComplexSchur<Eigen::MatrixXcd>(matrix, false).matrixT().diagonal();
}

Eigen::MatrixXcd leastSquares(const Eigen::MatrixXcd& matrix, const Eigen::MatrixXcd& right) {
    return matrix.colPivHouseholderQr().solve(right);
}

} // namespace ringdown
