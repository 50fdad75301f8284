#pragma once

#include <Eigen/Core>

namespace ringdown {

// Eigen's decompositions are slow to compile, so dense.cpp alone instantiates them. Keep this out of public headers.

template <class Matrix>
struct SymmetricEigen {
    Eigen::VectorXd values; ///< rising
    Matrix vectors;
};

SymmetricEigen<Eigen::MatrixXd> tridiagonalEigen(const Eigen::VectorXd& diagonal, const Eigen::VectorXd& offDiagonal);
SymmetricEigen<Eigen::MatrixXcd> hermitianEigen(const Eigen::MatrixXcd& matrix);
Eigen::VectorXcd eigenvalues(const Eigen::MatrixXcd& matrix);

/// The x that brings matrix * x closest to `right`. Columns that depend on others get 0.
Eigen::MatrixXcd leastSquares(const Eigen::MatrixXcd& matrix, const Eigen::MatrixXcd& right);

} // namespace ringdown
