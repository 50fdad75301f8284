#pragma once

#include "core/estimation/cholesky.h"
#include "core/estimation/exponentials.h"

namespace ringdown {

/// An exponential over a signal of some length: its ratio from one sample to the next, and over the whole length.
struct Ratios {
    Complex perSample;
    Complex overall;
};
Ratios ratiosOf(Complex exponent, std::size_t length);

/// Terms laid out so that their inner products come quickly. Each is a geometric sum, whatever the length.
class TermSet {
public:
    TermSet(std::size_t count, std::size_t length);
    TermSet(std::span<const Exponential> terms, std::size_t length);

    std::size_t size() const { return count_; }
    std::size_t length() const { return length_; }
    Ratios ratios(std::size_t term) const;
    void setRatios(std::size_t term, const Ratios& ratios);
    void setGain(std::size_t term, Complex gain);

    /// The correlation of the terms' sum with an exponential.
    Correlation correlation(const Ratios& with) const;

    /// The lower triangle of the inner products of the real signals that (gain + slope * n) * ratio^n spans. For K
    /// terms, unknown k is the real part of gain k, K + k its imaginary part, and 2K + k and 3K + k those of its slope.
    void writeGram(SquareMatrix& gram) const;

    enum Row { PerSampleReal, PerSampleImaginary, OverallReal, OverallImaginary, GainReal, GainImaginary, RowCount };
    const double* row(Row which) const { return &values_[which * paddedCount(count_)]; }

private:
    void put(Row realRow, std::size_t term, Complex value);

    std::size_t count_;
    std::size_t length_;
    std::vector<double> values_;
};

/// The sums of n^0, n^1 and n^2 times an exponential's squared magnitude.
struct EnvelopeMoments {
    double zeroth = 0;
    double first = 0;
    double second = 0;
};
EnvelopeMoments envelopeMoments(Complex exponent, std::size_t length);

/// A term's energy on its own, averaged over its phase.
inline double energyOf(const Exponential& term, std::size_t length) {
    return std::norm(term.gain) / 2 * envelopeMoments(term.exponent, length).zeroth;
}

/// The squared cosine of the angle between two exponentials, near enough: 1 for twins, and 0 when far apart.
inline double coherence(Complex a, Complex b, std::size_t length) {
    const double widthA = 1 / static_cast<double>(length) - a.real();
    const double widthB = 1 / static_cast<double>(length) - b.real();
    return 4 * widthA * widthB / std::norm(Complex(widthA + widthB, a.imag() - b.imag()));
}

} // namespace ringdown
