#include "core/estimation/group_fit.h"

#include <array>

namespace ringdown {
namespace {

constexpr double mostCaution = 10;

/// The error added by holding one term's four unknowns at 0: x' inverse(B) x, with B their block of the inverse.
double lossOf(const SquareMatrix& inverse, std::span<const double> solution, std::size_t term) {
    const std::size_t count = solution.size() / 4;
    std::array<std::array<double, 4>, 4> block{};
    std::array<double, 4> x{};
    for (std::size_t i = 0; i < 4; ++i) {
        x[i] = solution[i * count + term];
        for (std::size_t j = 0; j < 4; ++j)
            block[i][j] = inverse(j * count + term, i * count + term);
    }
    double loss = 0;
    for (std::size_t i = 0; i < 4; ++i) {
        if (!(block[i][i] > 1e-90))
            continue;
        loss += x[i] * x[i] / block[i][i];
        for (std::size_t j = i + 1; j < 4; ++j) {
            const double share = block[j][i] / block[i][i];
            x[j] -= share * x[i];
            for (std::size_t k = i + 1; k < 4; ++k)
                block[j][k] -= share * block[i][k];
        }
    }
    return loss;
}

} // namespace

Complex admissible(Complex exponent, std::size_t length) {
    const auto samples = static_cast<double>(length);
    const double damping = std::clamp(-exponent.real(), 0.02 / samples, 0.7);
    // Near 0 and Nyquist's frequency a term meets its own conjugate, and its gain could hide any size.
    const double margin = std::max(1 / samples, 0.3 * damping);
    return {-damping, std::clamp(exponent.imag(), margin, pi - margin)};
}

double reachOf(Complex exponent, std::size_t length) {
    return 0.5 * (1 / static_cast<double>(length) - exponent.real());
}

GroupFit::GroupFit(const LaplaceTransform& signal, const TermSet& others, std::vector<FitTerm> terms)
    : signal_(signal), others_(others), best_(emptySystem(std::move(terms))) {
    solveGains(best_);
}

GroupFit::System GroupFit::emptySystem(std::vector<FitTerm> terms) const {
    const std::size_t count = terms.size();
    return {std::move(terms), TermSet(count, signal_.length()), SquareMatrix(4 * count), std::vector<double>(4 * count),
            std::vector<double>(count)};
}

void GroupFit::solveGains(System& system) const {
    const std::size_t count = system.terms.size();
    for (std::size_t k = 0; k < count; ++k) {
        const Complex exponent = system.terms[k].exponent;
        const Ratios ratios = ratiosOf(exponent, signal_.length());
        system.set.setRatios(k, ratios);
        const Correlation left = signal_.at(exponent) - others_.correlation(ratios);
        system.right[k] = left.value.real();
        system.right[count + k] = -left.value.imag();
        system.right[2 * count + k] = left.slope.real();
        system.right[3 * count + k] = -left.slope.imag();
    }

    system.set.writeGram(system.matrix);
    for (std::size_t k = 0; k < count; ++k) {
        const EnvelopeMoments moments = envelopeMoments(system.terms[k].exponent, signal_.length());
        const double ridge = system.terms[k].ridge / 2;
        for (const std::size_t gain : {k, count + k}) {
            const std::size_t slope = 2 * count + gain;
            system.matrix(gain, gain) += ridge * moments.zeroth;
            system.matrix(slope, gain) += ridge * moments.first;
            system.matrix(slope, slope) += ridge * moments.second;
        }
        system.slopeScales[k] = (moments.second - moments.first * moments.first / moments.zeroth) / 2;
    }

    factorColumns(system.matrix, 0, 2 * count);
    const std::vector<double> gains = solveFactored(system.matrix, std::span(system.right).first(2 * count));
    system.explained = 0;
    for (std::size_t k = 0; k < count; ++k) {
        system.terms[k].gain = {gains[k], gains[count + k]};
        system.set.setGain(k, system.terms[k].gain);
        system.explained += gains[k] * system.right[k] + gains[count + k] * system.right[count + k];
    }
}

template <class Caution>
void GroupFit::factorWithSlopes(SquareMatrix& factor, Caution caution) const {
    const std::size_t count = best_.terms.size();
    factor = best_.matrix;
    for (std::size_t k = 0; k < count; ++k)
        for (const std::size_t slope : {2 * count + k, 3 * count + k})
            factor(slope, slope) += caution(best_.terms[k]) * best_.slopeScales[k];
    factorColumns(factor, 2 * count, 4 * count);
}

double GroupFit::refine(int mostSteps, double tolerance) {
    const double before = best_.explained;
    const std::size_t count = best_.terms.size();
    System trial = emptySystem(best_.terms);
    for (int step = 0; step < mostSteps; ++step) {
        // To first order, moving an exponent by d adds gain * d * n * ratio^n: a slope of gain * d.
        factorWithSlopes(trial.matrix, [](const FitTerm& term) { return term.caution; });
        const std::vector<double> solution = solveFactored(trial.matrix, best_.right);
        trial.terms = best_.terms;
        for (std::size_t k = 0; k < count; ++k) {
            FitTerm& term = trial.terms[k];
            const Complex slope(solution[2 * count + k], solution[3 * count + k]);
            const Complex move = std::norm(term.gain) > 0 ? slope / term.gain : 0;
            const double excess = std::sqrt(std::norm(move)) / reachOf(term.exponent, signal_.length());
            const Complex moved = term.exponent + move / std::max(1.0, excess);
            term.exponent = admissible({std::min(moved.real(), -term.leastDamping), moved.imag()}, signal_.length());
            const bool restrained = excess > 1 || term.exponent != moved;
            term.caution = std::clamp(term.caution * (restrained ? 3 : 0.33), 1e-6, mostCaution);
        }
        solveGains(trial);

        const double improvement = trial.explained - best_.explained;
        if (improvement > 0)
            std::swap(best_, trial);
        else
            for (FitTerm& term : best_.terms)
                term.caution = std::clamp(term.caution * 8, 0.003, mostCaution);
        if (std::abs(improvement) < tolerance)
            break;
    }
    return best_.explained - before;
}

std::vector<double> GroupFit::losses(std::span<const double> weights, double enough, double caution) const {
    const std::size_t count = best_.terms.size();
    SquareMatrix factor;
    factorWithSlopes(factor, [caution](const FitTerm&) { return caution; });
    std::vector<double> solution = solveFactored(factor, best_.right);
    SquareMatrix inverse = invertFactored(factor);

    std::vector<double> result(count);
    std::vector<bool> removed(count);
    double level = 0;
    for (std::size_t turn = 0; turn < count; ++turn) {
        std::size_t least = count;
        for (std::size_t k = 0; k < count; ++k) {
            if (removed[k])
                continue;
            // Never less than at an earlier turn, so that a threshold removes terms in this order.
            result[k] = std::max(lossOf(inverse, solution, k), level / weights[k]);
            if (least == count || result[k] * weights[k] < result[least] * weights[least])
                least = k;
        }
        level = result[least] * weights[least];
        if (level > enough)
            break;
        removed[least] = true;
        for (std::size_t part = 0; part < 4; ++part)
            removeUnknown(inverse, solution, part * count + least);
    }
    return result;
}

std::vector<Complex> GroupFit::exponentVariances() const {
    const std::size_t count = best_.terms.size();
    SquareMatrix factor;
    factorWithSlopes(factor, [](const FitTerm&) { return 1e-9; });
    const SquareMatrix inverse = invertFactored(factor);
    std::vector<Complex> variances;
    for (std::size_t k = 0; k < count; ++k) {
        // The exponent's error is the slope's, divided by the gain.
        const Complex u = best_.terms[k].gain / std::max(std::norm(best_.terms[k].gain), 1e-200);
        const double real = inverse(2 * count + k, 2 * count + k);
        const double imaginary = inverse(3 * count + k, 3 * count + k);
        const double cross = 2 * u.real() * u.imag() * inverse(3 * count + k, 2 * count + k);
        variances.emplace_back(u.real() * u.real() * real + cross + u.imag() * u.imag() * imaginary,
                               u.imag() * u.imag() * real - cross + u.real() * u.real() * imaginary);
    }
    return variances;
}

} // namespace ringdown
