#pragma once

#include "core/estimation/subspace.h"

namespace ringdown::test {

/// What hankelSubspace() should give, from LAPACK's SVD of the whole matrix.
Subspace denseHankelSubspace(std::span<const Complex> signal, std::size_t rows, std::size_t count);

} // namespace ringdown::test
