#pragma once

#include "core/estimation/laplace.h"
#include "core/estimation/overlaps.h"

namespace ringdown {

/// A term of a least-squares fit, with what the fit remembers of it.
struct FitTerm : Exponential {
    /// The share of the term's own energy that counts as error. It keeps terms from growing to cancel each other.
    double ridge = 0;
    /// Levenberg and Marquardt's damping of the next step of its exponent.
    double caution = 0.02;
    /// Per sample. The fit takes the term's damping no lower.
    double leastDamping = 0;
    /// For the owner to know it by.
    std::uint32_t label = 0;
};

/// The nearest exponent that a fit over `length` samples allows: it decays, and is a positive frequency.
Complex admissible(Complex exponent, std::size_t length);

/// How far an exponent may move in one step: half its half-width, beyond which the first order says little.
double reachOf(Complex exponent, std::size_t length);

/// Fits a few terms to what the other terms leave of a signal. No step depends on the signal's length.
class GroupFit {
public:
    /// Solves for the gains. The signal and the others must outlive this.
    GroupFit(const LaplaceTransform& signal, const TermSet& others, std::vector<FitTerm> terms);

    const std::vector<FitTerm>& terms() const { return best_.terms; }
    const TermSet& termSet() const { return best_.set; }

    /// Moves the exponents, solving for the gains after each step (Golub and Pereyra's variable projection), until a
    /// step takes less than `tolerance` from the squared error. Returns what all the steps took.
    double refine(int mostSteps, double tolerance);

    /// Removes the terms one by one on paper, always that whose loss times its weight is least. A term's loss is the
    /// error that its removal adds once the others have adapted, their exponents too; it is given as at its turn.
    /// Terms whose turn has not come when the product passes `enough` are given their loss at that point.
    /// `caution` restrains the exponents, because the first-order picture of a large move flatters it.
    std::vector<double> losses(std::span<const double> weights, double enough, double caution) const;

    /// The variance of each exponent's real and imaginary part, in white noise of variance 1.
    std::vector<Complex> exponentVariances() const;

private:
    /// The normal equations at one set of exponents, factored as far as the gains.
    struct System {
        std::vector<FitTerm> terms;
        TermSet set;
        SquareMatrix matrix;
        std::vector<double> right;
        std::vector<double> slopeScales;
        double explained = 0;
    };

    System emptySystem(std::vector<FitTerm> terms) const;
    void solveGains(System& system) const;
    /// The whole factor, with each slope damped by `caution(term)`.
    template <class Caution>
    void factorWithSlopes(SquareMatrix& factor, Caution caution) const;

    const LaplaceTransform& signal_;
    const TermSet& others_;
    System best_;
};

} // namespace ringdown
